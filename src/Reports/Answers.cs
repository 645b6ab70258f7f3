using static ZikaCluster.Reports.Figures;

namespace ZikaCluster.Reports;

/// <summary>
/// What the arms and the sensitivity analysis found, in words and tables that the summary and the report share.
/// </summary>
internal static class Answers
{
    private const int MostLeads = 12;
    private const int MostInfluences = 3;
    private const string TotalPrefix = "total_";

    /// <summary>
    /// One sentence for each arm, on the first measure. Of a long sweep, only the arms at either end of the effect.
    /// </summary>
    public static IEnumerable<string> Leads(RunResults results)
    {
        foreach (string odds in Odds.Sentences(results))
        {
            yield return odds;
        }

        foreach (Effect effect in LeadingEffects(results))
        {
            yield return $"{effect.Arm}: {(results.Overview.Stochastic ? OnAverage(results, effect) : Sentence(results, effect))}";
        }

        foreach (string measure in results.MeasureNames.Take(MostLeads))
        {
            SensitivityRow[] top = [.. Ranked(results, measure).Take(MostInfluences)];
            if (top.Length > 0)
            {
                string index = top[0].Index == "prcc" ? "PRCC" : "total index";
                yield return $"{measure} depends most on {string.Join(", then ", top.Select(Influence))}, by {index}";
            }
        }
    }

    /// <summary>At most so many arms. With arms, each measure has its effect beside it.</summary>
    public static Table Measures(RunResults results, int mostArms)
    {
        HashSet<string> arms = [.. results.Overview.Arms.Take(mostArms)];
        Dictionary<string, int> order = ListedMeasures(results).Index().ToDictionary(name => name.Item, name => name.Index);
        IEnumerable<StatisticsRow> shown = results
            .Measures.Where(row => arms.Contains(row.Arm) && order.ContainsKey(row.Name))
            .OrderBy(row => order[row.Name]);
        if (results.Overview.Arms.Count <= 1)
        {
            return new Table(["measure", .. results.StatisticsHeadings], [.. shown.Select(results.NamedCells)]);
        }

        var effects = EffectsOf(results)
            .Where(effect => arms.Contains(effect.Arm))
            .ToDictionary(effect => (effect.Arm, effect.Measure));
        List<string[]> rows = [];
        foreach (StatisticsRow row in shown)
        {
            string name = row.Arm == results.Baseline ? row.Name : "";
            Effect? effect = effects.GetValueOrDefault((row.Arm, row.Name));
            string change = effect is null ? "" : EffectCell(results, effect);
            rows.Add([name, row.Arm, .. results.StatisticsCells(row.Statistics), change]);
        }

        return new Table(["measure", "arm", .. results.StatisticsHeadings, "effect"], rows);
    }

    /// <summary>Empty unless the table of measures leaves some cells out.</summary>
    public static string UnlistedCells(RunResults results) =>
        CellFamily.Among(results.MeasureNames).Any()
            ? $"Of a measure with many cells, these are the {CellFamily.Few} highest. measures.csv has them all."
            : "";

    /// <summary>The index that ranks: the total one, or the size of the PRCC. Largest first.</summary>
    public static IEnumerable<SensitivityRow> Ranked(RunResults results, string measure) =>
        results
            .Sensitivity.Where(row => row.Measure == measure && row.Index != "first")
            .Where(row => double.IsFinite(row.Value))
            .OrderByDescending(row => Math.Abs(row.Value));

    private static IEnumerable<string> ListedMeasures(RunResults results)
    {
        IEnumerable<StatisticsRow> ofBaseline = results.Measures.Where(row => row.Arm == results.Baseline);
        Dictionary<string, double> medians = ofBaseline.ToDictionary(row => row.Name, row => results.Median(row.Statistics));
        foreach (IGrouping<string, string> cells in results.MeasureNames.GroupBy(CellFamily.NameOf))
        {
            bool areMany = cells.Count() > CellFamily.Few;
            foreach (string cell in areMany ? cells.OrderByDescending(medians.GetValueOrDefault).Take(CellFamily.Few) : cells)
            {
                yield return cell;
            }
        }
    }

    // Each difference is followed by its percentage.
    private static IEnumerable<Effect> EffectsOf(RunResults results)
    {
        for (int i = 0; i < results.Effects.Count; i += 2)
        {
            EffectRow difference = results.Effects[i];
            EffectRow percent = results.Effects[i + 1];
            yield return new Effect(percent.Arm, percent.Measure, difference.Statistics, percent.Statistics);
        }
    }

    private static Effect[] LeadingEffects(RunResults results)
    {
        IEnumerable<string> tests = results.Chance.Where(row => row.Test).Select(row => row.Measure);
        string? measure = PlanWording.MeasureMinimised(results) ?? results.MeasureNames.Except(tests).FirstOrDefault();
        Effect[] all = [.. EffectsOf(results).Where(effect => effect.Measure == measure)];
        if (all.Length <= MostLeads)
        {
            return all;
        }

        ILookup<bool, Effect> isCharted = all.ToLookup(effect => results.Arms.Contains(effect.Arm));
        Effect[] swept =
        [
            .. isCharted[false]
                .Where(effect => double.IsFinite(effect.Difference.Mean))
                .OrderBy(effect => results.Median(effect.Difference)),
        ];
        Effect[] ends = swept.Length > 1 ? [swept[0], swept[^1]] : swept;
        return [.. isCharted[true], .. ends];
    }

    private static string EffectCell(RunResults results, Effect effect)
    {
        if (results.Overview.Stochastic)
        {
            return $"{Signed(effect.Difference.Mean, digits: 4)} on average";
        }

        string difference = Signed(results.Median(effect.Difference), digits: 4);
        if (!double.IsFinite(effect.Percent.Mean))
        {
            return difference;
        }

        return $"{difference} ({Signed(results.Median(effect.Percent), digits: 3)} %)";
    }

    // Adding zero turns −0 into 0.
    private static string Influence(SensitivityRow row) => $"{row.Parameter} ({Math.Round(row.Value, 2) + 0.0:0.00})";

    private static string Sentence(RunResults results, Effect effect)
    {
        // A percentage of a negative baseline would point the wrong way.
        bool inPercent = double.IsFinite(effect.Percent.Mean) && HasPositiveBaseline(results, effect.Measure);
        Statistics change = inPercent ? effect.Percent : effect.Difference;
        double low = results.Quantile(change, 0.025);
        double median = results.Median(change);
        double high = results.Quantile(change, 0.975);
        if (!double.IsFinite(median))
        {
            return $"the effect on {effect.Measure} is undefined";
        }

        if (change.Mean == 0 && low == 0 && high == 0)
        {
            return $"no change in {effect.Measure}";
        }

        bool falls = median < 0 || (median == 0 && change.Mean < 0);
        if (falls)
        {
            (low, median, high) = (-high, -median, -low);
        }

        string unit = inPercent ? " %" : "";
        string interval = results.IsEnsemble ? $" (95 %: {Size(low)} to {Size(high)})" : "";
        return $"{Size(median)}{unit} {Direction(effect.Measure, falls)}{interval}";

        string Size(double value) => inPercent ? Percentage(value) : Rounded(value, 3);
    }

    // Under chance the median pair often died out in both arms, so the means say more.
    private static string OnAverage(RunResults results, Effect effect)
    {
        double before = results.Measures.First(row => row.Name == effect.Measure).Statistics.Mean;
        double change = effect.Difference.Mean;
        if (change == 0 || !double.IsFinite(change))
        {
            return change == 0 ? $"no change in {effect.Measure}" : $"the effect on {effect.Measure} is undefined";
        }

        string size = before > 0 ? $"{Percentage(100 * Math.Abs(change) / before)} %" : Rounded(Math.Abs(change), 3);
        string means = $"{Rounded(before + change, 3)} against {Rounded(before, 3)}";
        return $"{size} {Direction(effect.Measure, falls: change < 0)} on average ({means})";
    }

    private static bool HasPositiveBaseline(RunResults results, string measure)
    {
        StatisticsRow baseline = results.Measures.First(row => row.Name == measure);
        return baseline.Statistics.Quantiles[0] > 0;
    }

    private static string Direction(string measure, bool falls)
    {
        if (measure.StartsWith(TotalPrefix, StringComparison.Ordinal))
        {
            string things = measure[TotalPrefix.Length..];
            return falls ? $"fewer {things}" : $"more {things}";
        }

        return falls ? $"lower {measure}" : $"higher {measure}";
    }

    private static string Percentage(double value)
    {
        // Rounding must not turn "nearly all" into "all".
        if (value is > 99 and < 100)
        {
            return Rounded(Math.Floor(10 * value) / 10, 3);
        }

        return Rounded(Math.Abs(value) < 0.005 ? 0 : value, 2);
    }

    private static string Signed(double value, int digits) => (value > 0 ? "+" : "") + Rounded(value, digits);

    /// <summary>How an arm differs from the baseline in a measure.</summary>
    private sealed record Effect(string Arm, string Measure, Statistics Difference, Statistics Percent);
}
