namespace ZikaCluster.Models.Cases;

/// <summary>A count as one version of a track had it, when so many periods had followed it.</summary>
internal sealed record EarlyCount(DateOnly Day, int Age, double Count);

/// <summary>Learns how late reports come, from how a track's counts have grown: the chain ladder (Mack 1993).</summary>
internal static class Revisions
{
    private const int KeptVersions = 12;
    private const int FewestRevisedRows = 3;
    private const double FewestCases = 30;
    private const double LeastShare = 0.05;
    private const double AsGoodAsWhole = 0.97;

    /// <summary>Later counts, which remember the last of the earlier ones if they reach further than those.</summary>
    public static Counts Remember(Counts earlier, Counts later)
    {
        bool isNewer = later.Reports[^1].Day > earlier.Reports[^1].Day;
        if (!isNewer || later.IsCumulative)
        {
            DateOnly newest = earlier.Newest ?? earlier.Reports[^1].Day;
            return later with { Early = earlier.Early, Newest = newest > later.Reports[^1].Day ? newest : null };
        }

        int ages = Targets.UsualCount(later.Period);
        IEnumerable<Report> last = earlier.Reports.TakeLast(ages);
        IEnumerable<EarlyCount> seen = last.Select(row => new EarlyCount(row.Day, AgeOf(row.Day, earlier), row.Count));
        IEnumerable<EarlyCount> all = (earlier.Early ?? []).Concat(seen);
        return later with { Newest = null, Early = [.. all.TakeLast(KeptVersions * ages)] };
    }

    /// <summary>
    /// The share that each of the last rows has so far, oldest first. Empty until there is reason to think it low.
    /// </summary>
    public static double[] SharesOf(Counts counts)
    {
        Dictionary<DateOnly, double> now = counts.Reports.ToDictionary(report => report.Day, report => report.Count);
        IEnumerable<EarlyCount> remembered = counts.Early ?? [];
        EarlyCount[] early = [.. remembered.Where(one => now.ContainsKey(one.Day))];

        // Older rows come first, since their shares say what the younger ones' present counts will grow to.
        double[] byAge = new double[Targets.UsualCount(counts.Period)];
        for (int age = byAge.Length - 1; age >= 0; age--)
        {
            EarlyCount[] grown = Array.FindAll(early, one => one.Age == age && AgeOf(one.Day, counts) > age);
            double final = grown.Sum(one => now[one.Day] / ShareAt(AgeOf(one.Day, counts)));
            bool isKnown = grown.Length >= FewestRevisedRows && final >= FewestCases;
            if (!isKnown && age == 0)
            {
                return [];
            }

            double older = ShareAt(age + 1);
            byAge[age] = isKnown
                ? Math.Clamp(grown.Sum(one => one.Count) / final, LeastShare, older)
                : older;
        }

        IEnumerable<double> ofRows = counts.Reports.TakeLast(byAge.Length)
            .Select(report => ShareAt(AgeOf(report.Day, counts)));
        IEnumerable<double> late = ofRows.SkipWhile(share => share >= AsGoodAsWhole);
        return [.. late.Select(share => Math.Round(share, 2))];

        double ShareAt(int age) => age < byAge.Length ? byAge[age] : 1;
    }

    /// <summary>How many periods have followed a row, dropped ones included.</summary>
    public static int AgeOf(DateOnly day, Counts counts)
    {
        DateOnly newest = counts.Newest ?? counts.Reports[^1].Day;
        return (int)Math.Round((newest.DayNumber - day.DayNumber) / counts.Period.MeanDays);
    }
}
