using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace ZikaCluster.Engine;

/// <summary>Writes plain values as they lie in memory, for work in progress that only the same release reads back.</summary>
internal sealed class ByteWriter
{
    private readonly ArrayBufferWriter<byte> _bytes = new();

    public ReadOnlyMemory<byte> Written => _bytes.WrittenMemory;

    /// <summary>Grows once for a large write to come, with a little over for what follows it.</summary>
    public void Reserve(long bytes) => _bytes.GetSpan(checked((int)(bytes + 4096)));

    public void Write<T>(T value)
        where T : unmanaged => Write(new ReadOnlySpan<T>(in value));

    public void Write<T>(ReadOnlySpan<T> values)
        where T : unmanaged => _bytes.Write(MemoryMarshal.AsBytes(values));

    public void WriteCounted<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        Write(values.Length);
        Write(values);
    }

    public void WriteText(string text) => WriteCounted<byte>(Encoding.UTF8.GetBytes(text));
}

/// <summary>Reads what a <see cref="ByteWriter"/> wrote, without copying it.</summary>
internal ref struct ByteReader(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> _rest = bytes;

    public T Read<T>()
        where T : unmanaged => Read<T>(1)[0];

    public ReadOnlySpan<T> Read<T>(int count)
        where T : unmanaged
    {
        ReadOnlySpan<byte> taken = _rest[..(count * Unsafe.SizeOf<T>())];
        _rest = _rest[taken.Length..];
        return MemoryMarshal.Cast<byte, T>(taken);
    }

    public ReadOnlySpan<T> ReadCounted<T>()
        where T : unmanaged => Read<T>(Read<int>());

    public string ReadText() => Encoding.UTF8.GetString(ReadCounted<byte>());
}
