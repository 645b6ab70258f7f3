using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

/// <summary>
/// The cases of one period, on their way from a table to a report. The last day is null until the period is known, unless the
/// table gave it. The cases are those that are known, and the source is null for a period that a line list has no row for.
/// </summary>
internal sealed record PeriodCount(DateOnly First, DateOnly? Last, double Cases, bool IsComplete, DatedValue? Source)
{
    public int? Days => Last?.DayNumber + 1 - First.DayNumber;

    /// <summary>From one day and before another. Null sets no bound.</summary>
    public bool StartsWithin(DateOnly? from, DateOnly? until) => !(First < from) && !(First >= until);

    /// <summary>The same for all of its days.</summary>
    public bool LiesWithin(DateOnly? from, DateOnly? until) => !(First < from) && !(Last >= until);

    /// <summary>Null unless the table gave its last day.</summary>
    public Period? OwnPeriod
    {
        get
        {
            bool isMonth = First.Day == 1 && Last == Period.Month.LastDayFrom(First);
            return Days is { } days ? new Period(isMonth ? 0 : days) : null;
        }
    }
}
