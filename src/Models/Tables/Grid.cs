namespace ZikaCluster.Models.Tables;

/// <summary>The table within a sheet: its header, and the rows below it. Title rows are gone.</summary>
internal sealed record Grid(Sheet Sheet, Row Header, IReadOnlyList<Row> Body)
{
    private const int SampleCells = 200;

    public Place Place => Sheet.PlaceOf(Header);

    public IEnumerable<int> Columns => Enumerable.Range(0, Header.Cells.Length);

    public static bool IsTimeCell(string cell) => DateSpelling.Of(cell) is not null || EpiWeeks.IsLabel(cell);

    public static bool IsTimeOrNumber(string cell) => IsTimeCell(cell) || NumberColumn.IsNumber(cell);

    public IEnumerable<string> CellsOf(int column) => Body.Select(row => row[column]);

    public string[] HeadingsOf(IEnumerable<int> columns) => [.. columns.Select(column => Header[column])];

    /// <summary>Whether most of a column's filled cells pass a test.</summary>
    public bool Mostly(int column, Func<string, bool> test)
    {
        IEnumerable<string> filled = CellsOf(column).Where(cell => !NumberColumn.IsBlank(cell));
        string[] sample = [.. filled.Take(SampleCells)];
        return sample.Length > 0 && 2 * sample.Count(test) >= sample.Length;
    }

    /// <summary>The one column that a user names.</summary>
    public int Find(string name, Place use) =>
        ColumnsNamed(name) switch
        {
            [var column] => column,
            [] => throw new RefusalException(use, Findings.UnknownColumn(Sheet.File, name, Header.Filled)),
            _ => throw new RefusalException(Place, Findings.RepeatedColumn(name)),
        };

    /// <summary>Case and accents count only where they must.</summary>
    public int[] ColumnsNamed(string name)
    {
        int[] exact = [.. Columns.Where(column => Header[column] == name)];
        if (exact.Length > 0)
        {
            return exact;
        }

        string folded = Headings.Fold(name);
        return [.. Columns.Where(column => Headings.Fold(Header[column]) == folded)];
    }
}
