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

    /// <summary>Empty unless it is.</summary>
    public static TimeHeading[] In(int index, IReadOnlyList<Row> rows, TableOptions options)
    {
        Row row = rows[index];
        Row next = rows[index + 1];
        TimeHeading[] spelt = [.. row.Cells.Select(Spelt).OfType<TimeHeading>()];
        if (spelt.Length >= LeastAcross)
        {
            return IsOverValues(spelt, row, next) ? spelt : [];
        }

        int[] numeric = [.. Enumerable.Range(0, row.Cells.Length).Where(column => NumberColumn.IsNumber(row[column]))];
        bool isUnderHeader = index > 0 && numeric.Count(column => IsWords(rows[index - 1][column])) > 1;
        if (numeric.Length < LeastYears || numeric[0] == 0 || isUnderHeader || rows.Take(index).Any(IsData))
        {
            return [];
        }

        bool namesAYear = options.Value is { } name && row.Cells.Contains(name.Text);
        if (numeric.All(column => Season.YearIn(row[column]) is not null))
        {
            bool hasPartsDown = row.Cells.Take(numeric[0]).Any(IsPartOfYear);
            bool isUpperLine = index + 2 < rows.Count && In(index + 1, rows, options).Length > 0;
            return hasPartsDown && !namesAYear && !isUpperLine ? Years(row, numeric) : [];
        }

        return Numbered(row, numeric, [.. row.Cells, .. rows.Take(index).SelectMany(title => title.Cells)]);
    }

    public static bool IsPartOfYear(string heading) => Headings.IsWeek(heading) || Headings.IsMonth(heading);

    private static bool IsWords(string cell) => cell.Length > 0 && !NumberColumn.IsNumber(cell);

    private static bool IsData(Row row) => row.Filled.Any(cell => NumberColumn.IsNumber(cell) && Season.YearIn(cell) is null);

    private static TimeHeading? Spelt(string cell, int column)
    {
        if (Grid.IsTimeCell(cell))
        {
            int? number = EpiWeeks.IsLabel(cell) && EpiWeeks.Parse(cell) is { Year: null } label ? label.Week : null;
            return new TimeHeading(column, AcrossForm.DateOrWeek, cell, number);
        }

        if (DateSpelling.MonthNamed(cell) is > 0 and var month)
        {
            return new TimeHeading(column, AcrossForm.Month, cell, month);
        }

        bool isNamedMonth = DateSpelling.Of(cell, parts: 2) is { MonthPlace: >= 0 } spelling && spelling.AsMonth() is not null;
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

    private static TimeHeading[] Years(Row row, int[] columns) =>
        [.. columns.Select(column => new TimeHeading(column, AcrossForm.Year, row[column], Year: Season.YearIn(row[column])))];

    // Bare numbers are weeks or months only if they count up, and some word about them says which.
    private static TimeHeading[] Numbered(Row row, int[] columns, string[] words)
    {
        int[] numbers = [.. columns.Select(column => int.TryParse(row[column], CultureInfo.InvariantCulture, out int n) ? n : 0)];
        bool countUp = numbers.Zip(numbers.Skip(1)).All(pair => pair.Second == pair.First + 1 || pair is (12 or 52 or 53, 1));
        bool areWeeks = words.Any(Headings.IsWeek) || numbers.Max() is 52 or 53;
        bool areMonths = !areWeeks && words.Any(Headings.IsMonth) && numbers.Max() <= Season.MonthsInYear;
        if (numbers.Length < LeastAcross || !countUp || numbers.Min() < 1 || numbers.Max() > Season.WeeksInYear || !(areWeeks || areMonths))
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
