using System.Globalization;
using System.Text.RegularExpressions;
using static ZikaCluster.Reports.Formatting;

namespace ZikaCluster.Reports;

/// <summary>How an arm differs from the baseline in a measure, as a sentence and as a table's cell.</summary>
internal sealed partial record Effect(RunResults Results, string Arm, string Measure, Statistics Difference, Statistics Percent)
{
    private const string TotalPrefix = "total_";

    // In percent: a change too small to speak of, and how far that in the peak must differ to be news.
    private const double Slight = 0.5;
    private const double NotableDifference = 15;

    private Statistics Before => Results.Measures.First(row => row.Name == Measure).Statistics;

    private string Expression => Results.Overview.Measures.First(one => one.Name == Measure).Expression;

    private bool IsOfDay => DayOfRun().IsMatch(Expression);

    /// <summary>True if no member differs from the baseline.</summary>
    public bool IsNil => Difference.Mean == 0 && Difference.Quantiles.All(quantile => quantile == 0);

    /// <summary>A percentage of a day's number means nothing, and one of a negative baseline points the wrong way.</summary>
    public bool HasPercent => double.IsFinite(Percent.Mean) && Before.Quantiles[0] > 0 && !IsOfDay;

    /// <summary>Each difference is followed by its percentage.</summary>
    public static IEnumerable<Effect> All(RunResults results) =>
        results.Effects.Chunk(2).Select(
            two => new Effect(results, two[0].Arm, two[0].Measure, two[0].Statistics, two[1].Statistics)
        );

    public string Sentence()
    {
        string change = Results.Overview.Stochastic ? OnAverage() : WithPeriod(ByMember()) + OnPeak();
        string text = $"{Term(Arm)}: {change}";
        string[] lasting = [.. Results.DetailsOf(Arm).Lasting.Except(Results.DetailsOf(Results.Baseline).Lasting)];
        IEnumerable<string> few = lasting.Select(CellFamily.NameOf).Distinct().Take(3);
        string names = Listed([.. few.Select(name => $"'{Term(name)}'")]);
        return lasting.Length > 0 && Difference.Mean != 0
            ? Say("{0}, with {1} still going when the run ends", text, names)
            : text;
    }

    public string Cell()
    {
        if (Results.Overview.Stochastic)
        {
            return Say("{0} on average", Signed(Difference.Mean, digits: 4));
        }

        string difference = Signed(Results.Median(Difference), digits: 4);
        return HasPercent ? $"{difference} ({Signed(ShortOfAll(Results.Median(Percent)), digits: 3)} %)" : difference;
    }

    [GeneratedRegex(@"^(peak|first)_day\((?>[^()]+|(?<open>\()|(?<-open>\)))*\)$")]
    private static partial Regex DayOfRun();

    [GeneratedRegex(@"^total\(\w+, today, today \+ (\d{1,4})\)$")]
    private static partial Regex TotalFromToday();

    // Rounding must not turn "nearly all" into "all".
    private static double ShortOfAll(double percent) =>
        Math.Abs(percent) is > 99 and < 100 ? Math.Truncate(10 * percent) / 10 : percent;

    private static string Percentage(double value)
    {
        int digits = value is > 99 and < 100 ? 3 : 2;
        return Rounded(Math.Abs(value) < 0.005 ? 0 : ShortOfAll(value), digits);
    }

    private static string Signed(double value, int digits) => (value > 0 ? "+" : "") + Rounded(value, digits);

    /// <summary>A total from the last count on says over which days it is, and how many that makes.</summary>
    private string WithPeriod(string change)
    {
        if (IsNil || Results.Fit is not { } fit || TotalFromToday().Match(Expression) is not { Success: true } match)
        {
            return change;
        }

        DateTime first = DateOf(fit.Fitted[^1].LastDate).AddDays(1);
        DateTime last = first.AddDays(int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) - 1);
        Statistics after = Results.Measures.First(row => row.Name == Measure && row.Arm == Arm).Statistics;
        string dates = Dates($"{first:yyyy-MM-dd}", $"{last:yyyy-MM-dd}");
        return Say("{0}: about {1} against {2}, from {3}", change, Typical(after), Typical(Before), dates);

        string Typical(Statistics statistics) => Count(Results.Median(statistics));
    }

    /// <summary>An arm may flatten an outbreak and prevent little, or the other way round. Empty if the two are alike.</summary>
    private string OnPeak()
    {
        string? measure = Answers.PeakMeasure(Results);
        Effect? peak = All(Results).FirstOrDefault(effect => effect.Arm == Arm && effect.Measure == measure);
        if (!HasPercent || peak is not { HasPercent: true })
        {
            return "";
        }

        double percent = Results.Median(peak.Percent);
        bool isNews = Math.Abs(percent) > NotableDifference && Math.Abs(percent - Results.Median(Percent)) > NotableDifference;
        if (!isNews)
        {
            return "";
        }

        string size = $"{Percentage(Math.Abs(percent))} %";
        return "; " + (percent < 0 ? Say("{0} lower peak", size) : Say("{0} higher peak", size));
    }

    private string ByMember()
    {
        bool inPercent = HasPercent;
        Statistics change = inPercent ? Percent : Difference;
        (_, double low, _, double median, _, double high) = Results.PointOf(day: 0, change);
        if (!double.IsFinite(median) || (change.Mean == 0 && low == 0 && high == 0))
        {
            return NoChange(isDefined: double.IsFinite(median));
        }

        if (inPercent && low < 0 && high > 0 && Math.Abs(median) < Slight)
        {
            return Say("little change in {0} (95 %: {1})", Term(Measure), Between($"{Signed(low, 2)} %", $"{Signed(high, 2)} %"));
        }

        bool falls = median < 0 || (median == 0 && change.Mean < 0);
        if (falls)
        {
            (low, median, high) = (-high, -median, -low);
        }

        string interval = Results.IsEnsemble ? $" (95 %: {Between(Size(low), Size(high))})" : "";
        return Change(Size(median) + (inPercent ? " %" : ""), falls) + interval;

        string Size(double value) => inPercent ? Percentage(value) : Rounded(value, 3);
    }

    // Under chance the median pair often died out in both arms, so the means say more.
    private string OnAverage()
    {
        (double before, double change) = (Before.Mean, Difference.Mean);
        if (change == 0 || !double.IsFinite(change))
        {
            return NoChange(isDefined: change == 0);
        }

        string size = before > 0 && !IsOfDay
            ? $"{Percentage(100 * Math.Abs(change) / before)} %"
            : Rounded(Math.Abs(change), 3);
        return Say("{0} on average ({1} against {2})", Change(size, change < 0), Rounded(before + change, 3), Rounded(before, 3));
    }

    private string NoChange(bool isDefined) =>
        isDefined ? Say("no change in {0}", Term(Measure)) : Say("the effect on {0} is undefined", Term(Measure));

    private string Change(string size, bool falls)
    {
        if (IsOfDay)
        {
            string name = Term(Measure);
            return falls ? Say("{0} is {1} days earlier", name, size) : Say("{0} is {1} days later", name, size);
        }

        if (ThingsCounted() is { } things)
        {
            return falls ? Say("{0} fewer {1}", size, Term(things)) : Say("{0} more {1}", size, Term(things));
        }

        return falls ? Say("{0} lower {1}", size, Term(Measure)) : Say("{0} higher {1}", size, Term(Measure));
    }

    /// <summary>Null unless the measure's name holds a plural, of which there can be fewer.</summary>
    private string? ThingsCounted()
    {
        if (Measure == "cases_to_come")
        {
            return "cases to come";
        }

        string name = CellFamily.NameOf(Measure);
        bool isPlural = name.EndsWith('s') || name.EndsWith("ed", StringComparison.Ordinal);
        return name.StartsWith(TotalPrefix, StringComparison.Ordinal) && isPlural ? Measure[TotalPrefix.Length..] : null;
    }
}
