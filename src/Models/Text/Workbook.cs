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

    public static bool Is(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>Empty if there are errors.</summary>
    public static string AsText(string name, byte[] bytes, ProblemList problems)
    {
        try
        {
            if (UnpackedSize(bytes) <= MostUnpacked && Read(bytes) is { Length: <= Limits.FileBytes } text)
            {
                return text.ToString();
            }

            problems.Error(Place.StartOf(name), SourceFile.TooLarge);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A damaged file makes the library throw exceptions of many kinds.
            problems.Error(
                Place.StartOf(name),
                "this cannot be read as a workbook; save it again as .xlsx or .csv, with no password"
            );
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
                text.AppendJoin(',', Enumerable.Range(0, reader.FieldCount).Select(column => Cell(reader.GetValue(column))))
                    .Append('\n');
            }
        } while (reader.NextResult());
        return text;
    }

    private static string Cell(object? value) =>
        value switch
        {
            null => "",
            DateTime date => Dates.Format(DateOnly.FromDateTime(date)),

            // A fourth decimal keeps 1.125 from being taken for thousands.
            double number => Wording.Exact(number) is [.., '.', _, _, _] text ? $"{text}0" : Wording.Exact(number),
            _ =>
                $"\"{Plain(Convert.ToString(value, CultureInfo.InvariantCulture)).Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
        };

    private static string Plain(string? text) =>
        string.Concat((text ?? "").Select(letter => char.IsControl(letter) ? ' ' : letter));
}
