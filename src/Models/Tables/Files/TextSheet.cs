using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace ZikaCluster.Models.Tables;

/// <summary>Delimited text, read a row at a time.</summary>
internal sealed class TextSheet : Sheet
{
    private const int SampleLength = 1 << 18;
    private const int SampleRows = 200;
    private const int MostStrayNuls = 2;

    // A comma comes late, since it also marks decimals and thousands.
    private static readonly string[] Separators = ["\t", ";", "|", ","];

    private readonly Func<TextReader> _open;
    private string? _separator;

    public TextSheet(string file, string name, string text, string? separator = null)
        : base(file, name)
    {
        _open = () => new StringReader(text);
        _separator = separator;
    }

    /// <summary>Without an encoding, it is guessed.</summary>
    public TextSheet(string file, string name, Func<Stream> open, Encoding? stated)
        : base(file, name)
    {
        var encoding = new Lazy<Encoding>(() => EncodingOf(Streams.StartOf(open, SampleLength), stated));
        _open = () => new StreamReader(open(), encoding.Value, detectEncodingFromByteOrderMarks: false, SampleLength);
    }

    public override string Separator => _separator ??= ChooseSeparator();

    public override IEnumerable<IPassingRow> Rows()
    {
        string separator = Separator;
        using TextReader reader = _open();
        int line = 0;
        foreach (ParsedRow row in Parse(reader, separator))
        {
            if (row.IsOverSeveralLines && row.Copy().Cells.Any(HoldsRows))
            {
                throw Refusal(row.Line, Findings.RunawayQuote());
            }

            line = row.Line;
            yield return separator == " " ? row.Copy() : row;
        }

        if (line == 0)
        {
            throw Refusal(1, Findings.NoDataRows());
        }
    }

    private Encoding EncodingOf(byte[] start, Encoding? stated)
    {
        if ((TextDecoder.Marked(start) ?? stated) is { } known)
        {
            return known;
        }

        IsWestern = !TextDecoder.StartsAsUtf8(start);
        var fallback = new WesternFallback(onUse: () => IsWestern = true);
        return IsWestern ? TextDecoder.Western : Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, fallback);
    }

    // The one that gives the most rows of one width, or else spaces.
    private string ChooseSeparator()
    {
        using TextReader reader = _open();
        char[] letters = new char[SampleLength];
        string sample = new(letters, 0, reader.ReadBlock(letters));
        RefuseIfNotText(sample);
        string best = " ";
        int mostRows = 0;
        foreach (string candidate in Separators)
        {
            int rows = RowsOfOneWidth(sample, candidate);
            if (rows > mostRows)
            {
                (best, mostRows) = (candidate, rows);
            }
        }

        // The prose above a table of spaces may hold commas.
        string[] lines = [.. sample.Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries).Take(SampleRows)];
        string[] unparted = Array.FindAll(lines, line => best == " " || !line.Contains(best, StringComparison.Ordinal));
        if (2 * unparted.Count(IsJustADate) > lines.Length)
        {
            return ",";
        }

        return unparted.Count(IsSpacedData) > 2 * mostRows ? " " : best;
    }

    // As a line list of one column has. Three bare numbers could be a year, a week and a count.
    private static bool IsJustADate(string line)
    {
        string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (words is [var date, var time] && time.Contains(':'))
        {
            return DateSpelling.Of(date) is not null;
        }

        return !line.Contains(':') && DateSpelling.Of(line) is { MonthPlace: >= 0, YearPlace: 2 };
    }

    private static bool IsSpacedData(string line)
    {
        string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        int numbers = words.Count(Grid.IsTimeOrNumber);
        return numbers > 1 && 2 * numbers > words.Length && !line.StartsWith('#');
    }

    private void RefuseIfNotText(string sample)
    {
        int first = sample.IndexOf('\0');
        if (first < 0)
        {
            return;
        }

        bool hasOtherControls = sample.Any(letter => char.IsControl(letter) && letter is not ('\0' or '\t' or '\r' or '\n'));
        bool isStray = !hasOtherControls && sample.AsSpan().Count('\0') <= MostStrayNuls;
        int line = 1 + sample.AsSpan(0, first).Count('\n');
        throw isStray ? Refusal(line, Findings.NulInTable()) : Refusal(1, Findings.NotATable());
    }

    // Rows of one cell do not count.
    private int RowsOfOneWidth(string sample, string separator)
    {
        IEnumerable<Row?> rows = Parse(new StringReader(sample), separator)
            .Select(row => row.Keep());
        IEnumerable<int> widths = rows.OfType<Row>()
            .Take(SampleRows)
            .Select(row => row.Cells.Length);
        int most = 0;
        foreach ((int width, int count) in widths.CountBy(width => width))
        {
            most = width > 1 ? Math.Max(most, count) : most;
        }

        return most;
    }

    // A quote that is never closed swallows the rows after it.
    private bool HoldsRows(string cell)
    {
        IEnumerable<string> laterLines = cell.Split('\n', '\r').Skip(1);
        return laterLines.Any(line => line.Split(Separator).Count(Grid.IsTimeOrNumber) > 1);
    }

    private IEnumerable<ParsedRow> Parse(TextReader reader, string separator)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            BadDataFound = null,
            WhiteSpaceChars = separator == " " ? [] : [' '],
            IgnoreBlankLines = false,
            TrimOptions = separator is " " or "\t" ? TrimOptions.None : TrimOptions.Trim,
            BufferSize = 1 << 16,
        };
        using var bounded = new RowBoundedReader(reader);
        using var parser = new CsvParser(bounded, settings);
        var row = new ParsedRow(parser, dropsEmptyCells: separator == " ") { Line = 1 };
        for (; parser.Read(); row.Line = parser.RawRow + 1)
        {
            if (bounded.IsCutShort)
            {
                throw Refusal(row.Line, row.IsOverSeveralLines ? Findings.RunawayQuote() : Findings.RowTooLong());
            }

            if (parser.Count > Limits.TableColumns && row.Copy().Cells.Length > Limits.TableColumns)
            {
                throw Refusal(row.Line, Findings.TooManyCells(Limits.TableColumns));
            }

            bounded.BeginRow();
            yield return row;
        }
    }

    private sealed class ParsedRow(CsvParser parser, bool dropsEmptyCells) : IPassingRow
    {
        public int Line { get; set; }

        public bool IsOverSeveralLines => parser.RawRow > Line;

        public string this[int column] => column < parser.Count ? Trimmed(parser[column]) : "";

        public Row? Keep() => Copy().Keep();

        public Row Copy()
        {
            string[] cells = new string[parser.Count];
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = this[column];
            }

            string[] kept = dropsEmptyCells ? Array.FindAll(cells, cell => cell.Length > 0) : cells;
            return new Row(Line, kept, IsDelimited: !dropsEmptyCells);
        }

        // A DOS file may end in a mark of its own. Line ends are made as they are in the text that is stored.
        private string Trimmed(string cell)
        {
            string trimmed = cell.TrimEnd('\u001A').Trim();
            return IsOverSeveralLines ? TextDecoder.Normalize(trimmed) : trimmed;
        }
    }

    /// <summary>Ends the text where one row grows past the limit, before the parser holds all of it.</summary>
    private sealed class RowBoundedReader(TextReader inner) : TextReader
    {
        private int _sinceRowBegan;

        public bool IsCutShort => _sinceRowBegan > Limits.RowLength;

        public void BeginRow() => _sinceRowBegan = 0;

        public override int Read(char[] buffer, int index, int count)
        {
            int read = IsCutShort ? 0 : inner.Read(buffer, index, Math.Min(count, SampleLength));
            _sinceRowBegan += read;
            return read;
        }
    }
}
