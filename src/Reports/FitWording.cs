using static ZikaCluster.Reports.Figures;

namespace ZikaCluster.Reports;

/// <summary>What a fit found, and how earlier forecasts did, for the summary and the report.</summary>
internal static class FitWording
{
    public const string ScoresKey =
        "WIS is the weighted interval score, in cases. A ratio under 1 beats a forecast of no change.";
    private const int ShownPeriods = 4;

    public static string WhatWasFitted(FitResults fit) =>
        $"Fitted to {Count(fit.Fitted.Count, "row")} with {Count(fit.Fitted.Sum(row => row.Count))} cases, from "
        + $"{fit.Fitted[0].FirstDate} to {fit.Fitted[^1].LastDate}. "
        + (fit.Diagnostics.Converged ? "The fit converged" : "The fit has NOT converged")
        + $", and {100 * fit.Diagnostics.Coverage:0} % of the counts lie within its 95 % limits.";

    /// <summary>The next few periods, or a day from each of the next few weeks.</summary>
    public static Table Forecast(RunResults results, FitResults fit)
    {
        bool isDaily = fit.Forecast[0].FirstDate == fit.Forecast[0].LastDate;
        IEnumerable<CountRow> periods = fit.Forecast;
        if (isDaily && fit.Forecast.Count >= 7 * ShownPeriods)
        {
            periods = periods.Where((_, day) => day % 7 == 6);
        }

        List<string[]> rows = [];
        foreach (CountRow row in periods.Take(ShownPeriods))
        {
            string dates = isDaily ? row.FirstDate : $"{row.FirstDate} to {row.LastDate}";
            string inner = $"{At(row, 0.25)} to {At(row, 0.75)}";
            string outer = $"{At(row, 0.025)} to {At(row, 0.975)}";
            rows.Add([dates, At(row, 0.5), inner, outer]);
        }

        return new Table([$"forecast of {fit.Observes}", "median", "50 % limits", "95 % limits"], rows);

        string At(CountRow row, double level)
        {
            double cases = results.Quantile(row.Predicted, level);
            return Rounded(Math.Round(cases));
        }
    }

    public static Table Diagnostics(FitDiagnostics found) =>
        new(
            ["diagnostic", "value", "good"],
            [
                ["R-hat, at its worst", $"{found.RHat:0.000}", "at most 1.1"],
                ["effective draws", $"{Count(found.EffectiveDraws)} of {Count(found.Draws)}", "over 1,000"],
                ["counts within their 95 % limits", Percent(found.Coverage), "about 95 %, or more for small counts"],
                ["correlation of neighbouring residuals", $"{found.ResidualCorrelation:0.00}", "near 0"],
                ["log evidence", $"{found.LogEvidence:0.0}", "higher, among models of the same counts"],
                [
                    "stages, runs of the model, moves taken",
                    $"{found.Stages}, {Count(found.Evaluations)}, {Percent(found.Acceptance)}",
                    "",
                ],
            ]
        );

    public static Table Scores(Scores scores) =>
        new(
            ["ahead", "forecasts", "WIS", "no-change WIS", "ratio", "in 50 %", "in 95 %", "no-change in 95 %"],
            [
                .. scores.Summaries.Select(row =>
                    new[]
                    {
                        row.Ahead,
                        Count(row.Forecasts),
                        Rounded(row.Wis, 3),
                        Rounded(row.NoChangeWis, 3),
                        Rounded(row.Wis / row.NoChangeWis, 2),
                        Percent(row.Coverage50),
                        Percent(row.Coverage95),
                        Percent(row.NoChangeCoverage95),
                    }
                ),
            ]
        );

    private static string Percent(double share) => $"{100 * share:0} %";
}
