using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Results;

namespace ZikaCluster.Gateway.Results;

/// <summary>Gathers what a job ran and how its arms went.</summary>
internal static class Overviews
{
    private const int MostWarnings = 200;
    private const int MostListedDraws = 20_000;

    public static async Task<Overview> Of(FinishedJob job)
    {
        Overview overview = Describe(job.Manifest);
        for (int arm = 0; arm < job.Manifest.Arms.Count; arm++)
        {
            Add(overview, job.Manifest.Arms[arm].Name, await job.ReadArm(arm));
        }

        return overview;
    }

    private static Overview Describe(JobManifest manifest) => new()
    {
        Name = manifest.Name,
        Title = manifest.Title,
        Model = new ModelReference
        {
            Name = manifest.Model.Name,
            Title = manifest.Model.Title,
            About = manifest.Model.About,
            Source = manifest.Model.Source,
            Preset = manifest.Model.Preset,
        },
        Members = manifest.Members,
        Arms = { manifest.Arms.Select(arm => arm.Name) },
        Outputs = { manifest.Outputs },
        MainOutput = manifest.MainOutput,
        Parameters = { manifest.Parameters },
        Measures = { manifest.Measures.Select(measure => new Measure { Name = measure.Name, Expression = measure.Expression }) },
        Levels = { Engine.Summaries.Statistics.Levels },
        Assumptions =
        {
            manifest.Assumptions.Select(value =>
                new Assumption { Name = value.Name, Value = value.Value, Unit = value.Unit, About = value.About, Origin = value.Origin }),
        },
        ResolvedScenario = manifest.ResolvedScenario,
        Warnings = { manifest.Warnings },
        Release = manifest.Release,
        Engine = manifest.Engine,
    };

    private static void Add(Overview overview, string arm, StoredArm stored)
    {
        ArmResult result = stored.Result;
        overview.Failed += result.Failed;
        int mostFailures = Math.Min(Tally.ListedFailures, MostListedDraws / Math.Max(1, overview.Parameters.Count));
        overview.Failures.AddRange(result.Failures.Take(mostFailures - overview.Failures.Count).Select(failure => new Api.V1.Failure
        {
            Arm = arm,
            Member = failure.Member,
            Day = failure.Day,
            Reason = failure.Reason,
            Draws = { result.Parameters.Zip(failure.Values).ToDictionary() },
        }));

        string where = overview.Arms.Count > 1 ? $"in {arm}, " : "";
        overview.Warnings.AddRange(result.Warnings.Take(MostWarnings - overview.Warnings.Count).Select(warning => $"warning: {where}{warning}"));
        foreach ((string silo, long members) in stored.Silos)
        {
            overview.Silos[silo] = overview.Silos.GetValueOrDefault(silo) + members;
        }
    }
}
