using static ZikaCluster.Reports.Formatting;

namespace ZikaCluster.Reports;

/// <summary>A forecast in words and tables: what is coming, and whether transmission is growing.</summary>
internal static class ForecastWording
{
    private const int MostPeriods = 16;
    private const int MostDays = 28;
    private const int Week = 7;
    private const int PeriodsOfPlainFit = 4;
    private const int ShortestMonth = 28;

    private const double Probable = 0.7;
    private const double VeryProbable = 0.95;

    /// <summary>Whether the fit was made for its forecast, which then comes first.</summary>
    public static bool ComesFirst(FitResults? fit) => fit is { Combined: true } or { Filtered: true } && !FitByCell.Is(fit);

    public static IEnumerable<string> Answers(RunResults results, FitResults fit)
    {
        yield return NextPeriod(results, FitByCell.Is(fit) ? FitByCell.Highest(results, fit).First() : fit);
        if (fit.Rt is { } rt && fit.Fitted.Any(row => row.Count > 0))
        {
            // rt is the growth in one step, as from people to mosquitoes, so it is not the cases that one case leads to.
            string growth = Say(
                "{0}: the reproduction number rt is now {1} (95 %: {2}), and the chance that it is above 1 is {3}.",
                Direction(fit.ChanceOfGrowth),
                Rounded(results.Median(rt), 2),
                Between(Rounded(results.Quantile(rt, 0.025), 2), Rounded(results.Quantile(rt, 0.975), 2)),
                Chance(fit.ChanceOfGrowth)
            );
            yield return $"{growth} {Disagreement(results, fit)}".TrimEnd();
        }
    }

    public static CountRow[] Shown(FitResults fit)
    {
        int periods = ComesFirst(fit) ? MostPeriods : PeriodsOfPlainFit;
        bool isDaily = DaysOf(fit.Forecast[0]) == 1;
        return [.. fit.Forecast.Take(isDaily ? MostDays : periods)];
    }

    /// <summary>Each coming period, and all of them together. Of days, the first week's, and then each week's total.</summary>
    public static Table Periods(RunResults results, FitResults fit)
    {
        if (FitByCell.Is(fit))
        {
            return FitByCell.Forecast(results, fit);
        }

        CountRow[] shown = Shown(fit);
        bool isDaily = DaysOf(shown[0]) == 1;
        bool hasSamples = shown[0].Samples.Count > 0;
        int single = isDaily ? Week : shown.Length;
        List<string[]> rows = [.. shown.Take(single).Select(RowOf)];
        foreach (CountRow[] week in shown.Skip(single).Chunk(Week))
        {
            // Without samples, days cannot be added up, so the week's last stands for it.
            string dates = Dates(week[0].FirstDate, week[^1].LastDate);
            rows.Add(hasSamples ? Together(dates, week) : RowOf(week[^1]));
        }

        if (shown.Length > 1 && hasSamples)
        {
            string label = isDaily ? Say("all {0} days together", shown.Length) : Say("these {0} together", shown.Length);
            rows.Add(Together(label, shown));
        }

        if (ComesFirst(fit) && fit.Forecast.Count > shown.Length)
        {
            rows.Add([Say("{0} more, in forecast.csv", Count(fit.Forecast.Count - shown.Length)), "", "", ""]);
        }

        string unit = isDaily && hasSamples ? Term(fit.Observes) : Unit(fit.Observes, shown[0]);
        return new Table(Headings(Say("forecast of {0}", unit)), rows);

        string[] RowOf(CountRow row) => Row(DatesOf(row), level => results.Quantile(row.Predicted, level));
    }

    public static string[] Headings(string first) => [first, Say("median"), Say("50 % limits"), Say("95 % limits")];

    public static string[] Row(string label, Func<double, double> quantile)
    {
        string inner = Between(At(0.25), At(0.75));
        string outer = Between(At(0.025), At(0.975));
        return [label, At(0.5), inner, outer];

        string At(double level) => Rounded(Math.Round(quantile(level)));
    }

    public static string DatesOf(CountRow row) => Dates(row.FirstDate, row.LastDate);

    public static double DaysOf(CountRow row) => (DateOf(row.LastDate) - DateOf(row.FirstDate)).TotalDays + 1;

    public static bool IsMonth(CountRow row)
    {
        bool startsMonth = DateOf(row.FirstDate).Day == 1;
        return DaysOf(row) is >= ShortestMonth and <= 31 && startsMonth;
    }

    public static string Unit(string counted, CountRow row) =>
        IsMonth(row) ? Say("{0} per month", Term(counted)) : PerPeriod(counted, DaysOf(row));

    private static string[] Together(string label, CountRow[] periods)
    {
        double[] totals = new double[periods[0].Samples.Count];
        for (int path = 0; path < totals.Length; path++)
        {
            totals[path] = periods.Sum(row => row.Samples[path]);
        }

        Array.Sort(totals);
        return Row(label, level => totals[(int)(level * totals.Length)]);
    }

    /// <summary>Empty unless rt points one way, and a combined forecast does not.</summary>
    private static string Disagreement(RunResults results, FitResults fit)
    {
        double[] medians = [.. Shown(fit).Select(row => results.Median(row.Predicted))];
        if (!fit.Combined || medians.Length < 2)
        {
            return "";
        }

        int half = medians.Length / 2;
        double rise = medians[^half..].Sum() - medians[..half].Sum();
        return fit.ChanceOfGrowth switch
        {
            >= Probable when rise <= 0 =>
                Say("That is the model's view. The forecast also draws on how real outbreaks have gone, and does not rise."),
            <= 1 - Probable when rise > 0 =>
                Say("That is the model's view. The forecast also draws on how real outbreaks have gone, and does not fall."),
            _ => "",
        };
    }

    private static string NextPeriod(RunResults results, FitResults fit)
    {
        CountRow next = fit.Forecast[0];
        string when = next.FirstDate == next.LastDate
            ? Say("on {0}", DatesOf(next))
            : Say("from {0}", DatesOf(next));
        string limits = Between(At(0.025), At(0.975));
        string expected = FitByCell.Is(fit)
            ? Say("The highest forecast {0} is for {1}: about {2} (95 %: {3}).", when, next.Location, At(0.5), limits)
            : Say("Expect about {0} {1} {2} (95 %: {3}).", At(0.5), Term(fit.Observes), when, limits);
        return fit.Fitted.Count == 0 ? expected : $"{expected} {LastCount(fit)}";

        string At(double level) => Rounded(Math.Round(results.Quantile(next.Predicted, level)));
    }

    private static string LastCount(FitResults fit)
    {
        string last = Count(fit.Fitted[^1].Count);
        bool isIncomplete = fit.Reported is [.., < 1];
        return isIncomplete ? Say("The last count was {0} so far.", last) : Say("The last count was {0}.", last);
    }

    private static string Direction(double chanceOfGrowth) =>
        chanceOfGrowth switch
        {
            >= VeryProbable => Say("Transmission is very probably growing"),
            >= Probable => Say("Transmission is probably growing"),
            <= 1 - VeryProbable => Say("Transmission is very probably falling"),
            <= 1 - Probable => Say("Transmission is probably falling"),
            _ => Say("It is not clear whether transmission is growing"),
        };

    // No number of draws makes it certain.
    private static string Chance(double chance) =>
        chance switch
        {
            < 0.01 => Say("under 1 %"),
            > 0.99 => Say("over 99 %"),
            _ => Percent(chance),
        };
}
