using ZikaCluster.Engine.Comparisons;
using ZikaCluster.Grains.Results;
using ZikaCluster.Models;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Storage;

namespace ZikaCluster.Grains.Jobs;

/// <summary>
/// Pairs the stored members of a job's finished arms, a stretch at a time, for its effects and its sensitivity.
/// </summary>
internal sealed class ComparisonRun(
    Scenario scenario,
    JobManifest manifest,
    IComputationStore store,
    CancellationToken cancellation
)
{
    private const int ValuesAtOnce = 1 << 20;
    private readonly Arm _baseline = scenario.Baseline;
    private readonly string[] _measures = [.. scenario.Baseline.Model.Measures.Select(measure => measure.Name)];
    private readonly string[] _parameters = [.. scenario.Baseline.Model.Uncertain.Select(symbol => symbol.Label)];
    private readonly string[] _computations = [.. manifest.AllArms.Select(arm => arm.Computation)];
    private readonly List<ArmWarning> _warnings = [];
    private (int First, MemberTable Members)? _lastOfBaseline;

    public async Task<bool> Run(string computation)
    {
        if (await store.FindFailed(computation) is null)
        {
            List<ArmEffects> effects = [];
            for (int arm = 1; arm < scenario.Arms.Count; arm++)
            {
                effects.Add(await EffectsOf(arm));
            }

            SensitivityIndex[] indices = scenario.File.Sensitivity switch
            {
                Sensitivity.Sobol => await Sobol(),
                Sensitivity.Prcc => await Prcc(),
                _ => [],
            };
            await store.Finish(
                computation,
                StoredJson.WriteBytes(new Comparison(_measures, effects, indices, _warnings)),
                failed: 0,
                members: []
            );
        }

        await (_baseline.KeepsEveryMember ? store.DropMembers(_computations, from: Limits.StoredMembers) : Task.CompletedTask);
        return true;
    }

    private async Task<ArmEffects> EffectsOf(int arm)
    {
        var effects = new PairedEffects(_measures.Length, _baseline.Members);
        foreach ((int first, int count) in _measures.Length > 0 ? Stretches(arms: 2) : [])
        {
            if (_lastOfBaseline?.First != first)
            {
                _lastOfBaseline = (first, await Read(0, first, count));
            }

            effects.Add(_lastOfBaseline.Value.Members, await Read(arm, first, count));
        }

        Warn(arm, effects.Warnings(_measures));
        return effects.Finish();
    }

    private async Task<SensitivityIndex[]> Sobol()
    {
        StoredArm stored = StoredJson.Read<StoredArm>(await store.ReadResult(_computations[0]) ?? throw Gone());
        SobolIndices[] indices =
        [
            .. _measures.Select(
                (name, measure) =>
                    new SobolIndices(
                        _parameters,
                        name,
                        measure,
                        stored.Result.ScalarStatistics[(_parameters.Length + measure) * Engine.Summaries.Statistics.Length],
                        _baseline.Solver.Rtol
                    )
            ),
        ];
        int[] arms = [0, .. Enumerable.Range(scenario.Arms.Count, scenario.Samples.Count)];
        foreach ((int first, int count) in Stretches(arms.Length))
        {
            MemberTable[] samples = await Task.WhenAll(arms.Select(arm => Read(arm, first, count)));
            Array.ForEach(indices, ofMeasure => ofMeasure.Add(samples));
        }

        Warn(0, indices.SelectMany(ofMeasure => ofMeasure.Warnings()));
        return [.. indices.SelectMany(ofMeasure => ofMeasure.Finish())];
    }

    // Ranks need every member at hand, so they are taken among those that are always stored.
    private async Task<SensitivityIndex[]> Prcc()
    {
        MemberTable members = await Read(0, 0, Math.Min(_baseline.Members, Limits.StoredMembers));
        var inputs = new RankedInputs(_baseline, members);
        (SensitivityIndex[] Indices, string[] Warnings)[] found =
        [
            .. _measures.Select(
                (name, measure) => RankCorrelations.Of(members, inputs, name, measure, _baseline.Solver.Rtol)
            ),
        ];
        Warn(0, inputs.Warnings.Union(found.SelectMany(ofMeasure => ofMeasure.Warnings)));
        return [.. found.SelectMany(ofMeasure => ofMeasure.Indices)];
    }

    private IEnumerable<(int First, int Count)> Stretches(int arms)
    {
        int size = Math.Max(1_024, ValuesAtOnce / arms / (_parameters.Length + _measures.Length) / 1_024 * 1_024);
        for (long first = 0; first < _baseline.Members; first += size)
        {
            yield return ((int)first, (int)Math.Min(size, _baseline.Members - first));
        }
    }

    private async Task<MemberTable> Read(int arm, int first, int count)
    {
        cancellation.ThrowIfCancellationRequested();
        int parameters = scenario.ArmAt(arm).Model.Uncertain.Length;
        double[] values = await store.ReadScalars(_computations[arm], first, count, parameters + _measures.Length)
            ?? throw Gone();
        return new MemberTable(values, parameters, _measures.Length);
    }

    private void Warn(int arm, IEnumerable<string> warnings) =>
        _warnings.AddRange(warnings.Select(text => new ArmWarning(arm, text)));

    // An equal job has just stored this comparison and dropped the members, or this job was deleted. The next try sees which.
    private static ServiceException Gone() => new("the members to compare are no longer stored", isTransient: true);
}
