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

    // In noisy counts, a fall this deep still earns a note.
    private const double NotableShare = 0.4;
    private const double ManyCases = 20;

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
        int dropped = Revisions.AgeOf(counts.Reports[^1].Day, counts);
        IEnumerable<double> ofRows = entry.Reported?.SkipLast(dropped) ?? learnt;
        double[] shares = [.. ofRows.SkipLast(counts.Incomplete).TakeLast(fitted.Length)];
        bool isAllowedFor = entry.Reported is not null || learnt.Length > 0 || counts.Incomplete > 0;
        if (!isAllowedFor && (TrailingZeros(fitted) ?? SuspectFall(fitted)) is { } finding)
        {
            problems.Add(entry.Place, finding);
        }

        return shares;
    }

    // As in a sheet that is filled ahead with zeros. A weekend's are too few days.
    private static Finding? TrailingZeros(Observation[] rows)
    {
        int last = Array.FindLastIndex(rows, row => row.Count > 0);
        Observation[] zeros = rows[(last + 1)..];
        bool areMany = zeros.Length > 1 && zeros.Sum(row => row.Days) >= Dates.Week;
        return areMany && last >= 0 && rows[last].Count >= ManyCases
            ? Findings.LastCountsZero(zeros.Length, rows[last].Count)
            : null;
    }

    /// <summary>Null unless the last count is far lower than the rows before it lead one to expect.</summary>
    private static Finding? SuspectFall(Observation[] rows)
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
        double[] earlier = misses[..^1];
        double usualFall = Math.Min(Size(earlier), Size(earlier.TakeLast(RecentRows)));
        double byChance = Math.Sqrt(2 / expected);
        double fall = -misses[^1];
        Observation latest = rows[^1];
        if (fall > -Math.Log(SuspectShare) && fall > SuspectDeviations * Math.Max(usualFall, byChance))
        {
            return Findings.LastCountFalls(latest.First, latest.Count, expected);
        }

        bool isNotable = fall > -Math.Log(NotableShare) && fall > SuspectDeviations * byChance && latest.Days >= Dates.Week;
        return isNotable ? Findings.LastCountLow(latest.First, latest.Count, expected) : null;

        static double Size(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
    }
}
