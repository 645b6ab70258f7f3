using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace ZikaCluster.Models.Tables;

/// <summary>
/// Reads .xlsx and .xls files. A small one is sent and stored as text, in which each sheet is a mark, its name, and a line of
/// CSV for each row.
/// </summary>
internal static class Workbook
{
    public const char SheetMark = '\f';

    /// <summary>One that lies in a zip has its name there before each sheet's, or in place of its only sheet's.</summary>
    public static IEnumerable<Sheet> In(string file, string nameInZip, Func<Stream> open)
    {
        List<string> names = [];
        using (IExcelDataReader reader = Open(file, open))
        {
            do
            {
                names.Add(Plain(Guarded(file, () => reader.Name)));
            } while (names.Count < Limits.PackedFiles && Guarded(file, reader.NextResult));
        }

        return names.Select((name, index) => new WorkbookSheet(file, FullName(name), open, index));

        string FullName(string name) =>
            (nameInZip, names.Count) switch
            {
                ("", _) => name,
                (_, 1) => nameInZip,
                _ => $"{nameInZip}/{name}",
            };
    }

    public static Sheet[] InText(string file, string text)
    {
        List<Sheet> sheets = [];
        foreach (string sheet in text[1..].Split(SheetMark))
        {
            string[] nameAndRows = sheet.Split('\n', 2);
            string rows = nameAndRows.ElementAtOrDefault(1) ?? "";
            sheets.Add(new TextSheet(file, nameAndRows[0], rows, separator: ","));
        }

        return [.. sheets];
    }

    /// <summary>Null if they are not all a workbook's, or would be over the limit for a file.</summary>
    public static string? AsText(IEnumerable<Sheet> sheets)
    {
        var text = new StringBuilder();
        foreach (Sheet sheet in sheets)
        {
            if (sheet is not WorkbookSheet)
            {
                return null;
            }

            text.Append(SheetMark).Append(sheet.Name).Append('\n');
            foreach (Row row in sheet.Rows().Cast<Row>())
            {
                if (text.AppendJoin(',', row.Cells.Select(Quoted)).Append('\n').Length > Limits.FileBytes)
                {
                    return null;
                }
            }
        }

        return text.ToString();
    }

    private static string Quoted(string cell) => $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static IExcelDataReader Open(string file, Func<Stream> open)
    {
        // Asked for first, since that registers the code pages which the settings' constructor needs.
        Encoding western = TextDecoder.Western;
        var settings = new ExcelReaderConfiguration { FallbackEncoding = western };
        return Guarded(file, () => ExcelReaderFactory.CreateReader(open(), settings));
    }

    // A damaged file makes the library throw exceptions of many kinds.
    private static T Guarded<T>(string file, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is not RefusalException)
        {
            throw new RefusalException(Place.StartOf(file), Findings.UnreadableWorkbook());
        }
    }

    private static string Cell(object? value) =>
        value switch
        {
            null => "",
            DateTime date => Dates.Format(DateOnly.FromDateTime(date)),
            double number => NumberCell(number),
            _ => Plain(Convert.ToString(value, CultureInfo.InvariantCulture)).Trim(),
        };

    // A fourth decimal keeps 1.125 from being taken for thousands.
    private static string NumberCell(double number)
    {
        string text = Wording.Exact(number);
        return text is [.., '.', _, _, _] ? $"{text}0" : text;
    }

    private static string Plain(string? text) =>
        Wording.WithoutControls(text ?? "");

    private sealed class WorkbookSheet(string file, string name, Func<Stream> open, int index) : Sheet(file, name)
    {
        public override IEnumerable<IPassingRow> Rows()
        {
            using IExcelDataReader reader = Open(File, open);
            for (int passed = 0; passed < index; passed++)
            {
                Guarded(File, reader.NextResult);
            }

            for (int line = 1; Guarded(File, reader.Read); line++)
            {
                yield return new Row(line, Guarded(File, () => CellsOf(reader)));
            }
        }

        // A style on a far column makes every row that wide.
        private static string[] CellsOf(IExcelDataReader reader)
        {
            int width = Math.Min(reader.FieldCount, Limits.TableColumns);
            return [.. Enumerable.Range(0, width).Select(reader.GetValue).Select(Cell)];
        }
    }
}
