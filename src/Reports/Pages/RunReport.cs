using ZikaCluster.Reports.Charts;

namespace ZikaCluster.Reports.Pages;

/// <summary>
/// report.html: a briefing, then the detail of each arm, and last the method and diagnostics, for the modeller.
/// </summary>
internal static class RunReport
{
    private const int ChartedMeasures = 6;
    private const int ListedArms = 50;

    public static Page Of(RunResults results, Language language) => language.Speaking(() => Write(results));

    public static Figure OverTime(RunResults results, string output, bool isMain)
    {
        int height = results.Arms.Count > 1 ? 420 : 360;
        return new(BandChart.Of(results, output, isMain), Say("{0} over time", Term(output)), height);
    }

    private static Page Write(RunResults results)
    {
        var page = new Page(TitleOf(results));
        Briefing.AddTo(page, results);
        page.Paragraph(Current.Translations.GetValueOrDefault("about this translation", ""), "quiet");
        page.Group("details", () =>
        {
            page.Sections(PlanSections.Of(results)).Sections(results.History?.Sections(results) ?? []);
            AddCells(page, results);
            page.Sections(ChanceSections.Of(results));
            AddCurves(page, results);
            page.Sections(CellSections.Of(results));
            AddMeasures(page, results);
            MethodSections.AddTo(page, results);
        });
        return page.Paragraph(Say("ZikaCluster {0}, job {1}.", results.Overview.Release, results.Job.Id), "quiet");
    }

    private static string TitleOf(RunResults results)
    {
        Overview overview = results.Overview;
        string name = results.History?.Track.Name ?? overview.Name;
        string title = overview.Title.Length > 0 ? overview.Title : name;
        return results.History is { } history ? $"{title}, {Say("version {0}", history.Version.Number)}" : title;
    }

    private static void AddCells(Page page, RunResults results)
    {
        if (results.Fit is { } fit && FitByCell.Is(fit))
        {
            IEnumerable<FitResults> cells = FitByCell.Highest(results, fit).Where(cell => cell.Fitted.Count > 0);
            page.Heading(Say("Forecasts by cell")).Figures(cells.Select(Counts));
        }

        Figure Counts(FitResults cell) =>
            new(CountsChart.OfCell(results, cell), Say("The counts and the forecast of {0}", cell.Location));
    }

    private static void AddCurves(Page page, RunResults results)
    {
        // With no fit, the briefing has shown the main output.
        string main = results.Overview.MainOutput;
        string[] others = [.. results.Outputs.Where(output => output != main && Briefing.HasCurve(results, output))];
        bool showsMain = results.Fit is not null && Briefing.HasCurve(results, main);
        if (others.Length == 0 && !showsMain)
        {
            return;
        }

        page.Heading(Say("Over time")).Paragraph(BandChart.Key(results), "quiet");
        if (showsMain)
        {
            page.Figure(OverTime(results, main, isMain: true));
        }

        page.Figures(others.Select(output => OverTime(results, output, isMain: false)));
        if (results.Overview.Outputs.Count > results.Outputs.Count)
        {
            page.Paragraph(Say("The CSV files have all {0} outputs.", Formatting.Count(results.Overview.Outputs.Count)), "quiet");
        }
    }

    private static void AddMeasures(Page page, RunResults results)
    {
        string[] measures = [.. results.MeasureNames.Take(ChartedMeasures)];
        string spread = results.IsEnsemble ? Say("Each mark is a median, with 95 % of the members around it.") : "";
        Section[] sections =
        [
            Charted(
                Say("Effects"),
                $"{Say("Each member is compared with itself in the baseline.")} {spread}",
                ComparisonCharts.Effects
            ),
            Charted(Say("Sweep"), spread, SweepChart.Of),
            Charted(
                Say("Sensitivity"),
                Say("A line is a 95 % interval, which more members would narrow."),
                ComparisonCharts.Sensitivity
            ),
        ];
        page.Sections(sections.Where(section => section.Figures!().Any()));
        if (measures.Length > 0)
        {
            string more = Say("These are the first {0} arms. measures.csv and effects.csv have them all.", ListedArms);
            page.Heading(Say("Measures"))
                .Table(Answers.Measures(results, ListedArms))
                .Paragraph(results.Overview.Arms.Count > ListedArms ? more : "", "quiet")
                .Paragraph(Answers.UnlistedCells(results), "quiet")
                .Paragraph(string.Join("; ", results.Overview.Measures.Select(Definition).Distinct()), "quiet");
        }

        static string Definition(Measure measure) => $"{Term(CellFamily.NameOf(measure.Name))} = {measure.Expression}";

        Section Charted(string title, string note, Func<RunResults, string, Figure?> draw)
        {
            Figure[] figures = [.. measures.Select(measure => draw(results, measure)).OfType<Figure>()];
            return new Section(title, [note], Figures: () => figures);
        }
    }
}
