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
        + $"{HowItWent(fit)}, and {Percent(fit.Diagnostics.Coverage)} of the counts lie within its 95 % limits."
        + (fit.Reported.Any(share => share < 1) ? $" The last rows are taken as {Shares(fit)} reported." : "")
        + (fit.Combined ? " The forecast averages the model's and a statistical one; all else is the model's alone." : "");

    /// <summary>The next few periods, or a day from each of the next few weeks.</summary>
    public static Table Forecast(RunResults results, FitResults fit)
    {
        if (FitByCell.Is(fit))
        {
            return FitByCell.Forecast(results, fit);
        }

        bool isDaily = fit.Forecast[0].FirstDate == fit.Forecast[0].LastDate;
        IEnumerable<CountRow> periods = fit.Forecast;
        if (isDaily && fit.Forecast.Count >= 7 * ShownPeriods)
        {
            periods = periods.Where((_, day) => day % 7 == 6);
        }

        IEnumerable<string[]> rows = periods
            .Take(ShownPeriods)
            .Select(row => ForecastWording.Row(ForecastWording.DatesOf(row), level => results.Quantile(row.Predicted, level)));
        return new Table([$"forecast of {fit.Observes}", "median", "50 % limits", "95 % limits"], [.. rows]);
    }

    public static Table Diagnostics(FitResults fit)
    {
        FitDiagnostics found = fit.Diagnostics;
        string[][] ofAny =
        [
            ["counts within their 95 % limits", Percent(found.Coverage), "about 95 %, or more for small counts"],
            ["correlation of neighbouring residuals", $"{found.ResidualCorrelation:0.00}", "near 0"],
            ["log evidence", $"{found.LogEvidence:0.0}", "higher, among models of the same counts"],
        ];
        string[] headings = ["diagnostic", "value", "good"];
        if (fit.Filtered)
        {
            string[] particles = ["effective particles at the last count", Count(found.EffectiveDraws), "over 100"];
            return new Table(headings, [particles, ["independent histories", Count(found.Ancestors), "over 10"], .. ofAny]);
        }

        string[] rHat = ["R-hat, at its worst", $"{found.RHat:0.000}", "at most 1.1"];
        string[] draws = ["effective draws", $"{Count(found.EffectiveDraws)} of {Count(found.Draws)}", "over 1,000"];
        string work = $"{found.Stages}, {Count(found.Evaluations)}, {Percent(found.Acceptance)}";
        return new Table(headings, [rHat, draws, .. ofAny, ["stages, runs of the model, moves taken", work, ""]]);
    }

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

    private static string Shares(FitResults fit) => string.Join(", then ", fit.Reported.Select(Percent));

    private static string HowItWent(FitResults fit)
    {
        if (!fit.Filtered)
        {
            return fit.Diagnostics.Converged ? "The fit converged" : "The fit has NOT converged";
        }

        string followed = fit.Drifting.Count > 0 ? $"the drift of {string.Join(", ", fit.Drifting)}" : "the outbreak's luck";
        return fit.Diagnostics.Converged ? $"A filter followed {followed}" : "The filter COLLAPSED";
    }

    private static string Percent(double share) => $"{100 * share:0} %";
}
