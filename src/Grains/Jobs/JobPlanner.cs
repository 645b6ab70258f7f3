using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Text;
using ZikaCluster.Storage;

namespace ZikaCluster.Grains.Jobs;

internal sealed record JobPlan(JobManifest Manifest, IReadOnlyList<Computation> Computations);

/// <summary>Decides which computations a job needs, and which of them the cache has.</summary>
internal sealed class JobPlanner(ScenarioCache cache, IComputationStore store)
{
    public async Task<JobPlan> Plan(string job, string request, bool useCache)
    {
        (Scenario scenario, IReadOnlyList<Problem> problems) = cache.Resolve(request);
        string[] keys = [.. scenario.Arms.Select(arm => ArmKey.Of(arm.Arm, EngineVersion.Id))];
        IReadOnlyDictionary<string, string> finished = await store.FindFinished(useCache ? keys : []);
        Computation[] computations = [.. keys.Select(key => new Computation(useCache ? finished.GetValueOrDefault(key, key) : $"{key}-{job}", key))];
        return new JobPlan(Describe(scenario, problems, computations), computations);
    }

    private static JobManifest Describe(Scenario scenario, IReadOnlyList<Problem> problems, Computation[] computations)
    {
        ModelFile model = scenario.ModelFile;
        Assumption[] assumptions = [.. scenario.Assumptions()];
        HashSet<string> uncertain = [.. scenario.Arms.SelectMany(arm => arm.Arm.Model.Uncertain).Select(symbol => symbol.Label)];
        return new JobManifest
        {
            Release = Release.Version,
            Engine = EngineVersion.Id,
            Name = scenario.File.Name,
            Title = scenario.File.Title,
            Model = new ModelNote(model.Name, model.Title, model.About, model.Source, scenario.Preset?.Name ?? ModelFile.DefaultPreset),
            Start = scenario.File.Time.Start,
            Members = scenario.Baseline.Members,
            Arms = [.. scenario.Arms.Zip(computations, (arm, computation) => new ArmNote(arm.Name, computation.Id))],
            Outputs = scenario.Outputs,
            Parameters = [.. assumptions.Select(assumption => assumption.Label).Where(uncertain.Contains)],
            Measures = [.. scenario.Measures.Select(measure => new MeasureNote(measure.Name, measure.Formula.Text))],
            MainOutput = scenario.MainOutput,
            Assumptions =
            [
                .. assumptions.Select(assumption => new AssumptionNote(
                    assumption.Label, assumption.Value.Text, assumption.Unit, assumption.About,
                    assumption.Origin is { } origin ? Keywords.Of(origin) : "")),
            ],
            ResolvedScenario = ResolvedScenario.ToJson(scenario),
            Warnings = [.. problems.Select(problem => problem.ToString())],
        };
    }
}
