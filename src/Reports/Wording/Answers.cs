namespace ZikaCluster.Reports;

/// <summary>
/// What the arms and the sensitivity analysis found, in words and tables that the summary and the report share.
/// </summary>
internal static class Answers
{
    private const int MostHeadlines = 12;
    private const int MostInfluences = 3;

    /// <summary>
    /// One sentence for each arm, on the first measure. Of a long sweep, only the arms at either end of the effect.
    /// </summary>
    public static IEnumerable<string> Headlines(RunResults results)
    {
        foreach (string odds in ChanceWording.Sentences(results))
        {
            yield return odds;
        }

        HashSet<string> plans = [.. results.Plans?.Rows.Select(row => row.Arm) ?? []];
        foreach (Effect effect in LeadingEffects(results).Where(IsNews))
        {
            yield return effect.Sentence();
        }

        foreach (string measure in results.MeasureNames.Take(MostHeadlines))
        {
            SensitivityRow[] top = [.. Ranked(results, measure).Take(MostInfluences)];
            if (top.Length > 0)
            {
                string index = top[0].Index == "prcc" ? "PRCC" : Say("total index");
                string influences = string.Join(Say(", then "), top.Select(Influence));
                yield return Say("{0} depends most on {1}, by {2}", Term(measure), influences, index);
            }
        }

        // A plan that does nothing has said so.
        bool IsNews(Effect effect) => !effect.IsNil || !plans.Contains(effect.Arm);
    }

    /// <summary>The one that a search minimises, or else the first that is no test.</summary>
    public static string? LeadingMeasure(RunResults results)
    {
        IEnumerable<string> tests = results.Chance.Where(row => row.Test)
            .Select(row => row.Measure);
        return PlanWording.MeasureMinimised(results) ?? results.MeasureNames.Except(tests).FirstOrDefault();
    }

    /// <summary>The measure that is each member's own peak of the main output, if there is one.</summary>
    public static string? PeakMeasure(RunResults results) =>
        results.Overview.Measures.FirstOrDefault(measure => measure.Expression == $"peak({results.Overview.MainOutput})")?.Name;

    /// <summary>At most so many arms. With arms, each measure has its effect beside it.</summary>
    public static Table Measures(RunResults results, int mostArms)
    {
        HashSet<string> arms = [.. results.Overview.Arms.Take(mostArms)];
        Dictionary<string, int> order = ListedMeasures(results)
            .Index()
            .ToDictionary(name => name.Item, name => name.Index);
        IEnumerable<StatisticsRow> shown = results
            .Measures.Where(row => arms.Contains(row.Arm) && order.ContainsKey(row.Name))
            .OrderBy(row => order[row.Name]);
        if (results.Overview.Arms.Count <= 1)
        {
            string[] headings = [Say("measure"), .. results.StatisticsHeadings()];
            return new Table(headings, [.. shown.Select(results.NamedCells)]);
        }

        var effects = Effect.All(results)
            .Where(effect => arms.Contains(effect.Arm))
            .ToDictionary(effect => (effect.Arm, effect.Measure));
        List<string[]> rows = [];
        foreach (StatisticsRow row in shown)
        {
            string name = row.Arm == results.Baseline ? Term(row.Name) : "";
            string change = effects.GetValueOrDefault((row.Arm, row.Name))?.Cell() ?? "";
            rows.Add([name, Term(row.Arm), .. results.StatisticsCells(row.Statistics), change]);
        }

        return new Table([Say("measure"), Say("arm"), .. results.StatisticsHeadings(), Say("effect")], rows);
    }

    /// <summary>Empty unless the table of measures leaves some cells out.</summary>
    public static string UnlistedCells(RunResults results) =>
        CellFamily.Among(results.MeasureNames).Any()
            ? Say("Of a measure with many cells, these are the {0} highest. measures.csv has them all.", CellFamily.Few)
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

    private static Effect[] LeadingEffects(RunResults results)
    {
        string? measure = LeadingMeasure(results);
        Effect[] all = [.. Effect.All(results).Where(effect => effect.Measure == measure)];
        if (all.Length <= MostHeadlines)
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

    // Adding zero turns −0 into 0.
    private static string Influence(SensitivityRow row) => $"{row.Parameter} ({Say("{0:0.00}", Math.Round(row.Value, 2) + 0.0)})";
}
