using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Models.Tables;

/// <summary>
/// Reads the tables that <c>series(…)</c> names, each once. With no scenario there is no start date, and a dated table
/// starts on its own first day.
/// </summary>
internal sealed class TimeTables(FileFinder findFile, TimeSettings? run, ProblemList problems)
{
    private readonly Dictionary<(string, string), TimeTable?> _read = [];

    /// <summary>An empty column name means the only column of values. Null if there are errors.</summary>
    public TimeTable? Find(string path, string column, Place use)
    {
        if (!_read.TryGetValue((path, column), out TimeTable? table))
        {
            try
            {
                table = Read(
                    findFile(path)
                        ?? throw new RefusalException(use, $"cannot find the table {Wording.Quote(path)}; check its path"),
                    column,
                    use
                );
            }
            catch (RefusalException refusal)
            {
                problems.Error(refusal.Place, refusal.Message);
            }

            _read[(path, column)] = table;
        }

        return table;
    }

    private TimeTable? Read(SourceFile file, string column, Place use)
    {
        if (file.Text.Length > Limits.FileBytes)
        {
            throw new RefusalException(Place.StartOf(file.Name), Documents.YamlReader.TooLarge);
        }

        (List<(int Line, string[] Cells)> rows, string separator) = Rows(file);
        int header = Math.Max(
            0,
            rows.FindIndex(row =>
                row.Cells.Count(cell => cell.Length > 0) > 1 && (column.Length == 0 || row.Cells.Contains(column))
            )
        );
        string[] names =
            rows.Count > 1
                ? rows[header].Cells
                : throw new RefusalException(Place.StartOf(file.Name), "the table needs a header and a row; add them");
        int time = Math.Max(0, Array.FindIndex(names, name => name.ToUpperInvariant() is "DATE" or "DAY"));
        int[] candidates =
        [
            .. Enumerable
                .Range(0, names.Length)
                .Where(i => i != time && names[i].Length > 0 && (column.Length == 0 || names[i] == column)),
        ];
        if (candidates is not [int values])
        {
            throw new RefusalException(
                use,
                candidates.Length == 0
                    ? $"{file.Name} has no column {Wording.Quote(column)}; {Wording.Suggest(column, names)}"
                    : $"{file.Name} has several columns that could be meant; name one of {Wording.List(candidates.Select(i => names[i]))}"
            );
        }

        int errorsBefore = problems.ErrorCount;
        DateOnly? origin = run is null ? rows.Min(row => Dates.Parse(row.Cells.ElementAtOrDefault(time) ?? "")) : run.Start;
        SortedDictionary<double, double> points = [];
        foreach ((int line, string[] cells) in rows.Skip(header + 1).TakeWhile(_ => !problems.IsFull))
        {
            var place = new Place(file.Name, line, 1);
            (string when, string value) = (cells.ElementAtOrDefault(time) ?? "", cells.ElementAtOrDefault(values) ?? "");
            double? day = Dates.Parse(when) is { } date
                ? date.DayNumber
                    - (
                        origin
                        ?? throw new RefusalException(use, $"{file.Name} has dates; add 'time: {{ start: … }}' to the scenario")
                    ).DayNumber
                : Number(when, separator);
            string? fault =
                cells.Skip(names.Length).Any(cell => cell.Length > 0)
                    ? "the row has more cells than the header; write numbers with a decimal point and no commas"
                : day is null
                    ? $"{Wording.Quote(when)} is neither a day number nor a date; write dates as year-month-day, such as 2026-01-31"
                : value is "" or "NA" ? null
                : Number(value, separator) is not { } number
                    ? $"{Wording.Quote(value)} is not a number that can be read only one way; write it like 1250 or 0.5"
                : points.TryAdd(day.Value, number) ? null
                : $"{Wording.Quote(when)} is given twice; keep one of its rows";
            if (fault is not null)
            {
                problems.Error(place, fault);
            }
            else if (value is "" or "NA")
            {
                problems.Warning(
                    use,
                    $"{file.Name} has rows with no {names[values]}, which are bridged by a straight line; write 0 if that is meant"
                );
            }
        }

        // Spreadsheets' serial dates, or a wrong year, would otherwise pass as a constant.
        if (run is not null && points.Count > 1 && (points.Keys.First() >= run.Days || points.Keys.Last() <= 0))
        {
            problems.Warning(
                use,
                $"all of {file.Name} lies outside the run, so one value holds throughout; check its times against 'time:'"
            );
        }

        return problems.ErrorCount > errorsBefore ? null
            : points.Count > 0 ? new TimeTable([.. points.Keys], [.. points.Values])
            : throw new RefusalException(use, $"{file.Name} has no values under {names[values]}; fill them in");
    }

    private static (List<(int Line, string[] Cells)> Rows, string Separator) Rows(SourceFile file)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            GetDelimiter = _ =>
                file.Text.Contains('\t') ? "\t"
                : file.Text.AsSpan().Count(';') >= file.Text.AsSpan().Count('\n') / 2.0 ? ";"
                : ",",
            DetectDelimiter = true,
            AllowComments = true,
            BadDataFound = null,
        };
        using var csv = new CsvParser(new StringReader(TextDecoder.Normalize(file.Text)), settings);
        List<(int, string[])> rows = [];
        while (csv.Read())
        {
            string[] cells = [.. csv.Record!.Select(cell => cell.Trim())];
            rows.AddRange(cells.Any(cell => cell.Length > 0) ? [(csv.RawRow, cells)] : []);
        }

        return (rows, csv.Delimiter);
    }

    // A comma is a decimal mark, and a point a thousands mark, where semicolons separate. 1,250 elsewhere, or 1.250 there, is refused.
    private static double? Number(string text, string separator)
    {
        char doubtful = separator == ";" ? '.' : ',';
        return
            !(text.Length > 4 && text[^4] == doubtful && text[0] != '0')
            && double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : null;
    }
}
