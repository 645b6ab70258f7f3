using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace ZikaCluster.Engine;

/// <summary>Writes plain values as they lie in memory, for work in progress that only the same release reads back.</summary>
internal sealed class ByteWriter
{
    private const int Spare = 4096;
    private const int LargestDoubling = 1 << 24;

    private byte[] _bytes = new byte[256];
    private int _length;

    public ReadOnlyMemory<byte> Written => _bytes.AsMemory(0, _length);

    /// <summary>Grows once for a large write to come, with a little over for what follows it.</summary>
    public void Reserve(long bytes)
    {
        if (_length + bytes > _bytes.Length)
        {
            long doubling = Math.Min(_length, LargestDoubling);
            long growth = Math.Max(bytes + Spare, doubling);

            // Megabytes that are about to be written need no zeroing.
            byte[] larger = GC.AllocateUninitializedArray<byte>(checked((int)(_length + growth)));
            Written.CopyTo(larger);
            _bytes = larger;
        }
    }

    public void Write<T>(T value)
        where T : unmanaged => Write(new ReadOnlySpan<T>(in value));

    public void Write<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values);
        Reserve(bytes.Length);
        bytes.CopyTo(_bytes.AsSpan(_length));
        _length += bytes.Length;
    }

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

    public void Fill<T>(Span<T> values)
        where T : unmanaged => Read<T>(values.Length).CopyTo(values);

    public ReadOnlySpan<T> ReadCounted<T>()
        where T : unmanaged => Read<T>(Read<int>());

    public string ReadText() => Encoding.UTF8.GetString(ReadCounted<byte>());
}
