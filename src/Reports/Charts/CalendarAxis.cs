using OxyPlot.Axes;

namespace ZikaCluster.Reports.Charts;

/// <summary>Days, with ticks on the calendar's own bounds: Mondays, the first of a month, or the start of a year.</summary>
internal sealed class CalendarAxis : LinearAxis
{
    private const double PixelsPerTick = 70;
    private const double DaysPerMonth = 30.4;

    private static readonly int[] DaySteps = [1, 2, 7, 14];
    private static readonly int[] MonthSteps = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1_200, 6_000, 12_000];

    private string _pattern = "";

    public static double DayOf(DateTime date) => (date - DateTime.MinValue).TotalDays;

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues
    )
    {
        double pixels = Math.Abs(Transform(ActualMaximum) - Transform(ActualMinimum));
        double leastGap = (ActualMaximum - ActualMinimum) * PixelsPerTick / pixels;
        int days = Array.Find(DaySteps, step => step >= leastGap);
        int months = MonthSteps.FirstOrDefault(step => step * DaysPerMonth >= leastGap, MonthSteps[^1]);
        _pattern = days > 0 ? "d MMM" : months < 12 ? "MMM yyyy" : "yyyy";

        // Ticks of single days have no room for the year.
        (int first, int last) = (DateOf(ActualMinimum).Year, DateOf(ActualMaximum - 1).Year);
        Title = days == 0 ? Say("date") : $"{Say("date")}, {first}{(last > first ? $"–{last}" : "")}";

        // Day 0 of this axis is a Monday.
        IEnumerable<double> ticks = days > 0
            ? Enumerable.Range(
                (int)(ActualMinimum / days), (int)((ActualMaximum - ActualMinimum) / days) + 2
            ).Select(n => 1.0 * n * days)
            : Months(months);
        majorLabelValues = majorTickValues = [.. ticks.Where(day => day >= ActualMinimum && day <= ActualMaximum)];
        minorTickValues = [];
    }

    protected override string FormatValueOverride(double x) => DateOf(x).ToString(_pattern, Current.Culture);

    private static DateTime DateOf(double day)
    {
        double lastDay = DayOf(DateTime.MaxValue) - 1;
        return DateTime.MinValue.AddDays(Math.Clamp(day, 0, lastDay));
    }

    private IEnumerable<double> Months(int step)
    {
        int last = (12 * DateOf(ActualMaximum).Year) + 11;
        for (int month = 12 * DateOf(ActualMinimum).Year / step * step; month <= last; month += step)
        {
            int year = Math.Max(1, month / 12);
            yield return DayOf(new DateTime(year, 1 + (month % 12), 1, 0, 0, 0, DateTimeKind.Unspecified));
        }
    }
}
