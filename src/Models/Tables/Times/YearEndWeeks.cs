namespace ZikaCluster.Models.Tables;

/// <summary>
/// Sees when the year beside a week is the calendar's, and not the week's own: 2016, January, week 52 is a week of 2015.
/// </summary>
internal sealed class YearEndWeeks(IEnumerable<string> labels, WeekSystem system)
{
    private readonly HashSet<WeekLabel?> _inTable = [.. labels.Distinct().Select(EpiWeeks.Parse)];

    /// <summary>Null unless the week is one of the year before or after the one that is written.</summary>
    public DateOnly? StartOf(WeekLabel? label, int? month)
    {
        if (label is not ({ } written, var week) || !IsAtNewYear(month, week))
        {
            return null;
        }

        int other = month == 1 ? written - 1 : written + 1;

        // Where both years' weeks reach into the month, the table's other weeks may tell.
        int neighbour = month == 1 ? week - 1 : week + 1;
        bool fitsAsWritten = StartIfInMonth(written) is not null && _inTable.Contains(new WeekLabel(written, neighbour));
        bool hasOtherNeighbour = _inTable.Contains(new WeekLabel(other, neighbour));
        return fitsAsWritten || (StartIfInMonth(written) is not null && !hasOtherNeighbour) ? null : StartIfInMonth(other);

        DateOnly? StartIfInMonth(int year)
        {
            DateOnly? first = EpiWeeks.FirstDay(DateSpelling.FullYear(year), week, system);
            return first?.Month == month || first?.AddDays(6).Month == month ? first : null;
        }
    }

    private static bool IsAtNewYear(int? month, int week) => (month, week) is (1, >= 52) or (12, 1);
}
