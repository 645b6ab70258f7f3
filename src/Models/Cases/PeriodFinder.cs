using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

/// <summary>Works out how long a file's rows last, from their labels, their own ends, or the gaps between them.</summary>
internal sealed class PeriodFinder(IReadOnlyList<PeriodCount> rows, TimeKind kind)
{
    private readonly DateOnly[] _dates = [.. rows.Select(row => row.First).Distinct()];

    /// <summary>That of a week's or a month's label.</summary>
    public Period? Labelled =>
        kind switch
        {
            TimeKind.Week => Period.Week,
            TimeKind.Month => Period.Month,
            _ => null,
        };

    /// <summary>What the rows say of themselves.</summary>
    public Period? Stated
    {
        get
        {
            int[] lengths = [.. rows.Select(row => row.OwnPeriod?.Days).OfType<int>()];
            return Labelled ?? (lengths.Length > 0 ? new Period(Commonest.Of(lengths)) : null);
        }
    }

    public Period? FromGaps
    {
        get
        {
            int[] gaps = Gaps();
            if (gaps.Length == 0)
            {
                return null;
            }

            bool followsMonths = _dates.All(date => date.Day == 1) || EndMonths;
            bool hasMonthlyGap = gaps.Min() is >= 28 and <= 31;
            return followsMonths && hasMonthlyGap ? Period.Month : new Period(Commonest.Of(gaps));
        }
    }

    /// <summary>A period that the gaps show to be longer than a day, though some rows be missing.</summary>
    public Period? LongerThanDays
    {
        get
        {
            if (FromGaps == Period.Month)
            {
                return Period.Month;
            }

            bool areWeeksApart = Gaps().All(gap => gap % Period.Week.Days == 0);
            return _dates.Length > 1 && areWeeksApart ? Period.Week : null;
        }
    }

    public bool EndMonths => _dates.All(date => date.AddDays(1).Day == 1);

    private int[] Gaps()
    {
        int[] days = [.. _dates.Select(date => date.DayNumber)];
        return [.. days.Zip(days.Skip(1), (day, next) => next - day)];
    }
}
