using System.Numerics;
using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Summaries;

/// <summary>The items of one weight in a sketch: for each block of cells, a run of lines.</summary>
internal sealed unsafe class SketchLevel<T>(int blocks)
    where T : unmanaged, IMinMaxValue<T>
{
    private AlignedArray<T> _keys = new(0);
    private int _capacity;

    public int Count { get; private set; }

    /// <summary>Aligned runs of this many items are in order.</summary>
    public int SortedRun { get; private set; }

    public int Compactions { get; set; }

    public KeyLine* Block(int block) => (KeyLine*)_keys.Pointer + ((nint)block * _capacity);

    public void Clear() => (Count, SortedRun, Compactions) = (0, 0, 0);

    /// <summary>Makes room for items that the caller then writes, and returns the place of the first.</summary>
    public int Extend(int count, int sortedRun, int likelyMost)
    {
        int first = Count;
        if (first + count > _capacity)
        {
            Grow(Math.Max(first + count, likelyMost));
        }

        int run = first == 0 ? sortedRun : Math.Min(sortedRun, SortedRun);
        SortedRun = 1 << BitOperations.TrailingZeroCount(run | first | count);
        Count += count;
        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SortBlock(int block)
    {
        int padded = Padded(Count);
        var padding = new Span<T>(Block(block) + Count, (padded - Count) * KeyLine.Keys<T>());
        padding.Fill(T.MaxValue);
        KeyLine.Sort<T>(Block(block), padded, SortedRun);
    }

    /// <summary>Sends every other item up to a level of twice the weight. An odd one out stays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void HalveInto(SketchLevel<T> upper, int offset, int likelyMost)
    {
        int half = Count / 2;
        int first = upper.Extend(half, sortedRun: half, likelyMost);
        for (int block = 0; block < blocks; block++)
        {
            Prefetch.Lines(upper.Block(block) + first, Math.Min(half, 128));
            SortBlock(block);
            KeyLine* from = Block(block);
            KeyLine* to = upper.Block(block) + first;
            for (int item = 0; item < half; item++)
            {
                Prefetch.Lines(from + _capacity + (2 * item), 2);
                to[item] = from[(2 * item) + offset];
            }

            from[0] = from[Count - 1];
        }

        (Count, SortedRun) = (Count % 2, 1);
        Compactions++;
    }

    private static int Padded(int count) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(count, KeyLine.Smallest));

    private void Grow(int count)
    {
        int capacity = Padded(count);
        int lanes = KeyLine.Keys<T>();
        var keys = new AlignedArray<T>(checked(blocks * capacity * lanes), zeroed: false);
        for (int block = 0; block < blocks; block++)
        {
            Span<T> items = _keys.Span.Slice(block * _capacity * lanes, Count * lanes);
            items.CopyTo(keys.Span[(block * capacity * lanes)..]);
        }

        (_keys, _capacity) = (keys, capacity);
    }
}
