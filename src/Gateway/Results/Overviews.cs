using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Results;

namespace ZikaCluster.Gateway.Results;

/// <summary>Gathers what a job ran and how its arms went.</summary>
internal static class Overviews
{
    private const int MostSpells = 20_000;
    private const int MostListedDraws = 20_000;

    public static async Task<Overview> Of(JobReader job, CancellationToken cancellation)
    {
        JobManifest manifest = job.Manifest;
        Overview overview = Describe(manifest);
        var findings = new JobFindings(manifest);
        if (await job.ReadFit() is { } fit)
        {
            findings.Add(fit.Result);
        }

        findings.Add((await job.ReadDecision())?.Findings ?? []);
        StoredArm baseline = await job.ReadArm(0, willReadAgain: true, cancellation);
        foreach ((int index, ArmNote arm) in manifest.AllArms.Index())
        {
            StoredArm stored = index == 0 ? baseline : await job.ReadArm(index, willReadAgain: true, cancellation);
            AddFailures(overview, arm.Name, stored.Result);
            AddSilos(overview, stored);
            if (index < manifest.Arms.Count)
            {
                findings.Add(index, stored.Result, baseline.Result);
            }
        }

        if (await job.ReadComparison() is { } comparison)
        {
            findings.Add(comparison);
        }

        overview.Findings.AddRange(findings.ToMessages());
        overview.Warnings.AddRange(overview.Findings.Select(FindingMessages.LineOf));
        return overview;
    }

    /// <summary>What is known without reading any result.</summary>
    public static Overview Describe(JobManifest manifest) =>
        new()
        {
            Name = manifest.Name,
            Title = manifest.Title,
            Model = Messages.Of(manifest.Model),
            Members = manifest.Members,
            Arms = { manifest.Arms.Select(arm => arm.Name) },
            Outputs = { manifest.Outputs },
            Incidences = { manifest.Incidences ?? [] },
            MainOutput = manifest.MainOutput,
            Parameters = { manifest.Parameters },
            Measures = { manifest.Measures.Select(Messages.Of) },
            Levels = { Engine.Summaries.Statistics.Levels },
            Assumptions = { manifest.Assumptions.Select(Messages.Of) },
            ResolvedScenario = manifest.ResolvedScenario,
            Release = manifest.Release,
            Engine = manifest.Engine,
            Stochastic = manifest.Repeats is not null,
            Decision = manifest.Decision is { } decision ? DecisionParts.Describe(decision) : null,
            Locations = { manifest.Fit?.Locations ?? [] },
            ArmDetails = { manifest.Arms.Select(arm => Describe(arm, MostSpells / manifest.Arms.Count)) },
        };

    private static ArmDetails Describe(ArmNote arm, int mostSpells) =>
        new()
        {
            Swept = { arm.Swept.ToDictionary() },
            Lasting = { arm.Lasting ?? [] },
            Spells = { arm.Spells.Take(mostSpells).Select(Messages.Of) },
        };

    private static void AddFailures(Overview overview, string arm, ArmResult result)
    {
        overview.Failed += result.Failed;
        int fitting = MostListedDraws / Math.Max(1, overview.Parameters.Count);
        int room = Math.Min(EnsembleAccumulator.ListedFailures, fitting) - overview.Failures.Count;
        foreach (Engine.Ensembles.Failure failure in result.Failures.Take(room))
        {
            overview.Failures.Add(
                new Api.V1.Failure
                {
                    Arm = arm,
                    Member = failure.Member,
                    Day = failure.Day,
                    Reason = failure.Reason,
                    Code = failure.Code,
                    Draws = { result.Parameters.Zip(failure.Values).ToDictionary() },
                }
            );
        }
    }

    private static void AddSilos(Overview overview, StoredArm stored)
    {
        foreach ((string silo, long members) in stored.Silos)
        {
            overview.Silos[silo] = overview.Silos.GetValueOrDefault(silo) + members;
        }
    }
}
