using ZikaCluster.Reports.Charts;

namespace ZikaCluster.Reports.Pages;

/// <summary>A report's first screen: its warnings, the answer in words, one chart, one table, and how far to trust it.</summary>
internal static class Briefing
{
    private const int ChartWidth = 580;
    private const int ChartHeight = 360;

    public static void AddTo(Page page, RunResults results)
    {
        foreach (string failure in RunWording.Failures(results))
        {
            page.Finding(Gist("members-failed"), failure, "warning");
        }

        AddFindings(page, results.Overview, areWarnings: true);
        bool forecasts = results.Fit is { } fit && !FitByCell.Is(fit);
        IEnumerable<string> forecast = forecasts ? ForecastWording.Answers(results, results.Fit!) : [];
        string[] answers = [.. PlanWording.Answers(results), .. forecast, .. Course(results), .. Answers.Leads(results)];
        Array.ForEach(answers, answer => page.Paragraph(answer, "answer"));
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
                page.Finding(areWarnings ? Gist(finding?.Code ?? "") : "", line, areWarnings ? "warning" : "note");
            }
        }
    }

    public static bool HasCurve(RunResults results, string output) =>
        results.Curve(results.Baseline, output).Any(point => double.IsFinite(point.Median));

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
        if (results.Fit is not null || results.Plans is not null || results.Overview.Stochastic || !HasCurve(results, output))
        {
            yield break;
        }

        CurvePoint peak = PeakOf(results, results.Baseline);
        string when = results.DayInWords(peak.Day);
        string size = $"{results.InWords(peak)} {results.WithUnit(output)}";
        bool isLast = peak.Day >= results.Curve(results.Baseline, output)[^2].Day;
        string text = isLast
            ? Say("When the run ends ({0}) it is at its highest, with {1}.", when, size)
            : Say("The median course peaks around {0}, with {1}.", when, size);
        yield return results.Overview.Arms.Count > 1 ? $"{Term(results.Baseline)}: {text}" : text;
    }

    private static void AddChart(Page page, RunResults results)
    {
        string output = results.Overview.MainOutput;
        if (results.Fit is { } fit && FitByCell.Highest(results, fit).FirstOrDefault(cell => cell.Fitted.Count > 0) is { } first)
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
        else if (HasCurve(results, results.Overview.MainOutput))
        {
            page.Table(Arms(results));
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
