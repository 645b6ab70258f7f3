using ZikaCluster.Models.Cases;

namespace ZikaCluster.Models.Scenarios;

/// <summary>The counts that are now known, and the last day of each stretch of them that is to be fitted. It is stored.</summary>
internal sealed record Backtest(Counts Known, IReadOnlyList<Observation> Observations, IReadOnlyList<DateOnly> Cuts)
{
    private const int LeastRowsWithCases = 3;

    /// <summary>The first cut is on a given day, or else once a few rows have had cases.</summary>
    public static Backtest Of(Fit fit, int gap, DateOnly? first)
    {
        DateOnly due = first ?? FirstCut(fit.Observations);

        // A cut among periods that were only taken as zero would repeat the fit before it.
        HashSet<DateOnly> reported = [.. fit.Counts.Reports.Select(fit.Counts.LastDayOf)];
        List<DateOnly> cuts = [];
        IEnumerable<Observation> beforeLast = fit.Observations.SkipLast(1);
        foreach (Observation row in beforeLast.Where(row => row.Last >= due && reported.Contains(row.Last)))
        {
            cuts.Add(row.Last);
            due = row.Last.AddDays(gap);
        }

        return new Backtest(fit.Counts, fit.Observations, cuts);
    }

    public static DateOnly FirstCut(IEnumerable<Observation> rows) =>
            rows.Where(row => row.Count > 0).ElementAtOrDefault(LeastRowsWithCases - 1)?.Last ?? DateOnly.MaxValue;

    /// <summary>The scenario as it stood on one of the days. Only its fit is scored, so one member is enough.</summary>
    public ScenarioSource At(int cut, ScenarioSource source)
    {
        // The periods that were incomplete then are whole by now, so the cut leaves them out instead.
        Counts past = Known.Before(Cuts[cut].AddDays(1)) with { Incomplete = 0, AreFinal = true };
        return source with { Adjustments = source.Adjustments with { Members = 1, Counts = past, Backtest = null } };
    }
}
