using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Tables;

/// <summary>The table within a sheet: its header, and the rows below it. Title rows are gone.</summary>
internal sealed partial record Grid(Sheet Sheet, Row Header, IReadOnlyList<Row> Body)
{
    private const int MostTitleRows = 50;
    private const int LeastAcross = 3;

    public Place Place => Sheet.PlaceOf(Header);

    public IEnumerable<int> Columns => Enumerable.Range(0, Header.Cells.Length);

    /// <summary>A table with no header has its columns named 1, 2 and so on.</summary>
    public static Grid Of(Sheet sheet)
    {
        sheet = sheet with { Rows = UnitLines.Without(sheet.Rows, MostTitleRows) };
        IReadOnlyList<Row> rows = sheet.Rows;
        int[] candidates =
        [
            .. Enumerable.Range(0, Math.Clamp(rows.Count - 1, 0, MostTitleRows)).Where(index => rows[index].Filled.Skip(1).Any()),
        ];
        foreach (int index in candidates.Where(index => HasTimesAcross(rows[index]) && !rows[index + 1].Filled.Any(IsTimeCell)))
        {
            return Turned(sheet, index);
        }

        IEnumerable<int> headers = candidates
            .Where(index =>
                !rows[index].Filled.Any(IsTimeCell)
                && rows[index + 1].Filled.Any(cell => IsTimeCell(cell) || NumberColumn.IsNumber(cell))
            )
            .Select(index =>
                (
                    Index: index,
                    HasNumber: rows[index].Filled.Any(NumberColumn.IsNumber),
                    HasTime: rows[index].Filled.Any(Headings.IsTime)
                )
            )
            .Where(row => row.HasTime || !row.HasNumber)
            .OrderBy(row => (row.HasNumber, !row.HasTime))
            .Select(row => row.Index);
        foreach (int index in headers)
        {
            return new Grid(
                sheet,
                rows[index],
                [.. rows.Skip(index + 1).Where(row => !row.Cells.SequenceEqual(rows[index].Cells))]
            );
        }

        Row[] body = [.. rows.SkipWhile(row => !row.Filled.Skip(1).Any() || !row.Filled.Any(NumberColumn.IsNumber))];
        return body.Length > 0
            ? new Grid(sheet, new Row(body[0].Line, [.. body[0].Cells.Select((_, column) => $"{column + 1}")]), body)
            : throw new RefusalException(
                Place.StartOf(sheet.File),
                "the table has no rows of a date and a number; give it a header, and such rows"
            );
    }

    public static bool IsTimeCell(string cell) => DateSpelling.Of(cell) is not null || EpiWeeks.IsLabel(cell);

    /// <summary>Whether most of a column's filled cells pass a test.</summary>
    public bool Mostly(int column, Func<string, bool> test)
    {
        string[] cells = [.. Body.Select(row => row[column]).Where(cell => !NumberColumn.IsBlank(cell)).Take(200)];
        return cells.Length > 0 && 2 * cells.Count(test) >= cells.Length;
    }

    /// <summary>The column that a user names. Case and accents count only where they must.</summary>
    public int Find(string name, Place use)
    {
        int[] exact = [.. Columns.Where(column => Header[column] == name)];
        return (
            exact.Length > 0 ? exact : [.. Columns.Where(column => Headings.Fold(Header[column]) == Headings.Fold(name))]
        ) switch
        {
            [var column] => column,
            [] => throw new RefusalException(
                use,
                $"{Sheet.File} has no column {Wording.Quote(name)}; {Wording.Suggest(name, Header.Filled.Select(Wording.Plain))}"
            ),
            _ => throw new RefusalException(Place, $"several columns are named {Wording.Quote(name)}; rename all but one"),
        };
    }

    public string Names(IEnumerable<int> columns) => Wording.List(columns.Select(column => Wording.Quote(Header[column])));

    private static bool HasTimesAcross(Row row) =>
        row.Filled.Count(IsTimeCell) is >= LeastAcross and var times && 2 * times > row.Filled.Count();

    // Weeks as columns become rows. Their year may stand in a title.
    private static Grid Turned(Sheet sheet, int index)
    {
        Row header = sheet.Rows[index];
        int[] columns = [.. Enumerable.Range(0, header.Cells.Length).Where(column => IsTimeCell(header[column]))];
        string[] years =
        [
            .. sheet
                .Rows.Take(index)
                .SelectMany(row => row.Cells)
                .SelectMany(cell => Year().Matches(cell))
                .Select(match => match.Value)
                .Distinct(),
        ];
        (int? Year, int Week)?[] weeks = [.. columns.Select(column => EpiWeeks.Parse(header[column]))];
        bool needsYear = weeks.Any(week => week is (null, _));
        if (needsYear && (years.Length != 1 || weeks.Zip(weeks.Skip(1)).Any(pair => pair.First?.Week >= pair.Second?.Week)))
        {
            throw new RefusalException(
                sheet.PlaceOf(header),
                "the weeks run across as columns, and their year is not clear; write them as 2016-W01, or give one row to each week"
            );
        }

        return new Grid(
            sheet,
            new Row(header.Line, ["period", "count", "row"]),
            [
                .. from row in sheet.Rows.Skip(index + 1)
                where columns.Any(column => row[column].Length > 0)
                from column in columns
                select new Row(
                    row.Line,
                    [
                        needsYear ? $"{years[0]} {header[column]}" : header[column],
                        row[column],
                        $"row {string.Join(' ', row.Cells.Take(columns[0]))}",
                    ]
                ),
            ]
        );
    }

    [GeneratedRegex(@"\b(19|20)[0-9]{2}\b")]
    private static partial Regex Year();
}
