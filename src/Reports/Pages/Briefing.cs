using ZikaCluster.Reports.Charts;

namespace ZikaCluster.Reports.Pages;

/// <summary>A report's first screen: its warnings, the answer in words, one chart, one table, and how far to trust it.</summary>
internal static class Briefing
{
    private const int ChartWidth = 580;
    private const int ChartHeight = 360;

    public static void AddTo(Page page, RunResults results)
    {
        if (results.Overview.Failed > 0)
        {
            string failures = Language.English.Speaking(() => string.Join(' ', RunWording.Failures(results)));
            page.Finding(Gist("members-failed"), failures, "warning");
        }

        AddFindings(page, results.Overview, areWarnings: true);
        IEnumerable<string> course = results.Fit is { } fit ? ForecastWording.Answers(results, fit) : Course(results);
        foreach (string answer in PlanWording.Answers(results).Concat(course).Concat(Answers.Headlines(results)))
        {
            page.Paragraph(answer, "answer");
        }

        page.Group("brief", () =>
        {
            page.Group("", () => AddChart(page, results));
            page.Group("", () => AddTable(page, results));
        });
    }

    /// <summary>
    /// Notes are for the modeller, so they come later. A server of release 0.1.0 sends no findings to tell them by.
    /// </summary>
    public static void AddFindings(Page page, Overview overview, bool areWarnings)
    {
        foreach ((int index, string line) in overview.Warnings.Index())
        {
            Finding? finding = overview.Findings.ElementAtOrDefault(index);
            if (areWarnings == (finding?.Severity != Problem.Types.Severity.Note))
            {
                string gist = areWarnings ? Gist(finding?.Code ?? "") : "";
                page.Finding(gist, WithPlaceLast(line, finding?.Place ?? ""), areWarnings ? "warning" : "note");
            }
        }
    }

    public static bool HasCurve(RunResults results, string output) =>
        results.Curve(results.Baseline, output).Any(point => double.IsFinite(point.Median));

    // A reader needs the words first, and not the folders of whoever ran it.
    private static string WithPlaceLast(string line, string place) =>
        place.Length > 0 && line.StartsWith($"{place}: ", StringComparison.Ordinal)
            ? $"{line[(place.Length + 2)..]} ({place.Split('/', '\\')[^1]})"
            : line;

    private static string Gist(string code) =>
        Current.Translations.GetValueOrDefault($"warning:{code}") ?? Current.Translations.GetValueOrDefault("warning:", "");

    private static CurvePoint PeakOf(RunResults results, string arm) =>
        results.Curve(arm, results.Overview.MainOutput).MaxBy(
            point => double.IsFinite(point.Median) ? point.Median : double.MinValue
        );

    // Under chance a median says little, and the odds lead instead.
    private static IEnumerable<string> Course(RunResults results)
    {
        string output = results.Overview.MainOutput;
        if (results.Plans is not null || results.Overview.Stochastic || !HasCurve(results, output))
        {
            yield break;
        }

        CurvePoint peak = PeakOf(results, results.Baseline);
        if (peak.Day > 0)
        {
            string text = PeakInWords(results, peak);
            yield return results.Overview.Arms.Count > 1 ? $"{Term(results.Baseline)}: {text}" : text;
        }
    }

    private static string PeakInWords(RunResults results, CurvePoint peak)
    {
        string output = results.Overview.MainOutput;
        IReadOnlyList<CurvePoint> curve = results.Curve(results.Baseline, output);
        string when = results.DayInWords(peak.Day);

        // A last row that is only part of a step has less incidence than the one before.
        bool isLastPartial = curve[^1].Day - curve[^2].Day < curve[1].Day;
        if (peak.Day >= curve[isLastPartial ? ^2 : ^1].Day)
        {
            return Say("When the run ends ({0}) it is at its highest, with {1}.", when, SizeOf(peak));
        }

        // Members peak on different days, so each one's own peak is higher than that of their median.
        string? measure = Answers.PeakMeasure(results);
        return results.Measures.Find(row => row.Name == measure) is { } own
            ? Say("The peak comes around {0}, with {1}.", when, SizeOf(results.PointOf(peak.Day, own.Statistics)))
            : Say("The median course peaks around {0}, with {1}.", when, SizeOf(peak));

        string SizeOf(CurvePoint point) => $"{results.InWords(point)} {results.WithUnit(output)}";
    }

    private static void AddChart(Page page, RunResults results)
    {
        string output = results.Overview.MainOutput;
        IEnumerable<FitResults> cells = results.Fit is null ? [] : FitByCell.Highest(results, results.Fit);
        if (results.Fit is { } fit && cells.FirstOrDefault(cell => cell.Fitted.Count > 0) is { } first)
        {
            var chart = FitByCell.Is(fit) ? CountsChart.OfCell(results, first) : CountsChart.Of(results, fit);
            page.Figure(new Figure(chart, Say("The reported counts, with the fit and the forecast"), ChartHeight), ChartWidth)
                .Paragraph(Say("The bands hold half and 95 % of the counts that could be reported."), "quiet");
        }
        else if (HasCurve(results, output))
        {
            page.Figure(RunReport.OverTime(results, output, isMain: true), ChartWidth).Paragraph(BandChart.Key(results), "quiet");
        }
    }

    private static void AddTable(Page page, RunResults results)
    {
        if (results.Fit is { } fit)
        {
            page.Table(ForecastWording.Periods(results, fit));
        }
        else if (HasCurve(results, results.Overview.MainOutput) && Arms(results) is { Headings.Length: > 1 } arms)
        {
            page.Table(arms);
        }

        if (results.Arms.Count < results.Overview.ArmDetails.Count(arm => arm.Swept.Count == 0))
        {
            page.Paragraph(Say("The charts show {0} of the {1} arms.", results.Arms.Count, results.Overview.Arms.Count), "quiet");
        }

        page.Heading(TrustWording.Title).Paragraph(TrustWording.Of(results));
    }

    private static Table Arms(RunResults results)
    {
        string? measure = Answers.LeadingMeasure(results);
        var rows = results.Measures.Where(row => row.Name == measure && results.Arms.Contains(row.Arm));
        Dictionary<string, Statistics> measured = rows.ToDictionary(row => row.Arm, row => row.Statistics);

        // Where most members die out, the median course has no peak to speak of.
        bool hasPeak = PeakOf(results, results.Baseline).Median > 0;
        string?[] headings = [Say("arm"), hasPeak ? Say("peak") : null, measure is null ? null : Term(measure)];
        return new Table([.. headings.OfType<string>()], [.. results.Arms.Select(RowOf)]);

        string[] RowOf(string arm)
        {
            CurvePoint peak = PeakOf(results, arm);
            string when = peak.Median > 0 ? results.DayInWords(peak.Day) : Say("none");
            string? value = measure is null ? null : results.InWords(results.PointOf(day: 0, measured[arm]));
            return [.. new[] { Term(arm), hasPeak ? when : null, value }.OfType<string>()];
        }
    }
}
