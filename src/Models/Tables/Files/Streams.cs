using System.IO.Compression;
using System.IO.Hashing;

namespace ZikaCluster.Models.Tables;

internal enum Packing
{
    None,
    Gzip,

    /// <summary>An .xlsx workbook is one too.</summary>
    Zip,
    OldWorkbook,
}

internal static class Streams
{
    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static byte[] StartOf(Func<Stream> open, int length)
    {
        using Stream stream = open();
        byte[] start = new byte[length];
        return start[..stream.ReadAtLeast(start, length, throwOnEndOfStream: false)];
    }

    public static Packing PackingOf(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0x1F, 0x8B, ..] => Packing.Gzip,
            [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => Packing.Zip,
            _ => start.StartsWith(CompoundFileSignature) ? Packing.OldWorkbook : Packing.None,
        };
}

/// <summary>What a gzip or a zip holds. Reading it refuses the file if it is damaged, or once it passes the limit.</summary>
internal sealed class UnpackedStream(string file, Stream inner, ZipArchiveEntry? entry = null) : Stream
{
    private readonly Crc32 _checksum = new();
    private long _position;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => _position;
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        Interruption.Check();
        int read;
        try
        {
            read = inner.Read(buffer, offset, count);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Refusal(Findings.DamagedArchive());
        }

        // The library checks a gzip's sum, but not a zip's.
        _checksum.Append(buffer.AsSpan(offset, entry is null ? 0 : read));
        bool isAtEnd = read == 0 && count > 0;
        if (isAtEnd && entry is not null && entry.Crc32 != _checksum.GetCurrentHashAsUInt32())
        {
            throw Refusal(Findings.DamagedArchive());
        }

        _position += read;
        return _position <= Limits.TableBytes ? read : throw Refusal(Findings.TableTooLarge(isUnpacked: true));
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        entry?.Archive.Dispose();
        base.Dispose(disposing);
    }

    private RefusalException Refusal(Finding finding) => new(Place.StartOf(file), finding);
}
