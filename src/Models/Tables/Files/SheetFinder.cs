using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace ZikaCluster.Models.Tables;

/// <summary>Finds the sheets in a file: itself, those of a workbook, or those that a gzip or a zip holds.</summary>
internal sealed class SheetFinder(string file, Encoding? encoding)
{
    private const int DeepestPacking = 2;

    private static readonly string[] TableExtensions = [".csv", ".tsv", ".xlsx", ".xls", ".gz"];

    public static Sheet[] InText(SourceFile file)
    {
        string text = TextDecoder.Normalize(file.Text);
        bool isWorkbook = text.StartsWith(Workbook.SheetMark);
        return isWorkbook ? Workbook.InText(file.Name, text) : [new TextSheet(file.Name, "", text)];
    }

    /// <summary>A zip may hold notes and pictures beside its tables.</summary>
    public static bool IsNamedAsTable(Sheet sheet) =>
        sheet is not TextSheet || TableExtensions.Contains(Path.GetExtension(sheet.Name), StringComparer.OrdinalIgnoreCase);

    public Sheet[] In(Func<Stream> open)
    {
        using (Stream stream = open())
        {
            if (stream.Length > Limits.TableBytes)
            {
                throw Refusal(Findings.TableTooLarge(isUnpacked: false));
            }
        }

        return [.. In(open, name: "", depth: 0)];
    }

    private IEnumerable<Sheet> In(Func<Stream> open, string name, int depth)
    {
        Packing packing = Streams.PackingOf(Streams.StartOf(open, length: 4));
        if (packing == Packing.None || depth > DeepestPacking)
        {
            return [new TextSheet(file, name, open, encoding)];
        }

        if (packing == Packing.Gzip)
        {
            return InGzip(open, name, depth);
        }

        open = depth == 0 ? open : InMemory(open);
        return packing == Packing.Zip ? InZip(open, name, depth) : Workbook.In(file, name, open);
    }

    private IEnumerable<Sheet> InGzip(Func<Stream> open, string name, int depth)
    {
        // Its last four bytes give its size, unless it is cut short. Unpacking alone tells which, and is quick.
        if (depth == 0 && StatedSize(open) > Limits.TableBytes)
        {
            using Stream unpacked = Unpack();
            unpacked.CopyTo(Stream.Null);
        }

        return In(Unpack, name, depth + 1);

        Stream Unpack() => new UnpackedStream(file, new GZipStream(open(), CompressionMode.Decompress));
    }

    private static uint StatedSize(Func<Stream> open)
    {
        using Stream stream = open();
        byte[] size = new byte[sizeof(uint)];
        stream.Position = Math.Max(0, stream.Length - size.Length);
        stream.ReadAtLeast(size, size.Length, throwOnEndOfStream: false);
        return BinaryPrimitives.ReadUInt32LittleEndian(size);
    }

    private IEnumerable<Sheet> InZip(Func<Stream> open, string name, int depth)
    {
        using ZipArchive archive = Guarded(() => new ZipArchive(open()));
        List<ZipArchiveEntry> entries = Guarded(() => archive.Entries.ToList());
        double size = entries.Sum(entry => (double)entry.Length);
        if (entries.Any(entry => entry.FullName is "[Content_Types].xml" or "mimetype"))
        {
            return size <= Limits.WorkbookBytes ? Workbook.In(file, name, open) : throw Refusal(Findings.WorkbookTooLarge());
        }

        if (size > Limits.TableBytes || entries.Count > Limits.PackedFiles)
        {
            throw Refusal(size > Limits.TableBytes ? Findings.TableTooLarge(isUnpacked: true) : Findings.TooManyPackedFiles());
        }

        if (entries.Any(entry => entry.IsEncrypted))
        {
            throw Refusal(Findings.DamagedArchive());
        }

        List<Sheet> sheets = [];
        foreach ((int index, ZipArchiveEntry entry) in entries.Index())
        {
            bool isHidden = entry.Name.StartsWith('.') || entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal);
            if (entry.Length > 0 && !isHidden)
            {
                Stream OpenEntry() => Guarded(() => Unpack(open, index));

                // What a zip holds may be packed once more, and no further.
                sheets.AddRange(In(OpenEntry, entry.FullName, depth + DeepestPacking));
            }
        }

        return sheets.Count > 0 ? sheets : throw Refusal(Findings.NoDataRows());
    }

    private UnpackedStream Unpack(Func<Stream> open, int index)
    {
        ZipArchiveEntry entry = new ZipArchive(open()).Entries[index];
        return new UnpackedStream(file, entry.Open(), entry);
    }

    // A zip or a workbook is read from its end, which a stream of unpacked bytes cannot give.
    private Func<Stream> InMemory(Func<Stream> open)
    {
        using Stream stream = open();
        var copy = new MemoryStream();
        byte[] block = new byte[1 << 16];
        for (int read = stream.Read(block); read > 0; read = stream.Read(block))
        {
            copy.Write(block, 0, copy.Length < Limits.WorkbookBytes ? read : throw Refusal(Findings.WorkbookTooLarge()));
        }

        return () => new MemoryStream(copy.GetBuffer(), 0, (int)copy.Length);
    }

    private T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw Refusal(Findings.DamagedArchive());
        }
    }

    private RefusalException Refusal(Finding finding) => new(Place.StartOf(file), finding);
}
