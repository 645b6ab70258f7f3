using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

/// <summary>The steps that change which days rows cover.</summary>
internal static class PeriodCounts
{
    /// <summary>Rows may end on the day on which the next starts. If most do, so does the last.</summary>
    public static PeriodCount[] WithInclusiveEnds(PeriodCount[] rows)
    {
        HashSet<DateOnly> starts = [.. rows.Select(row => row.First)];
        PeriodCount[] ended = Array.FindAll(rows, row => row.Last is not null);
        int exclusive = ended.Count(IsExclusive);
        int inclusive = ended.Count(row => StartsDayAfter(row) && !IsExclusive(row));
        bool areAllExclusive = exclusive > inclusive;
        return [.. rows.Select(Inclusive)];

        bool IsExclusive(PeriodCount row) => row.Last > row.First && starts.Contains(row.Last.Value);

        bool StartsDayAfter(PeriodCount row) => starts.Contains(row.Last!.Value.AddDays(1));

        PeriodCount Inclusive(PeriodCount row, int index)
        {
            bool meetsNext = index + 1 < rows.Length && rows[index + 1].First == row.Last;
            bool endsADayLate = row.Last > row.First && (areAllExclusive || meetsNext);
            return endsADayLate ? row with { Last = row.Last?.AddDays(-1) } : row;
        }
    }

    /// <summary>A line list has no row for a period with no case.</summary>
    public static PeriodCount[] WithZerosBetween(PeriodCount[] rows, Period period)
    {
        List<PeriodCount> all = [];
        DateOnly? next = null;
        foreach (PeriodCount row in rows)
        {
            while (next is { } first && period.LastDayFrom(first) < row.First)
            {
                DateOnly last = period.LastDayFrom(first);
                all.Add(new PeriodCount(first, last, Cases: 0, IsComplete: true, Source: null));
                next = last.AddDays(1);
            }

            all.Add(row);
            next = row.Last!.Value.AddDays(1);
        }

        return [.. all];
    }

    /// <summary>Days, added up. A week is complete if it has all seven.</summary>
    public static PeriodCount[] ByWeek(PeriodCount[] days, WeekSystem weeks)
    {
        List<PeriodCount> rows = [];
        foreach (IGrouping<DateOnly, PeriodCount> week in days.GroupBy(day => EpiWeeks.StartOfWeek(day.First, weeks)))
        {
            bool isComplete = week.Count(day => day.IsComplete) == Period.Week.Days;
            DatedValue? source = week.Select(day => day.Source).FirstOrDefault(row => row is not null);
            double cases = week.Sum(day => day.Cases);
            rows.Add(new PeriodCount(week.Key, Period.Week.LastDayFrom(week.Key), cases, isComplete, source));
        }

        return [.. rows];
    }
}
