using System.Globalization;
using ZikaCluster.Api.V1;
using ZikaCluster.Reports;

namespace ZikaCluster.Cli.Terminal;

/// <summary>What a run prints when it is done.</summary>
internal static class RunSummary
{
    private const int ListedArms = 12;

    public static string Of(RunResults results, string folder) =>
        string.Join(
            '\n',
            new[]
            {
                Heading(results),
                string.Concat(Answers.Leads(results).Select(lead => $"{lead}\n")),
                Plot(results),
                Fit(results),
                Measures(results),
                TextLayout.Sections(results.History?.Sections(results) ?? []).TrimStart('\n'),
                $"Report: {Path.Combine(folder, "report.html")}, beside the CSV files\n",
            }.Where(part => part.Length > 0)
        );

    private static string Heading(RunResults results)
    {
        Job job = results.Job;
        string how = job.Cached
            ? "from the cache"
            : string.Create(CultureInfo.InvariantCulture, $"in {(job.EndTime - job.CreateTime).ToTimeSpan().TotalSeconds:0.0} s");
        string resumed = !job.Cached && job.ResumedMembers > 0 ? $"; {Figures.Count(job.ResumedMembers)} were already done" : "";
        return $"{results.Overview.Name}: {RunWording.WhatRan(results.Overview)}, {how}{resumed}\n";
    }

    private static string Plot(RunResults results)
    {
        string output = results.Overview.MainOutput;
        IReadOnlyList<CurvePoint> curve = results.Curve(results.Baseline, output);
        if (curve.Count == 0)
        {
            return "";
        }

        string plot = TextPlot.Of(curve, Label(0), Label(curve[^1].Day));
        string arm = results.Overview.Arms.Count > 1 ? ", baseline" : "";
        string key = results.IsEnsemble ? " (• median, ░ 95 % of members)" : "";
        return plot.Length == 0 ? "" : $"{output}{arm}{key}\n{plot}";

        string Label(double day) =>
            results.Start?.AddDays(day).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) ?? $"day {Figures.Rounded(day)}";
    }

    private static string Fit(RunResults results) =>
        results.Fit is { } fit
            ? $"{TextLayout.Wrap(FitWording.WhatWasFitted(fit))}\n{TextLayout.Table(results.ParameterTable("fitted"))}\n"
                + $"{TextLayout.Table(FitWording.Forecast(results, fit))}"
            : "";

    private static string Measures(RunResults results)
    {
        Table table = Answers.Measures(results, ListedArms);
        int hidden = results.Overview.Arms.Count - ListedArms;
        string more = hidden > 0 ? $"measures.csv has {Figures.Count(hidden, "more arm")}.\n" : "";
        return table.Rows.Count == 0 ? "" : TextLayout.Table(table) + more;
    }
}
