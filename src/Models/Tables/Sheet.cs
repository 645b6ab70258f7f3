using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace ZikaCluster.Models.Tables;

/// <summary>A line's cells, trimmed. Those past its end are empty.</summary>
internal sealed record Row(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public IEnumerable<string> Filled => Cells.Where(cell => cell.Length > 0);
}

/// <summary>The rows of a text table, or of one sheet of a workbook, without the blank ones.</summary>
internal sealed record Sheet(string File, string Name, string Separator, IReadOnlyList<Row> Rows)
{
    private const int SampleRows = 200;
    private const int MostColumns = 5_000;

    // A comma comes late, since it also marks decimals and thousands.
    private static readonly string[] Separators = ["\t", ";", "|", ","];

    public static Sheet[] AllOf(SourceFile file)
    {
        if (Encoding.UTF8.GetByteCount(file.Text) > Limits.FileBytes)
        {
            throw new RefusalException(Place.StartOf(file.Name), SourceFile.TooLarge);
        }

        string text = TextDecoder.Normalize(file.Text);
        if (text.StartsWith(Workbook.SheetMark))
        {
            return
            [
                .. text[1..]
                    .Split(Workbook.SheetMark)
                    .Select(part => part.Split('\n', 2))
                    .Select(part => new Sheet(
                        file.Name,
                        part[0],
                        ",",
                        [.. Split(file.Name, part.ElementAtOrDefault(1) ?? "", ",")]
                    )),
            ];
        }

        if (text.Contains('\0'))
        {
            throw new RefusalException(
                Place.StartOf(file.Name),
                "this is not a text table or a workbook; save it as .csv or .xlsx"
            );
        }

        string separator = Separators.MaxBy(Regularity) is { } best && Regularity(best) > 0 ? best : " ";
        Row[] rows = [.. Split(file.Name, text, separator)];

        // A quote that is never closed would swallow the rows after it.
        return rows.FirstOrDefault(row => row.Cells.Any(cell => cell.Split('\n').Skip(1).Any(LooksLikeRow))) is { } swollen
            ? throw new RefusalException(
                new Place(file.Name, swollen.Line, 1),
                "a quote on this line runs on over the next rows; close it, or remove it"
            )
            : [new Sheet(file.Name, "", separator, rows)];

        bool LooksLikeRow(string line) =>
            line.Split(separator).Count(cell => Grid.IsTimeCell(cell) || NumberColumn.IsNumber(cell)) > 1;

        int Regularity(string candidate) =>
            Split(file.Name, text, candidate)
                .Take(SampleRows)
                .Where(row => row.Cells.Length > 1)
                .CountBy(row => row.Cells.Length)
                .Select(width => width.Value)
                .DefaultIfEmpty()
                .Max();
    }

    public Place PlaceOf(Row row) => new(File, row.Line, 1);

    // Spreadsheets' errors, such as #REF!, start the same way.
    private static bool IsComment(string first) => first is ['#', .., not ('!' or '#' or '?')] and not "#N/A";

    private static IEnumerable<Row> Split(string file, string text, string separator)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            BadDataFound = null,
            WhiteSpaceChars = separator == " " ? [] : [' '],
            IgnoreBlankLines = false,
            TrimOptions = separator is " " or "\t" ? TrimOptions.None : TrimOptions.Trim,
        };
        using var csv = new CsvParser(new StringReader(text), settings);
        for (int line = 1; csv.Read(); line = csv.RawRow + 1)
        {
            string[] cells = [.. csv.Record!.Select(cell => cell.Trim()).Where(cell => separator != " " || cell.Length > 0)];
            if (cells.Length > MostColumns)
            {
                throw new RefusalException(
                    new Place(file, line, 1),
                    $"the row has over {Wording.Count(MostColumns)} cells, the limit; remove the columns that are not needed"
                );
            }

            if (cells.Any(cell => cell.Length > 0) && !IsComment(cells[0]))
            {
                yield return new Row(line, cells);
            }
        }
    }
}
