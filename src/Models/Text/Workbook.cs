using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace ZikaCluster.Models.Text;

/// <summary>
/// Turns a workbook into text, which is how every file is sent and stored. Each sheet is a mark, its name, and a line of
/// CSV for each row.
/// </summary>
internal static class Workbook
{
    public const char SheetMark = '\f';
    private const long MostUnpacked = 25L * Limits.FileBytes;

    // How an .xlsx and an .xls file begin.
    private static ReadOnlySpan<byte> ZipSignature => [(byte)'P', (byte)'K', 3, 4];

    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static bool Is(ReadOnlySpan<byte> bytes) => bytes.StartsWith(ZipSignature) || bytes.StartsWith(CompoundFileSignature);

    /// <summary>Empty if there are errors.</summary>
    public static string AsText(string name, byte[] bytes, ProblemList problems)
    {
        try
        {
            if (UnpackedSize(bytes) <= MostUnpacked && Read(bytes) is { Length: <= Limits.FileBytes } text)
            {
                return text.ToString();
            }

            problems.Add(Place.StartOf(name), Findings.FileTooLarge());
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A damaged file makes the library throw exceptions of many kinds.
            problems.Add(Place.StartOf(name), Findings.UnreadableWorkbook());
        }

        return "";
    }

    private static long UnpackedSize(byte[] bytes)
    {
        using ZipArchive? archive = bytes[0] == 'P' ? new ZipArchive(new MemoryStream(bytes)) : null;
        return archive?.Entries.Sum(entry => entry.Length) ?? bytes.Length;
    }

    private static StringBuilder Read(byte[] bytes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        var text = new StringBuilder();
        do
        {
            text.Append(SheetMark).Append(Plain(reader.Name)).Append('\n');
            while (text.Length <= Limits.FileBytes && reader.Read())
            {
                IEnumerable<object?> values = Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue);
                text.AppendJoin(',', values.Select(Cell)).Append('\n');
            }
        } while (reader.NextResult());
        return text;
    }

    private static string Cell(object? value) =>
        value switch
        {
            null => "",
            DateTime date => Dates.Format(DateOnly.FromDateTime(date)),
            double number => NumberCell(number),
            _ => TextCell(Convert.ToString(value, CultureInfo.InvariantCulture)),
        };

    // A fourth decimal keeps 1.125 from being taken for thousands.
    private static string NumberCell(double number)
    {
        string text = Wording.Exact(number);
        return text is [.., '.', _, _, _] ? $"{text}0" : text;
    }

    private static string TextCell(string? text)
    {
        string escaped = Plain(text).Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }

    private static string Plain(string? text) =>
        string.Concat((text ?? "").Select(letter => char.IsControl(letter) ? ' ' : letter));
}
