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
        int exclusive = ended.Count(row => row.Last > row.First && starts.Contains(row.Last.Value));
        int inclusive = ended.Count(row => starts.Contains(row.Last!.Value.AddDays(1)) && !IsExclusive(row));
        bool areAllExclusive = exclusive > inclusive;
        return [.. rows.Select(Inclusive)];

        bool IsExclusive(PeriodCount row) => row.Last > row.First && starts.Contains(row.Last.Value);

        PeriodCount Inclusive(PeriodCount row, int index)
        {
            bool meetsNext = index + 1 < rows.Length && rows[index + 1].First == row.Last;
            return row.Last > row.First && (areAllExclusive || meetsNext) ? row with { Last = row.Last.Value.AddDays(-1) } : row;
        }
    }

    /// <summary>A line list has no row for a period with no case.</summary>
    public static PeriodCount[] WithZerosBetween(PeriodCount[] rows, Period period)
    {
        List<PeriodCount> all = [];
        foreach (PeriodCount row in rows)
        {
            while (all.Count > 0 && all[^1].Last!.Value.AddDays(1) is var next && period.LastDayFrom(next) < row.First)
            {
                all.Add(new PeriodCount(next, period.LastDayFrom(next), Cases: 0, IsComplete: true, Source: null));
            }

            all.Add(row);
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
            rows.Add(
                new PeriodCount(week.Key, Period.Week.LastDayFrom(week.Key), week.Sum(day => day.Cases), isComplete, source)
            );
        }

        return [.. rows];
    }
}
