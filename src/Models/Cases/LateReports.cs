namespace ZikaCluster.Models.Cases;

/// <summary>Decides how complete the last counts are, and warns where they look less so than the scenario says.</summary>
internal static class LateReports
{
    private const int RowsCompared = 12;
    private const int RecentRows = 4;
    private const int FewestRowsCompared = 3;

    // A fall is suspect if it is both this deep and this many times the usual miss.
    private const double SuspectShare = 0.7;
    private const double SuspectDeviations = 3.5;

    /// <summary>The share that each of the last fitted rows has so far, oldest first.</summary>
    public static double[] SharesOf(FitEntry entry, Counts counts, Observation[] fitted, ProblemList problems)
    {
        if (counts.AreFinal)
        {
            return [];
        }

        double[] learnt = entry.Reported is null ? Revisions.SharesOf(counts) : [];
        if (learnt.Length > 0)
        {
            problems.Add(entry.Place, Findings.ReportingDelayLearnt(learnt));
        }

        // The shares end with the newest row, even if that was dropped, or 'incomplete' leaves it out.
        IEnumerable<double> ofRows = entry.Reported?.SkipLast(Revisions.AgeOf(counts.Reports[^1].Day, counts)) ?? learnt;
        double[] shares = [.. ofRows.SkipLast(counts.Incomplete).TakeLast(fitted.Length)];
        bool isAllowedFor = entry.Reported is not null || learnt.Length > 0 || counts.Incomplete > 0;
        if (!isAllowedFor && ExpectedOfSuspect(fitted) is { } expected)
        {
            problems.Add(entry.Place, Findings.LastCountFalls(fitted[^1].First, fitted[^1].Count, expected));
        }

        return shares;
    }

    /// <summary>What the rows before the last lead one to expect of it, if it is far lower than they have ever fallen.</summary>
    private static double? ExpectedOfSuspect(Observation[] rows)
    {
        // Half a case keeps the logarithms finite.
        var rates = rows.TakeLast(RowsCompared + 3)
            .Select(row => (row.Count + 0.5) / row.Days);
        double[] logRates = [.. rates.Select(rate => Math.Log(rate))];
        if (logRates.Length < FewestRowsCompared + 3)
        {
            return null;
        }

        // Each row's miss is against the row before, less any fall that was already under way.
        double[] misses = new double[logRates.Length - 2];
        for (int row = 2; row < logRates.Length; row++)
        {
            double trend = Math.Min(0, logRates[row - 1] - logRates[row - 2]);
            misses[row - 2] = logRates[row] - (logRates[row - 1] + trend);
        }

        double expected = (rows[^1].Count + 0.5) / Math.Exp(misses[^1]);

        // A peak some weeks back gives large misses, which say nothing of a calm stretch since.
        double usualFall = Math.Min(Size(misses[..^1]), Size(misses[..^1].TakeLast(RecentRows)));
        double byChance = Math.Sqrt(2 / expected);
        bool isDeep = misses[^1] < Math.Log(SuspectShare);
        return isDeep && misses[^1] < -SuspectDeviations * Math.Max(usualFall, byChance) ? expected : null;

        static double Size(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
    }
}
