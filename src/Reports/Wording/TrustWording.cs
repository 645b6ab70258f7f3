using static ZikaCluster.Reports.Formatting;

namespace ZikaCluster.Reports;

/// <summary>How far to trust a job's answer. For a forecast, that is how the method did on the past of the same counts.</summary>
internal static class TrustWording
{
    private const double TooFewWithin = 0.8;

    // With fewer past forecasts than this, a score is mostly luck.
    private const int FewestForecasts = 8;

    // A smaller gain over no change is too slight to call skill.
    private const double SkilfulRatio = 0.97;

    public static string Title => Say("How far to trust it");

    public static string Of(RunResults results)
    {
        string basis = results switch
        {
            { Fit: { Filtered: true } fit } when !FitByCell.Is(fit) => Verdict(fit),
            { Fit: not null } => Say(
                "The model was fitted to the counts. Real outbreaks change course, so trust the next weeks more than later ones."
            ),
            { IsEnsemble: true } => Say(
                "This rests on assumed values, and on no counts. The ranges cover the uncertainty that was stated, "
                    + "and leave out the model being wrong."
            ),
            _ => Say("This is one run with assumed values, so it shows no uncertainty."),
        };
        return results.Overview.Arms.Count > 1 ? $"{basis} {Say("What each action achieves is assumed, not measured.")}" : basis;
    }

    /// <summary>Null unless enough past forecasts were scored. The last row is for all horizons together.</summary>
    public static Table? Record(FitResults fit)
    {
        string[] headings = [Say("ahead"), Say("forecasts"), Say("error against no change"), Within(50), Within(95)];
        return Judged(fit).Length > 0
            ? new Table(headings, [.. fit.Record.Select(Cells)])
            : null;
    }

    public static string Ratio(double error, double ofNoChange) => ofNoChange > 0 ? Say("{0:0.00}", error / ofNoChange) : "";

    public static string Within(int percent) => Say("within {0} %", percent);

    /// <summary>The API words a horizon in English, as in "8 to 14 days".</summary>
    public static string Ahead(string horizon) => string.Join(' ', horizon.Split(' ').Select(Word));

    private static Skill[] Judged(FitResults fit) =>
        [.. fit.Record.SkipLast(1).TakeWhile(skill => skill.Forecasts >= FewestForecasts)];

    private static string Verdict(FitResults fit)
    {
        Skill[] judged = Judged(fit);
        if (judged.Length == 0)
        {
            return Say("Too few past forecasts line up with later counts to judge the method, so its skill here is not known.");
        }

        double within = fit.Record[^1].Coverage95;
        string narrow = Say("Its 95 % limits held only {0} of the counts, so they may be too narrow now too.", Percent(within));
        return within < TooFewWithin ? $"{Skill(judged)} {narrow}" : Skill(judged);
    }

    private static string Skill(Skill[] judged)
    {
        Skill[] skilful = [.. judged.TakeWhile(skill => skill.Wis < SkilfulRatio * skill.NoChangeWis)];
        if (skilful.Length == 0)
        {
            return Say(
                "Tried on the past of these counts, this method did little or no better {0} ahead than assuming no change, "
                    + "so trust it no more than that.",
                Ahead(judged[0].Ahead)
            );
        }

        double error = skilful.Sum(skill => skill.Wis * skill.Forecasts);
        double gain = 1 - (error / skilful.Sum(skill => skill.NoChangeWis * skill.Forecasts));
        return Say(
            "Tried on the past of these counts, this method beat assuming no change up to {0} ahead, with {1} less error. {2}",
            Ahead(skilful[^1].Ahead.Split(" to ")[^1]),
            Percent(gain),
            skilful.Length < judged.Length ? Say("Past that it has shown no skill.") : Say("It was not judged past that.")
        );
    }

    private static string[] Cells(Skill skill)
    {
        string ratio = Ratio(skill.Wis, skill.NoChangeWis);
        return [Ahead(skill.Ahead), Count(skill.Forecasts), ratio, Percent(skill.Coverage50), Percent(skill.Coverage95)];
    }
}
