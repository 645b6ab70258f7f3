using OxyPlot;
using ZikaCluster.Reports.Charts;

namespace ZikaCluster.Reports.Pages;

/// <summary>report.html: the measures, the bands as charts, and the assumptions.</summary>
internal static class RunReport
{
    private const int ChartedMeasures = 6;
    private const int ListedArms = 50;

    public static string Of(RunResults results)
    {
        Overview overview = results.Overview;
        Page page = new Page(TitleOf(results)).Paragraph($"{RunWording.WhatRan(overview)}.", "quiet");
        IEnumerable<string> forecast = ForecastWording.Leads(results.Fit) ? ForecastWording.Answers(results, results.Fit!) : [];
        foreach (string answer in PlanWording.Answers(results).Concat(forecast).Concat(Answers.Leads(results)))
        {
            page.Paragraph(answer, "answer");
        }

        foreach (string warning in RunWording.Failures(results).Concat(overview.Warnings))
        {
            page.Paragraph(warning, "warning");
        }

        page.Sections(PlanSections.Of(results));
        AddFit(page, results);
        page.Sections(ChanceSections.Of(results));
        AddCurves(page, results);
        page.Sections(CellSections.Of(results));
        AddMeasures(page, results);
        AddAssumptions(page, results);
        return page.Paragraph($"ZikaCluster {overview.Release}, job {results.Job.Id}.", "quiet").ToString();
    }

    private static string TitleOf(RunResults results)
    {
        Overview overview = results.Overview;
        string name = results.History?.Track.Name ?? overview.Name;
        string title = overview.Title.Length > 0 ? overview.Title : name;
        return results.History is { } history ? $"{title}, version {history.Version.Number}" : title;
    }

    private static void AddFit(Page page, RunResults results)
    {
        if (results.Fit is not { } fit)
        {
            return;
        }

        bool leads = ForecastWording.Leads(fit);
        page.Heading(leads ? "Forecast" : "Fit and forecast")
            .Paragraph(leads ? "" : FitWording.WhatWasFitted(fit))
            .Paragraph(
                "The bands hold half and 95 % of the counts that could be reported, chance in reporting included.",
                "quiet"
            );
        AddCounts(page, results, fit);
        page.Table(leads ? ForecastWording.Periods(results, fit) : FitWording.Forecast(results, fit))
            .Sections(ForecastWording.Record(fit));
        if (fit.Rt is not null)
        {
            page.Heading("How transmission has moved")
                .Paragraph("Infections grow while rt is above 1. The bands hold half and 95 % of the histories.", "quiet")
                .Figure(RtChart.Of(results, fit), "The reproduction number over the fitted counts", height: 280);
        }

        page.Sections(results.History?.Sections(results) ?? [])
            .Heading("Priors and posteriors")
            .Paragraph(leads ? FitWording.WhatWasFitted(fit) : "")
            .Figures(fit.Marginals.Select(each => (MarginalChart.Of(each), $"The prior and posterior of {each.Name}")));
        if (results.Parameters.Count > 0)
        {
            page.Table(results.ParameterTable("fitted"));
        }

        page.Table(FitWording.Diagnostics(fit));
    }

    private static void AddCounts(Page page, RunResults results, FitResults fit)
    {
        if (!FitByCell.Is(fit))
        {
            page.Figure(CountsChart.Of(results, fit), "The reported counts over the fitted and forecast bands");
            return;
        }

        IEnumerable<FitResults> cells = FitByCell.Highest(results, fit).Where(cell => cell.Fitted.Count > 0);
        page.Figures(
            cells.Select(cell => (CountsChart.OfCell(results, cell), $"The counts and the forecast of {cell.Location}"))
        );
    }

    private static void AddMeasures(Page page, RunResults results)
    {
        string[] measures = [.. results.MeasureNames.Take(ChartedMeasures)];
        Section[] sections =
        [
            Charted(
                "Effects",
                $"Each member is compared with itself in the baseline. "
                    + $"{(results.IsEnsemble ? "A dot is the median change, and its line holds 95 % of members." : "")}",
                ComparisonCharts.Effects
            ),
            Charted("Sweep", results.IsEnsemble ? "These are medians; a band holds 95 % of members." : "", SweepChart.Of),
            Charted(
                "Sensitivity",
                "A line is an index's 95 % interval, which more members would narrow.",
                ComparisonCharts.Sensitivity
            ),
        ];
        page.Sections(sections.Where(section => section.Figures!().Any()));
        if (measures.Length > 0)
        {
            Table table = Answers.Measures(results, ListedArms);
            page.Heading("Measures")
                .Table(table)
                .Paragraph(
                    results.Overview.Arms.Count > ListedArms
                        ? $"These are the first {ListedArms} arms. measures.csv and effects.csv have them all."
                        : "",
                    "quiet"
                )
                .Paragraph(Answers.UnlistedCells(results), "quiet")
                .Paragraph(string.Join("; ", results.Overview.Measures.Select(Definition).Distinct()), "quiet");
        }

        static string Definition(Measure measure) => $"{CellFamily.NameOf(measure.Name)} = {measure.Expression}";

        Section Charted(string title, string note, Func<RunResults, string, Figure?> draw)
        {
            Figure[] figures = [.. measures.Select(measure => draw(results, measure)).OfType<Figure>()];
            return new Section(title, [note], Figures: () => figures);
        }
    }

    private static void AddCurves(Page page, RunResults results)
    {
        string[] outputs =
        [
            .. results.Outputs.Where(output =>
                results.Curve(results.Baseline, output).Any(point => double.IsFinite(point.Median))
            ),
        ];
        if (outputs.Length == 0)
        {
            return;
        }

        string key =
            results.Arms.Count > 1
                ? "A line is an arm's median, and its band holds 95 % of the members on each day."
                : "The line is the median. The dark band holds half of the members on each day, and the light one 95 %.";
        page.Heading("Over time")
            .Paragraph(results.IsEnsemble ? key : "", "quiet")
            .Figure(
                BandChart.Of(results, outputs[0], isMain: true),
                $"{outputs[0]} over time",
                height: results.Arms.Count > 1 ? 460 : 380
            )
            .Figures(outputs.Skip(1).Select(SmallChart));
        if (results.Overview.Outputs.Count > results.Outputs.Count)
        {
            page.Paragraph(
                $"The CSV files have all {Figures.Count(results.Overview.Outputs.Count, "output")}.",
                "quiet"
            );
        }

        (PlotModel, string) SmallChart(string output) => (BandChart.Of(results, output, isMain: false), $"{output} over time");
    }

    private static void AddAssumptions(Page page, RunResults results)
    {
        ModelReference model = results.Overview.Model;
        page.Heading("Assumptions")
            .Paragraph(model.Title.Length > 0 ? $"{model.Title}. {model.About}" : model.About)
            .Paragraph(model.Source.Length > 0 ? $"Source: {model.Source}." : "", "quiet");
        if (results.Parameters.Count > 0 && results.Fit is null)
        {
            page.Table(results.ParameterTable("uncertain"));
        }

        page.Table(
                ["name", "value", "unit", "meaning", "origin"],
                results.Overview.Assumptions.Select(value =>
                    new[] { value.Name, value.Value, value.Unit, value.About, value.Origin }
                )
            )
            .Folded("The whole scenario, with the solver's settings and the seed", results.Overview.ResolvedScenario);
    }
}
