using System.Globalization;
using ZikaCluster.Api.V1;
using ZikaCluster.Reports;

namespace ZikaCluster.Cli.Terminal;

/// <summary>What a run prints when it is done.</summary>
internal static class RunSummary
{
    public static string Of(RunResults results, string folder) =>
        string.Join('\n', new[] { Heading(results), Plot(results), Measures(results), $"Report: {Path.Combine(folder, "report.html")}, beside the CSV files\n" }
            .Where(part => part.Length > 0));

    private static string Heading(RunResults results)
    {
        Job job = results.Job;
        string how = job.Cached ? "from the cache" : string.Create(CultureInfo.InvariantCulture, $"in {(job.EndTime - job.CreateTime).ToTimeSpan().TotalSeconds:0.0} s");
        string resumed = !job.Cached && job.ResumedMembers > 0 ? $"; {Figures.Count(job.ResumedMembers)} were already done" : "";
        return $"{results.Overview.Name}: {RunWording.WhatRan(results.Overview)}, {how}{resumed}\n";
    }

    private static string Plot(RunResults results)
    {
        string output = results.Overview.MainOutput;
        IReadOnlyList<CurvePoint> curve = results.Curve(results.Baseline, output);
        string plot = curve.Count > 0 ? TextPlot.Of(curve, Label(0), Label(curve[^1].Day)) : "";
        return plot.Length == 0 ? "" : $"{output}{(results.IsEnsemble ? " (• median, ░ 95 % of members)" : "")}\n{plot}";

        string Label(double day) => results.Start?.AddDays(day).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) ?? $"day {Figures.Rounded(day)}";
    }

    private static string Measures(RunResults results) => results.Measures.Count == 0 ? "" : TextLayout.Table(
        ["measure", .. results.StatisticsHeadings],
        results.Measures.Select(row => (string[])[row.Name, .. results.StatisticsCells(row.Statistics)]));
}
