using System.Globalization;

namespace ZikaCluster.Models.Tables;

internal enum AcrossForm
{
    DateOrWeek,
    Month,
    Year,
}

/// <summary>
/// The heading of a column that holds one time's values. It has a number if it is a week or a month with no year.
/// </summary>
internal sealed record TimeHeading(int Column, AcrossForm Form, string Text, int? Number = null, int? Year = null)
{
    public int InYear => Form == AcrossForm.Month ? Season.MonthsInYear : Season.WeeksInYear;
}

/// <summary>Tells whether a row is a header whose times run across.</summary>
internal static class TimeHeadings
{
    private const int LeastAcross = 3;
    private const int LeastYears = 2;

    /// <summary>The time headings in the row at an index; empty if its times do not run across.</summary>
    public static TimeHeading[] In(int index, IReadOnlyList<Row> rows, TableOptions options)
    {
        Row row = rows[index];
        Row next = rows[index + 1];
        TimeHeading[] spelt = [.. row.Cells.Select(Spelt).OfType<TimeHeading>()];
        if (spelt.Length >= LeastAcross)
        {
            return IsOverValues(spelt, row, next) ? spelt : [];
        }

        int[] numeric = row.ColumnsWhere(NumberColumn.IsNumber);
        Row[] above = [.. rows.Take(index)];
        bool isUnderHeader = index > 0
            && numeric.Intersect(above[^1].ColumnsWhere(IsWords)).Count() > 1;
        if (numeric.Length < LeastYears || numeric[0] == 0 || isUnderHeader || above.Any(IsData))
        {
            return [];
        }

        bool namesAYear = options.Value is { } name && row.Cells.Contains(name.Text);
        if (numeric.All(column => Season.YearIn(row[column]) is not null))
        {
            bool hasPartsDown = row.Cells.Take(numeric[0]).Any(IsPartOfYear);
            bool isUpperLine = index + 2 < rows.Count && In(index + 1, rows, options).Length > 0;
            return hasPartsDown && !namesAYear && !isUpperLine ? [.. numeric.Select(YearAt)] : [];

            TimeHeading YearAt(int column) => new(column, AcrossForm.Year, row[column], Year: Season.YearIn(row[column]));
        }

        string[] words = [.. above.Append(row).SelectMany(line => line.Cells)];
        return Numbered(row, numeric, words);
    }

    public static bool IsPartOfYear(string heading) => Headings.IsWeek(heading) || Headings.IsMonth(heading);

    private static bool IsWords(string cell) => cell.Length > 0 && !NumberColumn.IsNumber(cell);

    private static bool IsData(Row row) => row.Filled.Any(IsValue);

    private static bool IsValue(string cell) => NumberColumn.IsNumber(cell) && Season.YearIn(cell) is null;

    private static TimeHeading? Spelt(string cell, int column)
    {
        if (Grid.IsTimeCell(cell))
        {
            int? number = EpiWeeks.IsLabel(cell) ? EpiWeeks.WeekWithoutYear(cell) : null;
            return new TimeHeading(column, AcrossForm.DateOrWeek, cell, number);
        }

        if (DateSpelling.MonthNamed(cell) is > 0 and var month)
        {
            return new TimeHeading(column, AcrossForm.Month, cell, month);
        }

        var spelling = DateSpelling.Of(cell, parts: 2);
        bool isNamedMonth = spelling is { MonthPlace: >= 0 } && spelling.AsMonth() is not null;
        return isNamedMonth ? new TimeHeading(column, AcrossForm.Month, cell) : null;
    }

    // A row of a line list may hold many dates too, but so does the next.
    private static bool IsOverValues(TimeHeading[] times, Row row, Row next)
    {
        string[] below = [.. times.Select(time => next[time.Column])];
        if (2 * times.Length > row.Filled.Count())
        {
            return !below.Any(Grid.IsTimeCell);
        }

        bool hasOtherNumbers = row.Filled.Count(Grid.IsTimeOrNumber) > times.Length;
        return !hasOtherNumbers && below.All(cell => NumberColumn.IsNumber(cell) && !Grid.IsTimeCell(cell));
    }

    private static int WholeOrZero(string cell) => int.TryParse(cell, CultureInfo.InvariantCulture, out int whole) ? whole : 0;

    private static bool Follows(int before, int after)
    {
        bool startsYear = after == 1 && before is 12 or 52 or 53;
        return after == before + 1 || startsYear;
    }

    // Bare numbers are weeks or months only if they count up, and some word about them says which.
    private static TimeHeading[] Numbered(Row row, int[] columns, string[] words)
    {
        int[] numbers = [.. columns.Select(column => WholeOrZero(row[column]))];
        bool countUp = numbers.Zip(numbers.Skip(1), Follows).All(follows => follows);
        bool areInYear = numbers.All(number => number is >= 1 and <= Season.WeeksInYear);
        bool areWeeks = words.Any(Headings.IsWeek) || numbers.Max() is 52 or 53;
        bool areMonths = !areWeeks && words.Any(Headings.IsMonth) && numbers.Max() <= Season.MonthsInYear;
        if (numbers.Length < LeastAcross || !countUp || !areInYear || !(areWeeks || areMonths))
        {
            return [];
        }

        return [.. columns.Zip(numbers, Heading)];

        TimeHeading Heading(int column, int number) =>
            areWeeks
                ? new(column, AcrossForm.DateOrWeek, $"W{number}", number)
                : new(column, AcrossForm.Month, $"{number}", number);
    }
}
