using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Tables;

/// <summary>Finds the table within a sheet, below any title rows, and turns one whose times run across.</summary>
internal static partial class GridFinder
{
    private const int MostTitleRows = 50;
    private const int LeastAcross = 3;

    /// <summary>A table with no header has its columns named 1, 2 and so on.</summary>
    public static Grid Find(Sheet sheet)
    {
        sheet = sheet with { Rows = UnitLines.Without(sheet.Rows, MostTitleRows) };
        IReadOnlyList<Row> rows = sheet.Rows;
        int reach = Math.Clamp(rows.Count - 1, 0, MostTitleRows);
        int[] candidates = [.. Enumerable.Range(0, reach).Where(index => rows[index].HasSeveralFilled)];
        foreach (int index in candidates)
        {
            if (HasTimesAcross(rows[index]) && !rows[index + 1].Filled.Any(Grid.IsTimeCell))
            {
                return Turned(sheet, index);
            }
        }

        if (LikeliestHeader(rows, candidates) is not { } headerIndex)
        {
            return WithoutHeader(sheet);
        }

        // A header may be repeated on every page.
        Row header = rows[headerIndex];
        IEnumerable<Row> below = rows.Skip(headerIndex + 1);
        Row[] body = [.. below.Where(row => !row.Cells.SequenceEqual(header.Cells))];
        return new Grid(sheet, header, body);
    }

    public static bool MayHoldData(Row row) => row.HasSeveralFilled && row.Filled.Any(NumberColumn.IsNumber);

    private static int? LikeliestHeader(IReadOnlyList<Row> rows, int[] candidates)
    {
        int? best = null;
        int bestRank = 0;
        foreach (int index in candidates)
        {
            int rank = HeaderRank(rows[index], next: rows[index + 1]);
            if (rank > bestRank)
            {
                (best, bestRank) = (index, rank);
            }
        }

        return best;
    }

    // 0 for a row that cannot be the header. The likeliest names a time, and holds no number.
    private static int HeaderRank(Row row, Row next)
    {
        if (row.Filled.Any(Grid.IsTimeCell) || !next.Filled.Any(Grid.IsTimeOrNumber))
        {
            return 0;
        }

        int namesTime = row.Filled.Any(Headings.IsTime) ? 1 : 0;
        int hasOnlyWords = row.Filled.Any(NumberColumn.IsNumber) ? 0 : 1;
        return (2 * hasOnlyWords) + namesTime;
    }

    private static Grid WithoutHeader(Sheet sheet)
    {
        Row[] body = [.. sheet.Rows.SkipWhile(row => !MayHoldData(row))];
        if (body is not [var first, ..])
        {
            throw new RefusalException(Place.StartOf(sheet.File), Findings.NoDataRows());
        }

        string[] numbers = [.. first.Cells.Select((_, column) => $"{column + 1}")];
        return new Grid(sheet, new Row(first.Line, numbers), body);
    }

    private static bool HasTimesAcross(Row row)
    {
        int times = row.Filled.Count(Grid.IsTimeCell);
        return times >= LeastAcross && 2 * times > row.Filled.Count();
    }

    // Weeks as columns become rows.
    private static Grid Turned(Sheet sheet, int index)
    {
        Row header = sheet.Rows[index];
        IEnumerable<int> allColumns = Enumerable.Range(0, header.Cells.Length);
        int[] columns = [.. allColumns.Where(column => Grid.IsTimeCell(header[column]))];
        string? year = MissingYear(sheet, index, columns);
        List<Row> body = [];
        foreach (Row row in sheet.Rows.Skip(index + 1))
        {
            if (columns.All(column => row[column].Length == 0))
            {
                continue;
            }

            string label = $"row {string.Join(' ', row.Cells.Take(columns[0]))}";
            foreach (int column in columns)
            {
                string time = year is null ? header[column] : $"{year} {header[column]}";
                body.Add(new Row(row.Line, [time, row[column], label]));
            }
        }

        return new Grid(sheet, new Row(header.Line, ["period", "count", "row"]), body);
    }

    // The year of weeks that lack one may stand in a title. Null if none lacks it.
    private static string? MissingYear(Sheet sheet, int index, int[] columns)
    {
        Row header = sheet.Rows[index];
        WeekLabel?[] weeks = [.. columns.Select(column => EpiWeeks.Parse(header[column]))];
        if (!weeks.Any(week => week is { Year: null }))
        {
            return null;
        }

        HashSet<string> years = [];
        foreach (string title in sheet.Rows.Take(index).SelectMany(row => row.Cells))
        {
            years.UnionWith(Year().Matches(title).Select(match => match.Value));
        }

        if (years.Count != 1 || StartsAgain(weeks))
        {
            throw new RefusalException(sheet.PlaceOf(header), Findings.WeekColumnsWithoutYear());
        }

        return years.Single();
    }

    // Then the weeks are of more than one year.
    private static bool StartsAgain(WeekLabel?[] weeks)
    {
        for (int i = 1; i < weeks.Length; i++)
        {
            if (weeks[i]?.Week <= weeks[i - 1]?.Week)
            {
                return true;
            }
        }

        return false;
    }

    [GeneratedRegex(@"\b(19|20)[0-9]{2}\b")]
    private static partial Regex Year();
}
