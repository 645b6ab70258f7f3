using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace ZikaCluster.Models.Text;

/// <summary>Turns a file's bytes into text, however an editor or a spreadsheet saved it.</summary>
internal static class TextDecoder
{
    static TextDecoder() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Western => Encoding.GetEncoding(1252);

    public static SourceFile Decode(string name, byte[] bytes)
    {
        Encoding encoding = Marked(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Western);
        return new SourceFile(
            name, Normalize(encoding.GetString(bytes))
        )
        { Remark = encoding.IsSingleByte ? Findings.NotUtf8() : null };
    }

    /// <summary>The encoding that a file's first bytes leave in no doubt, if there is one.</summary>
    public static Encoding? Marked(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, _, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    /// <summary>The bytes may end in the middle of a letter.</summary>
    public static bool StartsAsUtf8(ReadOnlySpan<byte> start)
    {
        char[] letters = new char[start.Length];
        OperationStatus status = Utf8.ToUtf16(start, letters, out _, out _, replaceInvalidSequences: false, isFinalBlock: false);
        return status != OperationStatus.InvalidData;
    }

    /// <summary>Null for a name that is not known. It also takes Python's and R's spellings, such as cp874 and latin-1.</summary>
    public static Encoding? Named(string name)
    {
        string plain = name.ToLowerInvariant().Replace('_', '-');
        try
        {
            bool isCodePage = plain.StartsWith("cp", StringComparison.Ordinal);
            return plain switch
            {
                _ when isCodePage && int.TryParse(plain[2..], CultureInfo.InvariantCulture, out int page) =>
                    Encoding.GetEncoding(page),
                "utf8" or "utf-8-sig" or "utf-8-bom" => Encoding.UTF8,
                "latin-1" => Encoding.Latin1,
                _ => Encoding.GetEncoding(plain),
            };
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Drops the byte-order mark and the DOS end-of-file mark, and gives every line the same ending.</summary>
    public static string Normalize(string text)
    {
        string unmarked = text.TrimStart('\uFEFF').TrimEnd('\u001A');
        return unmarked.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }
}
