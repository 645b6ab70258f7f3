using System.Numerics;
using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Summaries;

/// <summary>Reads one cell's quantiles from the sorted levels of a sketch.</summary>
internal sealed unsafe class WeightedRanks<T>(int mostItems)
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private (long Key, long Weight)[] _items = new (long, long)[mostItems + 1];
    private (long Key, long Weight)[] _spare = new (long, long)[mostItems + 1];
    private int _count;
    private long _weight;

    public void Clear() => (_count, _weight) = (0, 0);

    /// <summary>Merges in one lane of a sorted run of vectors, without its undefined values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(T* lane, int count, int weight)
    {
        (long Key, long Weight)[] old = _items,
            merged = _spare;
        old[_count] = (long.MaxValue, 0);
        int from = 0,
            to = 0;
        for (; count > 0 && *lane != T.MaxValue; count--, lane += KeyLine.Keys<T>())
        {
            long key = long.CreateTruncating(*lane);
            while (old[from].Key < key)
            {
                merged[to++] = old[from++];
            }

            merged[to++] = (key, weight);
        }

        old.AsSpan(from.._count).CopyTo(merged.AsSpan(to));
        _weight += (long)(to - from) * weight;
        (_items, _spare, _count) = (merged, old, to + _count - from);
    }

    /// <summary>
    /// An item stands at the middle of the ranks that it covers. With weights of one, this is the exact quantile.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Quantiles(Span<double> quantiles)
    {
        quantiles.Fill(double.NaN);
        (long Key, long Weight)[] items = _items;

        // Ranks are doubled, so that the middle of an item is a whole number.
        long middle = items[0].Weight - 1;
        for (int level = 0, item = 0; level < quantiles.Length && _count > 0; level++)
        {
            double rank = 2 * Statistics.Levels[level] * (_weight - 1);
            long wholeRank = (long)rank;
            long gap = 0;
            while (item + 1 < _count)
            {
                gap = items[item].Weight + items[item + 1].Weight;
                if (middle + gap > wholeRank)
                {
                    break;
                }

                middle += gap;
                item++;
            }

            double low = SortKeys.ValueOf<T>(items[item].Key);
            if (item + 1 == _count || rank <= middle)
            {
                quantiles[level] = low;
                continue;
            }

            double high = SortKeys.ValueOf<T>(items[item + 1].Key);
            quantiles[level] = Statistics.Between(low, high, (rank - middle) / gap);
        }
    }
}
