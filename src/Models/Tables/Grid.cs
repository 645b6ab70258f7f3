namespace ZikaCluster.Models.Tables;

/// <summary>
/// A table's header, and the first of the rows that were chosen from it, by which its columns are judged. A turned table has its
/// times in its first column, its values in its second, and then its labels.
/// </summary>
internal sealed record Grid(Sheet Sheet, Row Header, IReadOnlyList<Row> Body, bool IsTurned = false)
{
    private const int SampleCells = 200;

    public Place Place => Sheet.PlaceOf(Header);

    public IEnumerable<int> Columns => Enumerable.Range(0, Header.Cells.Length);

    public static bool IsTimeCell(string cell) =>
        DateSpelling.Of(cell) is not null || EpiWeeks.IsLabel(cell) || DateRange.Of(cell) is not null;

    public static bool IsTimeOrNumber(string cell) => IsTimeCell(cell) || NumberColumn.IsNumber(cell);

    public IEnumerable<string> CellsOf(int column) => Body.Select(row => row[column]);

    public string[] HeadingsOf(IEnumerable<int> columns) => [.. columns.Select(column => Header[column])];

    /// <summary>The columns whose headings pass a test.</summary>
    public int[] Headed(Func<string, bool> test) => [.. Columns.Where(column => test(Header[column]))];

    /// <summary>A column with no heading goes by its number.</summary>
    public string NameOf(int column) => Header[column].Length > 0 ? Header[column] : $"{column + 1}";

    /// <summary>Whether most of a column's filled cells pass a test.</summary>
    public bool Mostly(int column, Func<string, bool> test)
    {
        IEnumerable<string> filled = CellsOf(column).Where(cell => !NumberColumn.IsBlank(cell));
        string[] sample = [.. filled.Take(SampleCells)];
        return sample.Length > 0 && 2 * sample.Count(test) >= sample.Length;
    }

    /// <summary>The one column that a user names.</summary>
    public int Find(ScalarNode name) =>
        ColumnsNamed(name.Text) switch
        {
            [var column] => column,
            [] => throw new RefusalException(name.Place, Findings.UnknownColumn(Sheet.File, name.Text, Header.Filled)),
            _ => throw new RefusalException(Place, Findings.RepeatedColumn(name.Text)),
        };

    public int[] ColumnsOf(RowFilter filter) => ColumnsNamed(filter.Column.Text);

    /// <summary>Case, accents and spaces count only where they must.</summary>
    public int[] ColumnsNamed(string name)
    {
        int[] exact = [.. Columns.Where(column => Header[column] == name)];
        if (exact.Length > 0)
        {
            return exact;
        }

        string folded = Headings.FoldLabel(name);
        return [.. Columns.Where(column => Headings.FoldLabel(NameOf(column)) == folded)];
    }
}
