using static ZikaCluster.Reports.Formatting;

namespace ZikaCluster.Reports;

/// <summary>What a fit found, and how earlier forecasts did, for the summary and the report.</summary>
internal static class FitWording
{
    public static string ScoresKey =>
        Say("WIS is the weighted interval score, in cases. An error against no change that is under 1 beats that forecast.");

    public static string WhatWasFitted(FitResults fit)
    {
        string rows = fit.Fitted.Count == 1
            ? Say("1 row")
            : Say("{0} rows", Count(fit.Fitted.Count));
        string dates = Dates(fit.Fitted[0].FirstDate, fit.Fitted[^1].LastDate);
        List<string> sentences =
        [
            Say("Fitted to {0} with {1} cases, from {2}.", rows, Count(fit.Fitted.Sum(row => row.Count)), dates),
            Say("{0}, and {1} of the counts lie within its 95 % limits.", HowItWent(fit), Percent(fit.Diagnostics.Coverage)),
        ];
        if (fit.Reported.Any(share => share < 1))
        {
            string shares = string.Join(Say(", then "), fit.Reported.Select(Percent));
            sentences.Add(Say("The last rows are taken as {0} reported.", shares));
        }

        if (fit.Combined)
        {
            sentences.Add(Say("The forecast averages the model's and a statistical one; all else is the model's alone."));
        }

        return string.Join(' ', sentences);
    }

    public static Table Diagnostics(FitResults fit)
    {
        FitDiagnostics found = fit.Diagnostics;
        string[][] ofAny =
        [
            [Say("counts within their 95 % limits"), Percent(found.Coverage), Say("about 95 %, or more for small counts")],
            [Say("correlation of neighbouring residuals"), Say("{0:0.00}", found.ResidualCorrelation), Say("near 0")],
            [Say("log evidence"), Say("{0:0.0}", found.LogEvidence), Say("higher, among models of the same counts")],
        ];
        string[] headings = [Say("diagnostic"), Say("value"), Say("good")];
        if (fit.Filtered)
        {
            string[] particles = [Say("effective particles at the last count"), Count(found.EffectiveDraws), Over(100)];
            string[] histories = [Say("independent histories"), Count(found.Ancestors), Over(10)];
            return new Table(headings, [particles, histories, .. ofAny]);
        }

        string[] rHat = [Say("R-hat, at its worst"), Say("{0:0.000}", found.RHat), Say("at most {0}", 1.1)];
        string[] draws =
            [Say("effective draws"), Say("{0} of {1}", Count(found.EffectiveDraws), Count(found.Draws)), Over(1_000)];
        string work = $"{found.Stages}; {Count(found.Evaluations)}; {Percent(found.Acceptance)}";
        return new Table(headings, [rHat, draws, .. ofAny, [Say("stages; runs of the model; moves taken"), work, ""]]);

        static string Over(int least) => Say("over {0}", Count(least));
    }

    public static Table Scores(Scores scores)
    {
        string[] headings =
        [
            Say("ahead"), Say("forecasts"), "WIS", Say("no-change WIS"), Say("error against no change"),
            TrustWording.Within(50), TrustWording.Within(95), Say("no change within 95 %"),
        ];
        IEnumerable<string[]> rows = scores.Summaries.Select(row => new[]
        {
            TrustWording.Ahead(row.Ahead),
            Count(row.Forecasts),
            Rounded(row.Wis, 3),
            Rounded(row.NoChangeWis, 3),
            TrustWording.Ratio(row.Wis, row.NoChangeWis),
            Percent(row.Coverage50),
            Percent(row.Coverage95),
            Percent(row.NoChangeCoverage95),
        });
        return new Table(headings, [.. rows]);
    }

    private static string HowItWent(FitResults fit) =>
        fit switch
        {
            { Filtered: false, Diagnostics.Converged: true } => Say("The fit converged"),
            { Filtered: false } => Say("The fit has NOT converged"),
            { Diagnostics.Converged: false } => Say("The filter COLLAPSED"),
            { Drifting.Count: > 0 } => Say("A filter followed the drift of {0}", string.Join(", ", fit.Drifting)),
            _ => Say("A filter followed the outbreak's luck"),
        };
}
