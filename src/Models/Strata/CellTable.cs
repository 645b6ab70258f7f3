using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Strata;

/// <summary>The text of a file that <c>table(…)</c> names: a header, and the rows under it.</summary>
internal sealed record CellTable(string File, string Separator, Row Header, List<Row> Rows)
{
    private const int MostTitleRows = 20;

    private static readonly string[] Separators = [",", ";", "\t"];

    /// <summary>The wanted column's heading tells the separator and the header.</summary>
    public static CellTable Parse(SourceFile file, string column)
    {
        string text = TextDecoder.Normalize(file.Text).Replace('\u00A0', ' ');
        string separator = Array.Find(Separators, one => HeaderIn(RowsWith(one), column) is { HasSeveralFilled: true }) ?? ",";
        List<Row> rows = [.. RowsWith(separator)];
        Row? header = HeaderIn(rows, column) ?? rows.FirstOrDefault();
        List<Row> body = rows.FindAll(row => row.Line > header?.Line);
        if (header is null || body.Count == 0)
        {
            throw new RefusalException(Place.StartOf(file.Name), Findings.TableWithoutRows());
        }

        var table = new CellTable(file.Name, separator, header, body);
        int headings = header.Cells.Length;
        Row? uneven = body.Find(row => row.Cells.Skip(headings).Any(cell => cell.Length > 0));
        return uneven is null
            ? table
            : throw new RefusalException(table.PlaceOf(uneven), Findings.TableRowUneven(uneven.Cells.Length, headings));

        // A label may start with '#', so no row is taken for a comment.
        IEnumerable<Row> RowsWith(string candidate)
        {
            IEnumerable<IPassingRow> all = text.Length == 0 ? [] : new TextSheet(file.Name, "", text, candidate).Rows();
            return all.Select(row => row.Copy()).Where(row => row.Filled.Any());
        }
    }

    public Place PlaceOf(Row row) => new(File, row.Line, 1);

    public bool Has(string heading) => ColumnsNamed(Header, heading).Length > 0;

    public int Find(string heading, Place use) =>
        ColumnsNamed(Header, heading) switch
        {
            [var only] => only,
            [] => throw new RefusalException(use, Findings.UnknownColumn(File, heading, Header.Filled)),
            _ => throw new RefusalException(PlaceOf(Header), Findings.RepeatedColumn(heading)),
        };

    public string Filled(Row row, int column) =>
        row[column].Length > 0 ? row[column] : throw new RefusalException(PlaceOf(row), Findings.TableCellEmpty(Header[column]));

    // Titles may stand above it.
    private static Row? HeaderIn(IEnumerable<Row> rows, string column) =>
        rows.Take(MostTitleRows).FirstOrDefault(row => ColumnsNamed(row, column).Length > 0);

    private static int[] ColumnsNamed(Row header, string name)
    {
        int[] exact = header.ColumnsWhere(cell => cell == name);
        return exact.Length > 0 ? exact : header.ColumnsWhere(cell => Headings.FoldLabel(cell) == Headings.FoldLabel(name));
    }
}
