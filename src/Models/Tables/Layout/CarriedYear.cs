namespace ZikaCluster.Models.Tables;

/// <summary>Fills in a year that is written only where it changes.</summary>
internal sealed class CarriedYear(int yearColumn, int? partColumn, int inYear)
{
    private string _year = "";
    private string _part = "";

    /// <summary>Null unless the table has just one column of years.</summary>
    public static CarriedYear? In(Grid grid)
    {
        int[] years = grid.Headed(Headings.IsYear);
        int[] parts = grid.Headed(TimeHeadings.IsPartOfYear);
        if (years.Length != 1)
        {
            return null;
        }

        // Where months are written only where they change too, the weeks tell more.
        int[] weeks = grid.Headed(Headings.IsWeek);
        int? part = weeks.Concat(parts).Cast<int?>().FirstOrDefault();
        return new CarriedYear(years[0], part, weeks.Length > 0 ? Season.WeeksInYear : Season.MonthsInYear);
    }

    /// <summary>The row with its year; null if it needs none, or none can be told.</summary>
    public Row? Fill(IPassingRow passing)
    {
        string year = passing[yearColumn];
        string before = _part;
        _part = partColumn is { } column ? passing[column] : "";
        if (year.Length > 0 || passing.Keep() is not { HasSeveralFilled: true } row)
        {
            _year = year.Length > 0 ? year : _year;
            _part = _part.Length > 0 ? _part : before;
            return null;
        }

        // New Year with no new year written would put the rows after it a year early.
        int? step = NumberIn(_part) - NumberIn(before);
        _year = 2 * Math.Abs(step ?? 0) > inYear ? "" : _year;
        bool isOfAYear = partColumn is null ? !row.Filled.Any(Headings.IsTotal) : NumberIn(_part) is not null;
        if (!isOfAYear || Season.YearIn(_year) is null || yearColumn >= row.Cells.Length)
        {
            return null;
        }

        row.Cells[yearColumn] = _year;
        return row;
    }

    private static int? NumberIn(string cell)
    {
        int month = DateSpelling.MonthNamed(cell);
        return month > 0 ? month : EpiWeeks.Parse(TimeColumnFinder.Whole(cell))?.Week;
    }
}
