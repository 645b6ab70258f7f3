using static ZikaCluster.Reports.Formatting;

namespace ZikaCluster.Reports;

/// <summary>A job's days, units and statistics, as words and as the cells of tables.</summary>
internal static class StatisticsWording
{
    /// <summary>A date if the scenario has a start, and otherwise the day's number.</summary>
    public static string DayInWords(this RunResults results, double day) =>
        results.Start is { } start ? Date(start.AddDays(day)) : Say("day {0}", Rounded(day));

    /// <summary>An output with its unit, as far as that is known.</summary>
    public static string WithUnit(this RunResults results, string output)
    {
        bool isIncidence = results.Overview.Incidences.Contains(CellFamily.NameOf(output));
        if (isIncidence && results.Curve(results.Baseline, output) is [_, var second, ..])
        {
            return PerPeriod(output, second.Day);
        }

        string? unit = results.Overview.Assumptions.FirstOrDefault(value => value.Name == output)?.Unit;
        return string.IsNullOrEmpty(unit) ? Term(output) : $"{output} ({unit})";
    }

    /// <summary>A point's median, with its 95 % limits if it has any.</summary>
    public static string InWords(this RunResults results, CurvePoint point)
    {
        string limits = Between(Rounded(point.Low, 3), Rounded(point.High, 3));
        return results.IsEnsemble ? $"{Rounded(point.Median, 3)} ({limits})" : Rounded(point.Median);
    }

    public static string[] StatisticsHeadings(this RunResults results) =>
        results.IsEnsemble ? [Say("median"), Say("95 % of members"), Say("mean")] : [Say("value")];

    /// <summary>The cells of a table of statistics, under <see cref="StatisticsHeadings"/>.</summary>
    public static string[] StatisticsCells(this RunResults results, Statistics statistics)
    {
        if (!results.IsEnsemble)
        {
            return [Rounded(statistics.Mean, digits: 6)];
        }

        CurvePoint point = results.PointOf(day: 0, statistics);
        string limits = double.IsFinite(statistics.Mean) ? Between(Rounded(point.Low), Rounded(point.High)) : "";
        return [Rounded(point.Median), limits, Rounded(statistics.Mean)];
    }

    public static string[] NamedCells(this RunResults results, StatisticsRow row) =>
        [Term(row.Name), .. results.StatisticsCells(row.Statistics)];

    /// <summary>After a fit it ends with the posterior's R0.</summary>
    public static Table ParameterTable(this RunResults results, string heading)
    {
        List<string[]> rows = [.. results.Parameters.Select(results.NamedCells)];
        if (results.Fit?.R0 is { } r0)
        {
            rows.Add([Say("R0 on day 0"), .. results.StatisticsCells(r0)]);
        }

        return new Table([heading, .. results.StatisticsHeadings()], [.. rows]);
    }
}
