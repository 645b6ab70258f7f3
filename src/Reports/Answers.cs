using static ZikaCluster.Reports.Figures;

namespace ZikaCluster.Reports;

/// <summary>
/// What the arms and the sensitivity analysis found, in words and tables that the summary and the report share.
/// </summary>
internal static class Answers
{
    private const int MostLeads = 12;
    private const string TotalPrefix = "total_";

    /// <summary>
    /// One sentence for each arm, on the first measure. Of a long sweep, only the arms at either end of the effect.
    /// </summary>
    public static IEnumerable<string> Leads(RunResults results)
    {
        (EffectRow Difference, EffectRow Percent)[] pairs =
        [
            .. Pairs(results).Where(pair => pair.Percent.Measure == results.Overview.Measures[0].Name),
        ];
        var swept = pairs
            .Where(pair => !results.Arms.Contains(pair.Percent.Arm) && double.IsFinite(pair.Difference.Statistics.Mean))
            .OrderBy(pair => results.Quantile(pair.Difference.Statistics, 0.5))
            .ToList();
        IEnumerable<(EffectRow Difference, EffectRow Percent)> shown =
            pairs.Length <= MostLeads
                ? pairs
                : pairs
                    .Where(pair => results.Arms.Contains(pair.Percent.Arm))
                    .Concat(swept.Take(1))
                    .Concat(swept.Skip(1).TakeLast(1));
        return shown
            .Select(pair => $"{pair.Percent.Arm}: {Sentence(results, pair.Difference, pair.Percent)}")
            .Concat(MostInfluential(results));
    }

    /// <summary>At most so many arms. With arms, each measure has its effect beside it.</summary>
    public static Table Measures(RunResults results, int mostArms)
    {
        bool hasArms = results.Overview.Arms.Count > 1;
        HashSet<string> arms = [.. results.Overview.Arms.Take(mostArms)];
        var effects = Pairs(results)
            .Where(pair => arms.Contains(pair.Percent.Arm))
            .ToDictionary(pair => (pair.Percent.Arm, pair.Percent.Measure));
        List<string> order = [.. results.Overview.Measures.Select(measure => measure.Name)];
        return new Table(
            hasArms ? ["measure", "arm", .. results.StatisticsHeadings, "effect"] : ["measure", .. results.StatisticsHeadings],
            [.. results.Measures.Where(row => arms.Contains(row.Arm)).OrderBy(row => order.IndexOf(row.Name)).Select(Row)]
        );

        string[] Row(StatisticsRow row) =>
            hasArms
                ?
                [
                    row.Arm == results.Baseline ? row.Name : "",
                    row.Arm,
                    .. results.StatisticsCells(row.Statistics),
                    EffectOf(row),
                ]
                : [row.Name, .. results.StatisticsCells(row.Statistics)];

        string EffectOf(StatisticsRow row) =>
            !effects.TryGetValue((row.Arm, row.Name), out var pair)
                ? ""
                : Signed(results.Quantile(pair.Difference.Statistics, 0.5))
                    + (
                        double.IsFinite(pair.Percent.Statistics.Mean)
                            ? $" ({Signed(results.Quantile(pair.Percent.Statistics, 0.5), digits: 3)} %)"
                            : ""
                    );
    }

    /// <summary>The index that ranks: the total one, or the size of the PRCC. Largest first.</summary>
    public static IEnumerable<SensitivityRow> Ranked(RunResults results, string measure) =>
        results
            .Sensitivity.Where(row => row.Measure == measure && row.Index != "first" && double.IsFinite(row.Value))
            .OrderByDescending(row => Math.Abs(row.Value));

    private static IEnumerable<(EffectRow Difference, EffectRow Percent)> Pairs(RunResults results) =>
        results.Effects.Chunk(2).Select(rows => (rows[0], rows[1]));

    private static IEnumerable<string> MostInfluential(RunResults results) =>
        from measure in results.Overview.Measures.Take(MostLeads)
        let top = Ranked(results, measure.Name).Take(3).ToList()
        where top.Count > 0
        select $"{measure.Name} depends most on "
            + $"{string.Join(", then ", top.Select(row => $"{row.Parameter} ({Math.Round(row.Value, 2) + 0.0:0.00})"))}, "
            + (top[0].Index == "prcc" ? "by PRCC" : "by total index");

    private static string Sentence(RunResults results, EffectRow difference, EffectRow percent)
    {
        // A percentage of a negative baseline would point the wrong way.
        bool inPercent =
            double.IsFinite(percent.Statistics.Mean)
            && results.Measures.First(row => row.Name == percent.Measure).Statistics.Quantiles[0] > 0;
        Statistics effect = (inPercent ? percent : difference).Statistics;
        (double low, double median, double high) = (
            results.Quantile(effect, 0.025),
            results.Quantile(effect, 0.5),
            results.Quantile(effect, 0.975)
        );
        if (!double.IsFinite(median) || (effect.Mean == 0 && low == 0 && high == 0))
        {
            return double.IsFinite(median) ? $"no change in {percent.Measure}" : $"the effect on {percent.Measure} is undefined";
        }

        bool falls = median < 0 || (median == 0 && effect.Mean < 0),
            isCount = percent.Measure.StartsWith(TotalPrefix, StringComparison.Ordinal);
        (low, median, high) = falls ? (-high, -median, -low) : (low, median, high);
        string what = isCount
            ? $"{(falls ? "fewer" : "more")} {percent.Measure[TotalPrefix.Length..]}"
            : $"{(falls ? "lower" : "higher")} {percent.Measure}";
        return $"{Size(median)}{(inPercent ? " %" : "")} {what}{(results.IsEnsemble ? $" (95 %: {Size(low)} to {Size(high)})" : "")}";

        // Rounding must not turn "nearly all" into "all".
        string Size(double value) =>
            !inPercent ? Rounded(value, 3)
            : value is > 99 and < 100 ? Rounded(Math.Floor(10 * value) / 10, 3)
            : Rounded(Math.Abs(value) < 0.005 ? 0 : value, 2);
    }

    private static string Signed(double value, int digits = 4) => (value > 0 ? "+" : "") + Rounded(value, digits);
}
