using System.Numerics;
using System.Runtime.CompilerServices;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Summaries;

/// <summary>The quantiles of many cells at once, in bounded memory.</summary>
internal interface IQuantileSketch
{
    /// <summary>How many members the whole ensemble is expected to give; it sets how much may be thrown away.</summary>
    double Expected { set; }

    /// <summary>The greatest share of batches whose values straddle any one value. It is 1 unless it has been measured.</summary>
    double Overlap { set; }

    /// <summary>An estimate of the standard deviation of a rank, in members.</summary>
    double RankError { get; }

    /// <summary>
    /// Empties it and keeps its memory. The salt sets its coin tosses; ranges of one ensemble need different ones.
    /// </summary>
    void Reset(ulong salt);

    /// <summary>Makes room for some members, whose blocks are then each added once.</summary>
    void BeginBatch(ReadOnlySpan<nint> members);

    void Add(in CellBlock block);

    void EndBatch();

    /// <summary>Thins a range's sketch as far as its share of the error allows, so that it is cheap to send and merge.</summary>
    void Shrink(int members);

    void Write(ByteWriter writer);

    void Merge(ref ByteReader reader);

    /// <summary>Fills in the quantiles of every cell's <see cref="Statistics"/>.</summary>
    void Finish(Span<double> statistics);
}

/// <summary>
/// A hierarchy of compactors (Karnin, Lang and Liberty 2016): a full level is sorted, and every other item moves up with
/// twice the weight. The error is one of rank, so it holds for any shape of distribution. Every cell has the same number
/// of items, which lets one sorting network serve a vector of cells. With long keys nothing is thrown away.
/// </summary>
internal sealed unsafe class QuantileSketch<T>(int cells, int mostMembers) : IQuantileSketch
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    // The shares of a level's variance that go to thinning a batch, to each of the lowest levels, and to thinning a range.
    // With the upper levels' they keep its standard deviation under 0.0004, a fifth of what is promised.
    private const double BatchVariance = 8e-8;
    private const double LevelVariance = 8e-9;
    private const double RangeVariance = 2e-8;

    // The mean of p(1 − p), where p is the share of a straddling batch that lies below the value.
    private const double MeanSplit = 0.17;

    private const double Room = 131_072;
    private const int LeastItems = 64;
    private const int MostItems = 1 << 20;
    private const int Thinned = 16;
    private const int BlocksAhead = 4;

    private readonly int _blocks = cells / KeyLine.Keys<T>();
    private readonly List<SketchLevel<T>> _levels = [];
    private readonly nint[] _shuffled = new nint[Thinned];
    private AlignedArray<byte>? _sorted;
    private (SketchLevel<T> Level, int First, int Weight, int Chosen, bool IsSampled) _batch;
    private double _variance;
    private ulong _salt;
    private ulong _batches;

    public double Expected { private get; set; }

    public double Overlap { private get; set; } = 1;

    public double RankError => Math.Sqrt(_variance);

    private static bool IsExact => typeof(T) == typeof(long);

    /// <summary>The most that a cell takes, for so many of an ensemble's members. </summary>
    public static long BytesPerCell(int members, int expected)
    {
        var sketch = new QuantileSketch<T>(cells: 0, members) { Expected = expected };
        long items = 0;
        for (int height = 0; members >> height > 0 && !(IsExact && height > 0); height++)
        {
            items += BitOperations.RoundUpToPowerOf2((uint)sketch.LikelyMost(height));
        }

        return items * sizeof(T);
    }

    public void Reset(ulong salt)
    {
        (_salt, _variance, _batches) = (salt, 0, 0);
        _levels.ForEach(level => level.Clear());
    }

    /// <summary>
    /// A whole batch is thinned as far as its share of the error allows: at random if that goes as far as sorting.
    /// </summary>
    public void BeginBatch(ReadOnlySpan<nint> members)
    {
        double allowed = !IsExact && members.Length == Thinned ? Thinned * BatchVariance * Expected : -1;
        int weight = 1;
        while (weight < Thinned && Math.Min(VarianceIfSorted(2 * weight), VarianceIfSampled(2 * weight)) <= allowed)
        {
            weight *= 2;
        }

        bool isSampled = weight > 1 && VarianceIfSampled(weight) <= allowed;
        int height = BitOperations.Log2((uint)weight);
        int kept = members.Length / weight;
        int first = Level(height).Extend(kept, sortedRun: weight > 1 && !isSampled ? kept : 1, LikelyMost(height));
        ulong toss = Hashing.At(~_salt, _batches++);
        _batch = (Level(height), first, weight, Chosen: (int)(toss % (ulong)weight), isSampled);
        _variance += isSampled ? VarianceIfSampled(weight) : VarianceIfSorted(weight);
        if (isSampled)
        {
            members.CopyTo(_shuffled);
            for (int place = 0; place < kept; place++)
            {
                int other = place + (int)(Hashing.At(toss, (ulong)place) % (ulong)(Thinned - place));
                (_shuffled[place], _shuffled[other]) = (_shuffled[other], _shuffled[place]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in CellBlock block)
    {
        (SketchLevel<T> level, int first, int weight, int chosen, bool isSampled) = _batch;
        for (int cell = 0; cell < CellBatch.Block; cell += KeyLine.Keys<T>())
        {
            int index = (block.FirstCell + cell) / KeyLine.Keys<T>();
            KeyLine* items = level.Block(index) + first;
            Prefetch.Lines(level.Block(index + BlocksAhead) + first, Thinned / Math.Max(weight, 2));
            if (weight == 1 || isSampled)
            {
                SortKeys.Write<T>(isSampled ? _shuffled.AsSpan(0, Thinned / weight) : block.Members, block.Offset + cell, items);
                continue;
            }

            // Sorting a batch in the nearest cache, and storing only part of it, spares most of the trips to memory.
            var sorted = (KeyLine*)(_sorted ??= new(Thinned * KeyLine.Bytes)).Pointer;
            SortKeys.Write<T>(block.Members, block.Offset + cell, sorted);
            KeyLine.Sort<T>(sorted, Thinned, sortedRun: 1);
            for (int item = chosen; item < Thinned; item += weight)
            {
                *items++ = sorted[item];
            }
        }
    }

    public void EndBatch() => Settle();

    public void Shrink(int members)
    {
        if (IsExact)
        {
            return;
        }

        double allowedVariance = RangeVariance * Expected * members;
        for (int height = 0; height < _levels.Count && Math.Pow(4, height) <= allowedVariance; height++)
        {
            Halve(height);
        }
    }

    public void Write(ByteWriter writer)
    {
        long items = _levels.Sum(level => (long)level.Count);
        writer.Reserve(items * _blocks * KeyLine.Bytes);
        writer.Write(_variance);
        writer.Write(_levels.Count);
        foreach (SketchLevel<T> level in _levels)
        {
            writer.Write<int>([level.Count, level.SortedRun, level.Compactions]);
            for (int block = 0; block < _blocks; block++)
            {
                writer.Write(new ReadOnlySpan<KeyLine>(level.Block(block), level.Count));
            }
        }
    }

    public void Merge(ref ByteReader reader)
    {
        // An empty sketch becomes an exact copy, so that one restored from a checkpoint goes on as the original would.
        bool isCopy = _levels.All(level => level.Count == 0);
        _variance += reader.Read<double>();
        int levels = reader.Read<int>();
        for (int height = 0; height < levels; height++)
        {
            int count = reader.Read<int>();
            int sortedRun = reader.Read<int>();
            int compactions = reader.Read<int>();
            SketchLevel<T> level = Level(height);
            level.Compactions = isCopy ? compactions : level.Compactions;
            if (count > 0)
            {
                int first = level.Extend(count, sortedRun, LikelyMost(height));
                for (int block = 0; block < _blocks; block++)
                {
                    reader.Fill(new Span<KeyLine>(level.Block(block) + first, count));
                }
            }
        }

        if (!isCopy)
        {
            Settle();
        }
    }

    public void Finish(Span<double> statistics)
    {
        SketchLevel<T>[] filled = [.. _levels.Where(level => level.Count > 0)];
        int[] weights = Array.ConvertAll(filled, level => 1 << _levels.IndexOf(level));
        var ranks = new WeightedRanks<T>(filled.Sum(level => level.Count));
        for (int block = 0; block < _blocks; block++)
        {
            foreach (SketchLevel<T> level in filled)
            {
                level.SortBlock(block);
            }

            for (int lane = 0; lane < KeyLine.Keys<T>(); lane++)
            {
                ranks.Clear();
                for (int i = 0; i < filled.Length; i++)
                {
                    ranks.Add((T*)filled[i].Block(block) + lane, filled[i].Count, weights[i]);
                }

                int cell = (block * KeyLine.Keys<T>()) + SortKeys.CellOf<T>(lane);
                ranks.Quantiles(statistics.Slice((cell * Statistics.Length) + Statistics.FirstQuantile, Statistics.Levels.Count));
            }
        }

        GC.KeepAlive(filled);
    }

    // What keeping one in so many of a batch adds to the variance of a rank.
    private static double VarianceIfSorted(int weight) => ((weight * weight) - 1) / 6.0;

    private double VarianceIfSampled(int weight) =>
        Overlap < 1 ? Overlap * MeanSplit * Thinned * Thinned * (weight - 1) / (Thinned - 1) : double.PositiveInfinity;

    private SketchLevel<T> Level(int height)
    {
        while (_levels.Count <= height)
        {
            _levels.Add(new SketchLevel<T>(_blocks));
        }

        return _levels[height];
    }

    // Room that grows with the root of the weight gives the least error for the memory. The lowest levels get less, so that
    // they stay in cache: every member passes through them.
    private int Limit(int height)
    {
        if (IsExact)
        {
            return int.MaxValue;
        }

        double share = (1L << height) / Math.Max(Expected, 1);
        double items = Math.Min(Room * Math.Sqrt(share), share / (4 * LevelVariance));
        return (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(items, LeastItems, MostItems));
    }

    private int LikelyMost(int height) => Math.Min(Limit(height), mostMembers >> height);

    private void Settle()
    {
        for (int height = 0; height < _levels.Count; height++)
        {
            if (_levels[height].Count >= Limit(height))
            {
                Halve(height);
            }
        }
    }

    private void Halve(int height)
    {
        SketchLevel<T> level = _levels[height];
        if (level.Count < 2)
        {
            return;
        }

        // Each second compaction keeps the other half, so that the pair's errors tend to cancel (Ivkin et al. 2019).
        ulong compactions = (ulong)level.Compactions;
        ulong toss = Hashing.At(_salt + (ulong)height, compactions / 2);
        int offset = (int)((toss ^ compactions) & 1);
        _variance += level.Compactions % 2 == 0 ? Math.Pow(4, height) / 2 : 0;
        level.HalveInto(Level(height + 1), offset, LikelyMost(height + 1));
    }
}
