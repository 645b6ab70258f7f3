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

    public bool HasSeveralFilled => Filled.Skip(1).Any();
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
            throw new RefusalException(Place.StartOf(file.Name), Findings.FileTooLarge());
        }

        string text = TextDecoder.Normalize(file.Text);
        if (text.StartsWith(Workbook.SheetMark))
        {
            string[] sheets = text[1..].Split(Workbook.SheetMark);
            return [.. sheets.Select(sheet => OfWorkbook(file.Name, sheet))];
        }

        if (text.Contains('\0'))
        {
            throw new RefusalException(Place.StartOf(file.Name), Findings.NotATable());
        }

        return [OfText(file.Name, text)];
    }

    public Place PlaceOf(Row row) => new(File, row.Line, 1);

    /// <summary>A text table has no name, and stands for any sheet.</summary>
    public bool AnswersTo(string name) => Name.Length == 0 || Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static Sheet OfWorkbook(string file, string text)
    {
        string[] nameAndRows = text.Split('\n', 2);
        string rows = nameAndRows.ElementAtOrDefault(1) ?? "";
        return new Sheet(file, nameAndRows[0], ",", [.. Split(file, rows, ",")]);
    }

    private static Sheet OfText(string file, string text)
    {
        string separator = ChooseSeparator(file, text);
        var sheet = new Sheet(file, "", separator, [.. Split(file, text, separator)]);
        if (sheet.Rows.FirstOrDefault(row => row.Cells.Any(sheet.HoldsRows)) is { } swollen)
        {
            throw new RefusalException(sheet.PlaceOf(swollen), Findings.RunawayQuote());
        }

        return sheet;
    }

    // The one that gives the most rows of one width, or else spaces.
    private static string ChooseSeparator(string file, string text)
    {
        string best = " ";
        int mostRows = 0;
        foreach (string candidate in Separators)
        {
            IEnumerable<Row> sample = Split(file, text, candidate).Take(SampleRows);
            foreach ((int width, int rows) in sample.CountBy(row => row.Cells.Length))
            {
                if (width > 1 && rows > mostRows)
                {
                    (best, mostRows) = (candidate, rows);
                }
            }
        }

        return best;
    }

    // A quote that is never closed swallows the rows after it.
    private bool HoldsRows(string cell)
    {
        IEnumerable<string> laterLines = cell.Split('\n').Skip(1);
        return laterLines.Any(line => line.Split(Separator).Count(Grid.IsTimeOrNumber) > 1);
    }

    private static bool IsComment(string first)
    {
        // Spreadsheets' errors, such as #REF!, start the same way.
        bool mayBeError = first is "#N/A" or [.., '!' or '#' or '?'];
        return first.StartsWith('#') && !mayBeError;
    }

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
            string[] cells = [.. csv.Record!.Select(cell => cell.Trim())];
            if (separator == " ")
            {
                cells = [.. cells.Where(cell => cell.Length > 0)];
            }

            if (cells.Length > MostColumns)
            {
                throw new RefusalException(new Place(file, line, 1), Findings.TooManyCells(MostColumns));
            }

            if (cells.Any(cell => cell.Length > 0) && !IsComment(cells[0]))
            {
                yield return new Row(line, cells);
            }
        }
    }
}
