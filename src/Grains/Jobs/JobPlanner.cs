using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains.Jobs;

internal sealed record JobPlan(JobManifest Manifest, IReadOnlyList<Computation> Computations)
{
    public JobRow ToRow(string id, DateTimeOffset now) =>
        new(id, Manifest.Name, Manifest.TotalMembers, now, Ended: null, new JobProgress(JobState.Queued));

    public JobDocuments ToDocuments(string request) => new(request, StoredJson.Write(Manifest));
}

/// <summary>Decides which computations a job needs, and which of them the cache has.</summary>
internal sealed class JobPlanner(ScenarioCache cache, IComputationStore store)
{
    /// <summary>Members past the usual number are stored only until they have been paired.</summary>
    public Task DropPaired(JobManifest manifest) =>
        manifest.Members > Limits.StoredMembers
            ? store.DropMembers([.. manifest.AllArms.Select(arm => arm.Computation)], from: Limits.StoredMembers)
            : Task.CompletedTask;

    /// <summary>The request for each of a backtest's days; none if it is no backtest.</summary>
    public static string[] PastRequests(string request)
    {
        ScenarioSource source = StoredJson.Read<ScenarioSource>(request);
        Backtest? backtest = source.Adjustments.Backtest;
        return [.. (backtest?.Cuts ?? []).Select((_, cut) => StoredJson.Write(backtest!.At(cut, source)))];
    }

    public async Task<JobPlan> Plan(string job, string request, bool useCache)
    {
        Scenario scenario = cache.Resolve(request);
        string[] own = KeysOf(scenario);
        string[] pastFits = [.. PastRequests(request).Select(past => cache.Resolve(past).Fit!.Key(EngineVersion.Id))];
        string[] keys = pastFits.Length == 0 ? own : [.. own, ArmKey.Of([request, .. pastFits]), .. pastFits];
        IReadOnlyDictionary<string, string> finished = await store.FindFinished(useCache ? keys : []);
        Computation[] computations =
        [
            .. keys.Select(key => new Computation(useCache ? finished.GetValueOrDefault(key, key) : $"{key}-{job}", key)),
        ];
        JobManifest manifest = Describe(scenario, cache.Check(request).Problems, computations[..own.Length]);
        string[] ofBacktest = [.. computations[own.Length..].Select(computation => computation.Id)];
        BacktestNote? backtest = ofBacktest is [var scoring, .. var fits] ? new BacktestNote(scoring, fits) : null;
        return new JobPlan(manifest with { Backtest = backtest }, computations);
    }

    /// <summary>One for each arm and sample, then for their comparison and for the fit, where there are such.</summary>
    private static string[] KeysOf(Scenario scenario)
    {
        string[] fit = scenario.Fit is null ? [] : [scenario.Fit.Key(EngineVersion.Id)];
        string[] arms =
        [
            .. scenario
                .Arms.Concat(scenario.Samples)
                .Select(arm => ArmKey.Of(arm.Arm, string.Join(' ', [EngineVersion.Id, .. fit]))),
        ];
        if (!IsCompared(scenario))
        {
            return [.. arms, .. fit];
        }

        // Members past the usual number go once they are paired, so such an arm can serve no other comparison.
        string comparison = ArmKey.Of([$"{scenario.File.Sensitivity}", .. arms]);
        return [.. arms.Select(key => scenario.Baseline.KeepsEveryMember ? ArmKey.Of(key, comparison) : key), comparison, .. fit];
    }

    private static bool IsCompared(Scenario scenario) => scenario.Arms.Count > 1 || scenario.File.Sensitivity is not null;

    private static JobManifest Describe(Scenario scenario, IReadOnlyList<Problem> problems, Computation[] computations)
    {
        ModelFile model = scenario.ModelFile;
        Assumption[] assumptions = [.. scenario.Assumptions()];
        string[] labels = [.. scenario.Arms.SelectMany(arm => arm.Arm.Model.Uncertain).Select(symbol => symbol.Label)];
        HashSet<string> uncertain = [.. labels];
        return new JobManifest
        {
            Release = Release.Version,
            Engine = EngineVersion.Id,
            Name = scenario.File.Name,
            Title = scenario.File.Title,
            Model = new ModelNote(
                model.Name,
                model.Title,
                model.About,
                model.Source,
                scenario.Preset?.Name ?? ModelFile.DefaultPreset
            ),
            Start = scenario.File.Time.Start,
            Members = scenario.Baseline.Members,
            Arms = [.. scenario.Arms.Zip(computations, (arm, computation) => ArmNotes.Of(arm, computation.Id, uncertain))],
            Samples =
            [
                .. scenario.Samples.Zip(computations.Skip(scenario.Arms.Count), (arm, computation) =>
                    ArmNotes.Of(arm, computation.Id, uncertain)
                ),
            ],
            Comparison = IsCompared(scenario) ? computations[scenario.Arms.Count + scenario.Samples.Count].Id : null,
            Fit = scenario.Fit is { } fit
                ? new FitNote(
                    computations[^1].Id,
                    fit.Observes,
                    scenario.File.Fit!.Location ?? scenario.File.Name,
                    fit.Observations,
                    fit.Targets
                )
                : null,
            Outputs = scenario.Outputs,
            Parameters = [.. assumptions.Select(assumption => assumption.Label).Where(uncertain.Contains).Union(labels)],
            Measures = [.. scenario.Measures.Select(measure => new MeasureNote(measure.Name, measure.Formula.Text))],
            MainOutput = scenario.MainOutput,
            Assumptions =
            [
                .. assumptions.Select(assumption => new AssumptionNote(
                    assumption.Label,
                    assumption.Value.Text,
                    assumption.Unit,
                    assumption.About,
                    assumption.Origin is { } origin ? Keywords.Of(origin) : ""
                )),
            ],
            ResolvedScenario = ResolvedScenario.ToJson(scenario),
            Warnings = [.. problems.Select(problem => problem.ToString())],
            Problems = problems,
        };
    }
}
