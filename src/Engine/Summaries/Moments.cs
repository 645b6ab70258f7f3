using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ZikaCluster.Engine.Summaries;

/// <summary>The count, mean, spread and extremes of many cells. Groups merge as in Chan, Golub and LeVeque (1979).</summary>
internal sealed unsafe class Moments(int cells)
{
    private const int Width = 8;
    private readonly Group[] _groups = [.. Enumerable.Repeat(Group.Empty, cells / Width)];

    public void Reset() => Array.Fill(_groups, Group.Empty);

    public double CountOf(int cell) => _groups[cell / Width].Count[cell % Width];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in CellBlock block)
    {
        for (int half = 0; half < CellBatch.Block; half += Width)
        {
            ref Group group = ref _groups[(block.FirstCell + half) / Width];
            nint offset = block.Offset + half,
                ahead = block.OffsetAhead + half;

            // Sums of differences from one of the values lose no digits to a large mean.
            Vector512<double> origin = Vector512.Load((double*)block.Members[0] + offset),
                min = origin,
                max = origin;
            Vector512<double> sum = Vector512<double>.Zero,
                squares = sum;
            foreach (nint member in block.Members)
            {
                Vector512<double> value = Vector512.Load((double*)member + offset),
                    difference = value - origin;
                Cache.Fetch((double*)member + ahead, 1);
                sum += difference;
                squares = Vector512.MultiplyAddEstimate(difference, difference, squares);
                (min, max) = (Vector512.MinNative(min, value), Vector512.MaxNative(max, value));
            }

            // A sum less itself is zero only if it is finite.
            if (sum - sum != Vector512<double>.Zero)
            {
                AddDefined(ref group, block.Members, offset);
                continue;
            }

            Vector512<double> shift = sum * (1.0 / block.Members.Length);
            group.Merge(
                new Group
                {
                    Count = Vector512.Create((double)block.Members.Length),
                    Mean = origin + shift,
                    Squares = squares - (sum * shift),
                    Min = min,
                    Max = max,
                }
            );
        }
    }

    public void Write(ByteWriter writer) => writer.Write<Group>(_groups);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Merge(ref ByteReader reader)
    {
        ReadOnlySpan<Group> others = reader.Read<Group>(_groups.Length);
        for (int index = 0; index < _groups.Length; index++)
        {
            _groups[index].Merge(others[index]);
        }
    }

    /// <summary>
    /// Fills in a cell's mean and standard deviation, and keeps its rounded quantiles within its true extremes.
    /// </summary>
    public void Finish(int cell, Span<double> statistics)
    {
        ref Group group = ref _groups[cell / Width];
        int lane = cell % Width;
        double count = group.Count[lane];
        double min = group.Min[lane];
        double max = group.Max[lane];
        statistics[Statistics.Mean] = group.Mean[lane];
        foreach (ref double value in statistics)
        {
            value = count == 0 ? double.NaN : Math.Clamp(value, min, max);
        }

        // Rounding can leave equal values with a little spread, or a negative one.
        double squares = min == max ? 0 : Math.Max(0, group.Squares[lane]);
        statistics[Statistics.Sd] = count < 2 ? double.NaN : Math.Sqrt(squares / (count - 1));
    }

    // The slow way, for a batch with undefined values.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddDefined(ref Group group, ReadOnlySpan<nint> members, nint offset)
    {
        foreach (nint member in members)
        {
            Vector512<double> value = Vector512.Load((double*)member + offset),
                isDefined = Vector512.IsFinite(value);
            group.Merge(
                new Group
                {
                    Count = isDefined & Vector512<double>.One,
                    Mean = isDefined & value,
                    Min = Vector512.ConditionalSelect(isDefined, value, Vector512.Create(double.PositiveInfinity)),
                    Max = Vector512.ConditionalSelect(isDefined, value, Vector512.Create(double.NegativeInfinity)),
                }
            );
        }
    }

    private struct Group
    {
        public Vector512<double> Count;
        public Vector512<double> Mean;
        public Vector512<double> Squares;
        public Vector512<double> Min;
        public Vector512<double> Max;

        public static Group Empty =>
            new() { Min = Vector512.Create(double.PositiveInfinity), Max = Vector512.Create(double.NegativeInfinity) };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Merge(in Group other)
        {
            Vector512<double> total = Count + other.Count,
                gap = other.Mean - Mean;
            Vector512<double> move = gap * (other.Count / Vector512.MaxNative(total, Vector512<double>.One));
            Squares += other.Squares + (Count * gap * move);
            (Count, Mean) = (total, Mean + move);
            Min = Vector512.MinNative(Min, other.Min);
            Max = Vector512.MaxNative(Max, other.Max);
        }
    }
}
