using static ZikaCluster.Reports.Figures;

namespace ZikaCluster.Reports;

/// <summary>How an arm differs from the baseline in a measure, as a sentence and as a table's cell.</summary>
internal sealed record Effect(RunResults Results, string Arm, string Measure, Statistics Difference, Statistics Percent)
{
    private const string TotalPrefix = "total_";

    private Statistics Before => Results.Measures.First(row => row.Name == Measure).Statistics;

    /// <summary>Each difference is followed by its percentage.</summary>
    public static IEnumerable<Effect> All(RunResults results) =>
        results.Effects.Chunk(2).Select(
            two => new Effect(results, two[0].Arm, two[0].Measure, two[0].Statistics, two[1].Statistics)
        );

    public string Sentence()
    {
        string text = $"{Term(Arm)}: {(Results.Overview.Stochastic ? OnAverage() : ByMember())}";
        string[] lasting = [.. Results.DetailsOf(Arm).Lasting.Except(Results.DetailsOf(Results.Baseline).Lasting)];
        string names = Listed([.. lasting.Select(CellFamily.NameOf).Distinct().Take(3).Select(name => $"'{Term(name)}'")]);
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
        return double.IsFinite(Percent.Mean) ? $"{difference} ({Signed(Results.Median(Percent), digits: 3)} %)" : difference;
    }

    private static string Percentage(double value)
    {
        // Rounding must not turn "nearly all" into "all".
        if (value is > 99 and < 100)
        {
            return Rounded(Math.Floor(10 * value) / 10, 3);
        }

        return Rounded(Math.Abs(value) < 0.005 ? 0 : value, 2);
    }

    private static string Signed(double value, int digits) => (value > 0 ? "+" : "") + Rounded(value, digits);

    private string ByMember()
    {
        // A percentage of a negative baseline would point the wrong way.
        bool inPercent = double.IsFinite(Percent.Mean) && Before.Quantiles[0] > 0;
        Statistics change = inPercent ? Percent : Difference;
        (double low, double median, double high) =
            (Results.Quantile(change, 0.025), Results.Median(change), Results.Quantile(change, 0.975));
        if (!double.IsFinite(median) || (change.Mean == 0 && low == 0 && high == 0))
        {
            return NoChange(isDefined: double.IsFinite(median));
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

        string size = before > 0
            ? $"{Percentage(100 * Math.Abs(change) / before)} %"
            : Rounded(Math.Abs(change), 3);
        return Say("{0} on average ({1} against {2})", Change(size, change < 0), Rounded(before + change, 3), Rounded(before, 3));
    }

    private string NoChange(bool isDefined) =>
        isDefined ? Say("no change in {0}", Term(Measure)) : Say("the effect on {0} is undefined", Term(Measure));

    private string Change(string size, bool falls)
    {
        string? things = Measure == "cases_to_come" ? "cases to come" : null;
        things ??= Measure.StartsWith(TotalPrefix, StringComparison.Ordinal) ? Measure[TotalPrefix.Length..] : null;
        if (things is not null)
        {
            return falls ? Say("{0} fewer {1}", size, Term(things)) : Say("{0} more {1}", size, Term(things));
        }

        return falls ? Say("{0} lower {1}", size, Term(Measure)) : Say("{0} higher {1}", size, Term(Measure));
    }
}
