using System.Globalization;
using ZikaCluster.Api.V1;
using ZikaCluster.Reports;
using ZikaCluster.Reports.Files;
using ZikaCluster.Reports.Pages;

namespace ZikaCluster.Cli.Terminal;

/// <summary>What a run prints when it is done.</summary>
internal static class RunSummary
{
    private const int ListedArms = 12;
    private const int PastPerForecast = 6;
    private const int LeastPast = 12;

    public static string Of(RunResults results, string folder)
    {
        string[] parts =
        [
            Heading(results),
            .. ForecastWording.ComesFirst(results.Fit) ? ForecastFirst(results, results.Fit!) : Usual(results),
            TextLayout.Sections(PlanSections.Of(results)).TrimStart('\n'),
            TextLayout.Sections(results.History?.Sections(results) ?? []).TrimStart('\n'),
            $"Report: {Path.Combine(folder, ResultFiles.Report)}, beside the CSV files\n",
        ];
        return string.Join('\n', parts.Where(part => part.Length > 0));
    }

    private static string[] Usual(RunResults results) => [Headlines(results), Plot(results), Fit(results), Measures(results)];

    private static string[] ForecastFirst(RunResults results, FitResults fit)
    {
        // Beside a combined forecast, the model's own figures are of use only for comparing arms.
        bool showsModel = !fit.Combined || results.Overview.Arms.Count > 1;
        return
        [
            string.Concat(ForecastWording.Answers(results, fit).Select(answer => TextLayout.Wrap(answer))) + Headlines(results),
            CountsPlot(results, fit),
            TextLayout.Table(ForecastWording.Periods(results, fit)),
            fit.Filtered ? TextLayout.Sections([Trust(results, fit)]).TrimStart('\n') : "",
            TextLayout.Wrap(FitWording.WhatWasFitted(fit)),
            showsModel && results.Parameters.Count > 0 ? TextLayout.Table(results.ParameterTable("fitted")) : "",
            showsModel ? Measures(results) : "",
        ];
    }

    private static Section Trust(RunResults results, FitResults fit)
    {
        Table[] tables = TrustWording.Record(fit) is { } record ? [record] : [];
        return new(TrustWording.Title, [TrustWording.Of(results)], tables);
    }

    private static string Headlines(RunResults results) =>
        string.Concat(PlanWording.Answers(results).Select(answer => TextLayout.Wrap(answer)))
        + string.Concat(Answers.Headlines(results).Select(lead => $"{lead}\n"));

    private static string CountsPlot(RunResults results, FitResults fit)
    {
        // A long past would squeeze the forecast into a corner.
        CountRow[] ahead = ForecastWording.Shown(fit);
        CountRow[] past = [.. fit.Fitted.TakeLast(Math.Max(LeastPast, PastPerForecast * ahead.Length))];
        List<CurvePoint> curve = [.. past.Select(row => CurvePoint.OfOne(day: 0, row.Count))];
        curve.AddRange(ahead.Select(row => results.PointOf(day: 0, row.Predicted)));
        string plot = TextPlot.Of(curve, past[0].FirstDate, ahead[^1].LastDate);
        return $"{fit.Observes} (• counts, then the forecast's median; ░ its 95 % limits)\n{plot}";
    }

    private static string Heading(RunResults results)
    {
        Job job = results.Job;
        string how = job.Cached
            ? "from the cache"
            : string.Create(CultureInfo.InvariantCulture, $"in {(job.EndTime - job.CreateTime).ToTimeSpan().TotalSeconds:0.0} s");
        bool wasResumed = !job.Cached && job.ResumedMembers > 0;
        string resumed = wasResumed ? $"; {Formatting.Count(job.ResumedMembers)} were already done" : "";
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

        string plot = TextPlot.Of(curve, results.DayInWords(0), results.DayInWords(curve[^1].Day));
        string arm = results.Overview.Arms.Count > 1 ? ", baseline" : "";
        string key = results.IsEnsemble ? " (• median, ░ 95 % of members)" : "";
        return plot.Length == 0 ? "" : $"{output}{arm}{key}\n{plot}";
    }

    private static string Fit(RunResults results) =>
        results.Fit is { } fit
            ? $"{TextLayout.Wrap(FitWording.WhatWasFitted(fit))}\n{TextLayout.Table(results.ParameterTable("fitted"))}\n"
                + $"{TextLayout.Table(ForecastWording.Periods(results, fit))}"
            : "";

    private static string Measures(RunResults results)
    {
        Table table = Answers.Measures(results, ListedArms);
        int hidden = results.Overview.Arms.Count - ListedArms;
        string more = hidden > 0 ? $"measures.csv has {Formatting.Count(hidden, "more arm")}.\n" : "";
        more += Answers.UnlistedCells(results) is { Length: > 0 } cells ? $"{cells}\n" : "";
        return table.Rows.Count == 0 ? "" : TextLayout.Table(table) + more;
    }
}
