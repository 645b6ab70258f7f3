namespace ZikaCluster.Engine;

/// <summary>An array that never moves and starts on a cache line, so that no vector load straddles two.</summary>
internal sealed unsafe class AlignedArray<T>
    where T : unmanaged
{
    private const int CacheLine = 64;
    private readonly T[] _items;
    private readonly int _start;

    public AlignedArray(int length, bool zeroed = true)
    {
        int padded = length + (CacheLine / sizeof(T));
        _items = zeroed
            ? GC.AllocateArray<T>(padded, pinned: true)
            : GC.AllocateUninitializedArray<T>(padded, pinned: true);
        fixed (T* first = _items)
        {
            _start = (int)(-(nint)first & (CacheLine - 1)) / sizeof(T);
            Pointer = first + _start;
        }

        Length = length;
    }

    public int Length { get; }

    /// <summary>Valid for as long as this object is reachable.</summary>
    public T* Pointer { get; }

    public Span<T> Span => _items.AsSpan(_start, Length);
}
