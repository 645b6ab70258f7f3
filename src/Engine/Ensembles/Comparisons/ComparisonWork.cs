using MemoryPack;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>
/// Pairs the stored members of a job's finished arms, a stretch at a time. Each item but the last has the effects of some
/// arms, and the last has the indices. The inputs are the arms, then the samples.
/// </summary>
internal sealed class ComparisonWork(Scenario scenario, IInputs inputs, CancellationToken cancellation)
{
    private const int ValuesAtOnce = 1 << 20;
    private const int StretchUnit = 1_024;
    private const int MembersPerItem = 1 << 16;
    private const int MostArmsPerItem = 256;

    private readonly Arm _baseline = scenario.Baseline;
    private readonly string[] _measures = MeasuresOf(scenario.Baseline.Model);
    private readonly string[] _parameters = Array.ConvertAll(scenario.Baseline.Model.Uncertain, symbol => symbol.Label);
    private readonly List<ArmWarning> _warnings = [];
    private (int First, MemberTable Members)? _lastOfBaseline;

    public static IComputation Start(Scenario scenario) =>
        new Gathering<Comparison>(ArmGroups(scenario).Length + 1, "comparing", Join);

    public WorkResult Run(WorkItem item)
    {
        int[]? arms = ArmGroups(scenario).ElementAtOrDefault(item.Index);
        ArmEffects[] effects = [.. (arms ?? []).Select(EffectsOf)];
        SensitivityIndex[] indices = scenario.File.Sensitivity switch
        {
            Sensitivity.Sobol when arms is null => Sobol(),
            Sensitivity.Prcc when arms is null => Prcc(),
            _ => [],
        };
        return new WorkResult(MemoryPackSerializer.Serialize(new Comparison(_measures, effects, indices, _warnings)));
    }

    private static string[] MeasuresOf(Model model) => [.. model.Measures.Select(measure => measure.Name)];

    private static int[][] ArmGroups(Scenario scenario)
    {
        int size = Math.Clamp(MembersPerItem / scenario.Baseline.Members, 1, MostArmsPerItem);
        return [.. Enumerable.Range(1, scenario.Arms.Count - 1).Chunk(size)];
    }

    private static Comparison Join(List<Comparison> parts) =>
        parts[^1] with
        {
            Effects = [.. parts.SelectMany(part => part.Effects)],
            Warnings = [.. parts.SelectMany(part => part.Warnings)],
        };

    private ArmEffects EffectsOf(int arm)
    {
        var effects = new PairedEffects(_measures.Length, _baseline.Members);
        foreach ((int first, int count) in _measures.Length > 0 ? Stretches(arms: 2) : [])
        {
            if (_lastOfBaseline?.First != first)
            {
                _lastOfBaseline = (first, Read(0, first, count));
            }

            effects.Add(_lastOfBaseline.Value.Members, Read(arm, first, count));
        }

        Warn(arm, effects.Warnings(_baseline.Model.Measures, hasChance: _baseline.Stochastic is not null));
        return effects.Finish();
    }

    private SensitivityIndex[] Sobol()
    {
        double[] statistics = inputs.Result<ArmResult>(0)!.ScalarStatistics;
        List<SobolIndices> indices = [];
        foreach ((int measure, string name) in _measures.Index())
        {
            double mean = statistics[(_parameters.Length + measure) * Statistics.Length];
            indices.Add(new SobolIndices(_parameters, name, measure, mean, _baseline.Solver.Rtol));
        }

        int[] arms = [0, .. Enumerable.Range(scenario.Arms.Count, scenario.Samples.Count)];
        foreach ((int first, int count) in Stretches(arms.Length))
        {
            MemberTable[] samples = Array.ConvertAll(arms, arm => Read(arm, first, count));
            indices.ForEach(ofMeasure => ofMeasure.Add(samples));
        }

        Warn(0, indices.SelectMany(ofMeasure => ofMeasure.Warnings()));
        return [.. indices.SelectMany(ofMeasure => ofMeasure.Finish())];
    }

    // Ranks need every member at hand, so they are taken among those that are always stored.
    private SensitivityIndex[] Prcc()
    {
        MemberTable members = Read(0, 0, Math.Min(_baseline.Members, Limits.StoredMembers));
        var ranked = new RankedInputs(_baseline, members);
        List<SensitivityIndex> indices = [];
        List<Finding> warnings = [.. ranked.Warnings];
        foreach ((int measure, string name) in _measures.Index())
        {
            Correlations found = RankCorrelations.Of(members, ranked, name, measure, _baseline.Solver.Rtol);
            cancellation.ThrowIfCancellationRequested();
            Turn.GiveWay();
            indices.AddRange(found.Indices);
            warnings.AddRange(found.Warnings);
        }

        Warn(0, warnings.Distinct());
        return [.. indices];
    }

    private IEnumerable<(int First, int Count)> Stretches(int arms)
    {
        int fitting = ValuesAtOnce / arms / (_parameters.Length + _measures.Length);
        int size = Math.Max(StretchUnit, fitting / StretchUnit * StretchUnit);
        for (long first = 0; first < _baseline.Members; first += size)
        {
            yield return ((int)first, (int)Math.Min(size, _baseline.Members - first));
        }
    }

    private MemberTable Read(int arm, int first, int count)
    {
        cancellation.ThrowIfCancellationRequested();
        Turn.GiveWay();
        int parameters = arm < scenario.Arms.Count ? scenario.Arms.Uncertain[arm] : _parameters.Length;
        double[] values = inputs.Members(arm, first, count, parameters + _measures.Length);
        return new MemberTable(values, parameters, _measures.Length);
    }

    private void Warn(int arm, IEnumerable<Finding> warnings) =>
        _warnings.AddRange(warnings.Select(warning => new ArmWarning(arm, warning.Text, warning.Code)));
}
