namespace ZikaCluster.Models.Tables;

/// <summary>Settles the order of day, month and year by all of a column's dates.</summary>
internal static class DateOrders
{
    /// <summary>
    /// The orders that read the most dates, and of them the plausible ones if there are any. The doubtful date is the index of
    /// the first on which they differ, or −1.
    /// </summary>
    public static (DateOrder[] Orders, int Doubtful) Best(IReadOnlyList<DateSpelling> spellings)
    {
        List<Reading> readings = [];
        foreach (DateOrder order in Enum.GetValues<DateOrder>().Reverse())
        {
            DateOnly?[] dates = [.. spellings.Select(spelling => spelling.AsSpeltOrIn(order))];
            int readable = dates.Count(date => date is not null);
            readings.Add(new Reading(order, dates, (readable, IsPlausible(dates))));
        }

        (int, bool) bestScore = readings.Max(reading => reading.Score);
        readings.RemoveAll(reading => reading.Score != bestScore);
        DateOnly?[] first = readings[0].Dates;
        int doubtful = Enumerable.Range(0, first.Length).FirstOrDefault(Differ, -1);
        return ([.. readings.Select(reading => reading.Order)], doubtful);

        bool Differ(int index) => readings.Exists(reading => reading.Dates[index] != first[index]);
    }

    // With two-digit years, taking the day for the year scatters the rows over decades.
    private static bool IsPlausible(DateOnly?[] dates)
    {
        int years = dates.DistinctBy(date => date?.Year).Count();
        int months = dates.DistinctBy(date => date?.Month).Count();
        int days = dates.DistinctBy(date => date?.Day).Count();
        bool hasFewerYearsThanDays = years <= Math.Max(1, days - 1);
        bool hasEveryMonth = months == 12;
        return hasFewerYearsThanDays || hasEveryMonth;
    }

    private sealed record Reading(DateOrder Order, DateOnly?[] Dates, (int Readable, bool IsPlausible) Score);
}
