using System.Text;
using System.Text.Unicode;

namespace ZikaCluster.Models.Text;

/// <summary>Turns a file's bytes into text, however an editor or a spreadsheet saved it.</summary>
internal static class TextDecoder
{
    private const int WindowsWestern = 1252;

    public static SourceFile Decode(string name, byte[] bytes, ProblemList problems)
    {
        if (Workbook.Is(bytes))
        {
            return new SourceFile(name, Workbook.AsText(name, bytes, problems));
        }

        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, _, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(WindowsWestern) ?? Encoding.Latin1,
        };
        if (encoding.IsSingleByte)
        {
            problems.Add(Place.StartOf(name), Findings.NotUtf8());
        }

        return new SourceFile(name, Normalize(encoding.GetString(bytes)));
    }

    /// <summary>Drops the byte-order mark and the DOS end-of-file mark, and gives every line the same ending.</summary>
    public static string Normalize(string text)
    {
        string unmarked = text.TrimStart('\uFEFF').TrimEnd('\u001A');
        return unmarked.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }
}
