using ZikaCluster.Api.V1;
using ZikaCluster.Reports.Charts;

namespace ZikaCluster.Reports.Pages;

/// <summary>report.html: the measures, the bands as charts, and the assumptions.</summary>
internal static class RunReport
{
    public static string Of(RunResults results)
    {
        Overview overview = results.Overview;
        Page page = new Page(overview.Title.Length > 0 ? overview.Title : overview.Name).Paragraph($"{RunWording.WhatRan(overview)}.", "quiet");
        foreach (string warning in RunWording.Failures(results).Concat(overview.Warnings))
        {
            page.Paragraph(warning, "warning");
        }

        AddMeasures(page, results);
        AddCurves(page, results);
        AddAssumptions(page, results);
        return page.Paragraph($"ZikaCluster {overview.Release}, job {results.Job.Id}.", "quiet").ToString();
    }

    private static void AddMeasures(Page page, RunResults results)
    {
        Dictionary<string, string> expressions = results.Overview.Measures.ToDictionary(measure => measure.Name, measure => measure.Expression);
        if (expressions.Count > 0)
        {
            page.Heading("Measures").Table(
                ["measure", .. results.StatisticsHeadings, "defined as"],
                results.Measures.Select(row => (string[])[row.Name, .. results.StatisticsCells(row.Statistics), expressions[row.Name]]));
        }
    }

    private static void AddCurves(Page page, RunResults results)
    {
        string[] outputs = [.. results.Outputs.Where(output => results.Curve(results.Baseline, output).Any(point => double.IsFinite(point.Median)))];
        if (outputs.Length == 0)
        {
            return;
        }

        page.Heading("Over time")
            .Paragraph(results.IsEnsemble ? "The line is the median. The dark band holds half of the members on each day, and the light one 95 %." : "", "quiet")
            .Figure(BandChart.Of(results, outputs[0]), $"{outputs[0]} over time")
            .Figures(outputs.Skip(1).Select(output => (BandChart.Of(results, output), $"{output} over time")));
        if (results.Overview.Outputs.Count > results.Outputs.Count)
        {
            page.Paragraph($"These are the first {results.Outputs.Count} outputs. The CSV files have all {results.Overview.Outputs.Count}.", "quiet");
        }
    }

    private static void AddAssumptions(Page page, RunResults results)
    {
        ModelReference model = results.Overview.Model;
        page.Heading("Assumptions")
            .Paragraph(model.Title.Length > 0 ? $"{model.Title}. {model.About}" : model.About)
            .Paragraph(model.Source.Length > 0 ? $"Source: {model.Source}." : "", "quiet");
        if (results.Parameters.Count > 0)
        {
            page.Table(
                ["uncertain", .. results.StatisticsHeadings],
                results.Parameters.Select(row => (string[])[row.Name, .. results.StatisticsCells(row.Statistics)]));
        }

        page.Table(
                ["name", "value", "unit", "meaning", "origin"],
                results.Overview.Assumptions.Select(value => new[] { value.Name, value.Value, value.Unit, value.About, value.Origin }))
            .Folded("The whole scenario, with the solver's settings and the seed", results.Overview.ResolvedScenario);
    }
}
