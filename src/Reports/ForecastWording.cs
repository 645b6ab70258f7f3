using static ZikaCluster.Reports.Figures;

namespace ZikaCluster.Reports;

/// <summary>A forecast in words and tables: what is coming, whether transmission is growing, and how far to trust it.</summary>
internal static class ForecastWording
{
    private const int MostPeriods = 16;
    private const int MostDays = 28;
    private const double TooFewWithin = 0.8;

    // With fewer past forecasts than this, a score is mostly luck.
    private const int FewestForecasts = 8;

    // A smaller gain over no change is too slight to call skill.
    private const double SkilfulRatio = 0.97;

    private const double Probable = 0.7;
    private const double VeryProbable = 0.95;

    /// <summary>Whether the fit was made for its forecast, which then comes first.</summary>
    public static bool Leads(FitResults? fit) =>
        fit is { Combined: true } or { Filtered: true } && !FitByCell.Is(fit);

    public static IEnumerable<string> Answers(RunResults results, FitResults fit)
    {
        CountRow next = fit.Forecast[0];
        string limits = $"{Cases(results, next, 0.025)} to {Cases(results, next, 0.975)}";
        string when = next.FirstDate == next.LastDate ? "on" : "from";
        yield return $"Expect about {Cases(results, next, 0.5)} {fit.Observes} {when} {DatesOf(next)} (95 %: {limits}). "
            + $"The last count was {Count(fit.Fitted[^1].Count)}{(fit.Reported is [.., < 1] ? " so far" : "")}.";
        if (fit.Rt is { } rt && fit.Fitted.Any(row => row.Count > 0))
        {
            string band = $"{Rounded(results.Quantile(rt, 0.025), 2)} to {Rounded(results.Quantile(rt, 0.975), 2)}";
            yield return $"{Direction(fit.ChanceOfGrowth)}: rt is now {Rounded(results.Median(rt), 2)} (95 %: {band}), "
                + $"and the chance that it is above 1 is {Chance(fit.ChanceOfGrowth)}.";
        }
    }

    public static CountRow[] Shown(FitResults fit)
    {
        bool isDaily = fit.Forecast[0].FirstDate == fit.Forecast[0].LastDate;
        return [.. fit.Forecast.Take(isDaily ? MostDays : MostPeriods)];
    }

    /// <summary>Each coming period, and all of them together.</summary>
    public static Table Periods(RunResults results, FitResults fit)
    {
        CountRow[] shown = Shown(fit);
        List<string[]> rows = [];
        foreach (CountRow row in shown)
        {
            rows.Add(Row(DatesOf(row), level => results.Quantile(row.Predicted, level)));
        }

        if (shown.Length > 1 && shown[0].Samples.Count > 0)
        {
            IEnumerable<int> courses = Enumerable.Range(0, shown[0].Samples.Count);
            double[] totals = [.. courses.Select(course => shown.Sum(row => row.Samples[course])).Order()];
            rows.Add(Row($"these {shown.Length} together", level => totals[(int)(level * totals.Length)]));
        }

        return new Table([$"forecast of {fit.Observes}", "median", "50 % limits", "95 % limits"], rows);
    }

    public static string[] Row(string label, Func<double, double> quantile)
    {
        return [label, At(0.5), $"{At(0.25)} to {At(0.75)}", $"{At(0.025)} to {At(0.975)}"];

        string At(double level) => Rounded(Math.Round(quantile(level)));
    }

    public static string DatesOf(CountRow row) =>
        row.FirstDate == row.LastDate ? row.FirstDate : $"{row.FirstDate} to {row.LastDate}";

    /// <summary>How the same method has done on the past of the same counts. Empty unless it is a filter.</summary>
    public static IEnumerable<Section> Record(FitResults fit)
    {
        if (!fit.Filtered || FitByCell.Is(fit))
        {
            return [];
        }

        // The last row is for all horizons together.
        Skill[] byHorizon = [.. fit.Record.SkipLast(1)];
        Skill[] judged = [.. byHorizon.TakeWhile(skill => skill.Forecasts >= FewestForecasts)];
        string[] headings = ["ahead", "forecasts", "error against no change", "within 50 %", "within 95 %"];
        Table[] tables = judged.Length > 0 ? [new Table(headings, [.. fit.Record.Select(Cells)])] : [];
        string verdict = Verdict(judged);
        if (judged.Length > 0 && fit.Record[^1].Coverage95 is < TooFewWithin and var within)
        {
            verdict += $" Its 95 % limits held only {100 * within:0} % of the counts, so they may be too narrow now too.";
        }

        return [new Section("How far to trust it", [verdict], tables)];
    }

    private static string Verdict(Skill[] judged)
    {
        const string Tried = "Tried on the past of these counts, this method";
        if (judged.Length == 0)
        {
            return "Too few past forecasts line up with later counts to judge the method, so its skill here is not known.";
        }

        Skill[] skilful = [.. judged.TakeWhile(skill => skill.Wis < SkilfulRatio * skill.NoChangeWis)];
        if (skilful.Length == 0)
        {
            return $"{Tried} did no better {judged[0].Ahead} ahead than assuming no change, so trust it no more than that.";
        }

        double gain = 1 - (skilful.Sum(skill => skill.Wis) / skilful.Sum(skill => skill.NoChangeWis));
        string reach = skilful[^1].Ahead.Split(" to ")[^1];
        string beyond = skilful.Length < judged.Length ? "Past that it has shown no skill." : "It was not judged past that.";
        return $"{Tried} beat assuming no change up to {reach} ahead, with {100 * gain:0} % less error. {beyond}";
    }

    private static string[] Cells(Skill skill)
    {
        string ratio = skill.NoChangeWis > 0 ? $"{skill.Wis / skill.NoChangeWis:0.00}" : "";
        return [skill.Ahead, Count(skill.Forecasts), ratio, $"{100 * skill.Coverage50:0} %", $"{100 * skill.Coverage95:0} %"];
    }

    private static string Direction(double chanceOfGrowth) =>
        chanceOfGrowth switch
        {
            >= VeryProbable => "Transmission is very probably growing",
            >= Probable => "Transmission is probably growing",
            <= 1 - VeryProbable => "Transmission is very probably falling",
            <= 1 - Probable => "Transmission is probably falling",
            _ => "It is not clear whether transmission is growing",
        };

    // No number of draws makes it certain.
    private static string Chance(double chance) =>
        chance switch
        {
            < 0.01 => "under 1 %",
            > 0.99 => "over 99 %",
            _ => $"{100 * chance:0} %",
        };

    private static string Cases(RunResults results, CountRow row, double level) =>
        Rounded(Math.Round(results.Quantile(row.Predicted, level)));
}
