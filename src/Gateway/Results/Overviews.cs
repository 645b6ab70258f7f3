using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Results;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Results;

/// <summary>Gathers what a job ran and how its arms went.</summary>
internal static class Overviews
{
    private const int MostWarnings = 40;
    private const int MostSpells = 20_000;
    private const int MostListedDraws = 20_000;

    public static async Task<Overview> Of(FinishedJob job)
    {
        Overview overview = Describe(job.Manifest);
        overview.Warnings.AddRange(
            await job.ReadFit() is { } fit ? FitParts.Warnings(job.Manifest, fit.Result).Select(text => $"warning: {text}") : []
        );
        List<(string Arm, string Text)> warnings = [];
        foreach ((int index, ArmNote arm) in job.Manifest.AllArms.Index())
        {
            StoredArm stored = await job.ReadArm(index);
            Add(overview, arm.Name, stored);
            bool isPutOff =
                index > 0
                && index < job.Manifest.Arms.Count
                && Delays.IsPutOff(stored.Result, (await job.ReadArm(0)).Result, job.Manifest.MainOutput);
            warnings.AddRange(isPutOff ? [(arm.Name, Delays.Warning)] : []);
            warnings.AddRange(index < job.Manifest.Arms.Count ? stored.Result.Warnings.Select(text => (arm.Name, text)) : []);
        }

        warnings.AddRange(
            (await job.ReadComparison())?.Warnings.Select(warning => (job.Manifest.Arms[warning.Arm].Name, warning.Text)) ?? []
        );

        // Arms often share a warning, and a sweep has many.
        IGrouping<string, string>[] distinct = [.. warnings.GroupBy(warning => warning.Text, warning => warning.Arm)];
        overview.Warnings.AddRange(
            distinct
                .Take(MostWarnings)
                .Select(arms => $"warning: {(arms.Count() == overview.Arms.Count ? "" : $"in {Wording.List(arms)}: ")}{arms.Key}")
        );
        overview.Warnings.AddRange(
            distinct.Length > MostWarnings ? [$"warning: {distinct.Length - MostWarnings} more warnings are not shown"] : []
        );
        return overview;
    }

    private static Overview Describe(JobManifest manifest) =>
        new()
        {
            Name = manifest.Name,
            Title = manifest.Title,
            Model = Messages.Of(manifest.Model),
            Members = manifest.Members,
            Arms = { manifest.Arms.Select(arm => arm.Name) },
            Outputs = { manifest.Outputs },
            MainOutput = manifest.MainOutput,
            Parameters = { manifest.Parameters },
            Measures = { manifest.Measures.Select(Messages.Of) },
            Levels = { Engine.Summaries.Statistics.Levels },
            Assumptions = { manifest.Assumptions.Select(Messages.Of) },
            ResolvedScenario = manifest.ResolvedScenario,
            Warnings = { manifest.Warnings },
            Release = manifest.Release,
            Engine = manifest.Engine,
            ArmDetails =
            {
                manifest.Arms.Select(arm => new ArmDetails
                {
                    Swept = { arm.Swept.ToDictionary() },
                    Spells = { arm.Spells.Take(MostSpells / manifest.Arms.Count).Select(Messages.Of) },
                }),
            },
        };

    private static void Add(Overview overview, string arm, StoredArm stored)
    {
        ArmResult result = stored.Result;
        overview.Failed += result.Failed;
        int mostFailures = Math.Min(EnsembleAccumulator.ListedFailures, MostListedDraws / Math.Max(1, overview.Parameters.Count));
        overview.Failures.AddRange(
            result
                .Failures.Take(mostFailures - overview.Failures.Count)
                .Select(failure => new Api.V1.Failure
                {
                    Arm = arm,
                    Member = failure.Member,
                    Day = failure.Day,
                    Reason = failure.Reason,
                    Draws = { result.Parameters.Zip(failure.Values).ToDictionary() },
                })
        );

        foreach ((string silo, long members) in stored.Silos)
        {
            overview.Silos[silo] = overview.Silos.GetValueOrDefault(silo) + members;
        }
    }
}
