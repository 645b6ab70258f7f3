using static ZikaCluster.Reports.Figures;

namespace ZikaCluster.Reports;

/// <summary>A forecast in words and tables: what is coming, and whether transmission is growing.</summary>
internal static class ForecastWording
{
    private const int MostPeriods = 16;
    private const int MostDays = 28;
    private const int PeriodsOfPlainFit = 4;
    private const int ShortestMonth = 28;

    private const double Probable = 0.7;
    private const double VeryProbable = 0.95;

    /// <summary>Whether the fit was made for its forecast, which then comes first.</summary>
    public static bool Leads(FitResults? fit) => fit is { Combined: true } or { Filtered: true } && !FitByCell.Is(fit);

    public static IEnumerable<string> Answers(RunResults results, FitResults fit)
    {
        CountRow next = fit.Forecast[0];
        string when = next.FirstDate == next.LastDate
            ? Say("on {0}", DatesOf(next))
            : Say("from {0}", DatesOf(next));
        string last = Count(fit.Fitted[^1].Count);
        yield return Say(
            "Expect about {0} {1} {2} (95 %: {3}).", At(0.5), Term(fit.Observes), when, Between(At(0.025), At(0.975))
        )
            + " " + (
                fit.Reported is [.., < 1] ? Say("The last count was {0} so far.", last) : Say("The last count was {0}.", last)
            );
        if (fit.Rt is { } rt && fit.Fitted.Any(row => row.Count > 0))
        {
            // rt is the growth in one step, as from people to mosquitoes, so it is not the cases that one case leads to.
            yield return Say(
                "{0}: rt is now {1} (95 %: {2}), and the chance that it is above 1 is {3}.",
                Direction(fit.ChanceOfGrowth),
                Rounded(results.Median(rt), 2),
                Between(Rounded(results.Quantile(rt, 0.025), 2), Rounded(results.Quantile(rt, 0.975), 2)),
                Chance(fit.ChanceOfGrowth)
            );
        }

        string At(double level) => Rounded(Math.Round(results.Quantile(next.Predicted, level)));
    }

    public static CountRow[] Shown(FitResults fit) =>
        [.. fit.Forecast.Take(DaysOf(fit.Forecast[0]) == 1 ? MostDays : Leads(fit) ? MostPeriods : PeriodsOfPlainFit)];

    /// <summary>Each coming period, and all of them together. Of days, the first week's, and then one in each week.</summary>
    public static Table Periods(RunResults results, FitResults fit)
    {
        if (FitByCell.Is(fit))
        {
            return FitByCell.Forecast(results, fit);
        }

        CountRow[] shown = Shown(fit);
        bool isDaily = DaysOf(shown[0]) == 1;
        IEnumerable<CountRow> listed = shown.Where((_, day) => !isDaily || day < 7 || day % 7 == 6);
        List<string[]> rows = [.. listed.Select(row => Row(DatesOf(row), level => results.Quantile(row.Predicted, level)))];
        if (shown.Length > 1 && shown[0].Samples.Count > 0)
        {
            IEnumerable<int> courses = Enumerable.Range(0, shown[0].Samples.Count);
            double[] totals = [.. courses.Select(course => shown.Sum(row => row.Samples[course])).Order()];
            string label = isDaily ? Say("all {0} days together", shown.Length) : Say("these {0} together", shown.Length);
            rows.Add(Row(label, level => totals[(int)(level * totals.Length)]));
        }

        return new Table(Headings(Say("forecast of {0}", Unit(fit.Observes, shown[0]))), rows);
    }

    public static string[] Headings(string first) => [first, Say("median"), Say("50 % limits"), Say("95 % limits")];

    public static string[] Row(string label, Func<double, double> quantile)
    {
        return [label, At(0.5), Between(At(0.25), At(0.75)), Between(At(0.025), At(0.975))];

        string At(double level) => Rounded(Math.Round(quantile(level)));
    }

    public static string DatesOf(CountRow row) => Dates(row.FirstDate, row.LastDate);

    public static double DaysOf(CountRow row) => (DateOf(row.LastDate) - DateOf(row.FirstDate)).TotalDays + 1;

    public static bool IsMonth(CountRow row) => DaysOf(row) is >= ShortestMonth and <= 31 && DateOf(row.FirstDate).Day == 1;

    public static string Unit(string counted, CountRow row) =>
        IsMonth(row) ? Say("{0} per month", Term(counted)) : PerPeriod(counted, DaysOf(row));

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
