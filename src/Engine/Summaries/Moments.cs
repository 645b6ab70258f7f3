using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Summaries;

/// <summary>The count, mean, spread and extremes of many cells. Groups merge as in Chan, Golub and LeVeque (1983).</summary>
internal sealed unsafe class Moments(int cells)
{
    private readonly Group[] _groups = Empty(cells);
    private RunningSums? _running;

    public void Reset()
    {
        Array.Fill(_groups, Group.Empty);
        _running?.Clear();
    }

    public double CountOf(int cell) => Settled()[cell].Count;

    /// <summary>Comes before the blocks of each batch.</summary>
    public void BeginBatch(int members)
    {
        _running ??= new RunningSums(cells);
        if (_running.IsFull)
        {
            Settled();
        }

        _running.BeginBatch(members);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in CellBlock block)
    {
        if (!_running!.TryAdd(block))
        {
            AddDefined(block);
        }
    }

    public void Write(ByteWriter writer) => writer.Write<Group>(Settled());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Merge(ref ByteReader reader)
    {
        ReadOnlySpan<Group> others = reader.Read<Group>(_groups.Length);
        for (int cell = 0; cell < _groups.Length; cell++)
        {
            _groups[cell].Merge(others[cell]);
        }
    }

    /// <summary>
    /// Fills in a cell's mean and standard deviation, and keeps its rounded quantiles within its true extremes.
    /// </summary>
    public void Finish(int cell, Span<double> statistics)
    {
        Group group = Settled()[cell];
        statistics[Statistics.Mean] = group.Mean;
        foreach (ref double value in statistics)
        {
            value = group.Count == 0 ? double.NaN : Math.Clamp(value, group.Min, group.Max);
        }

        // Rounding can leave equal values with a little spread, or a negative one.
        double squares = group.Min == group.Max ? 0 : Math.Max(0, group.Squares);
        statistics[Statistics.Sd] = group.Count < 2
            ? double.NaN
            : Math.Sqrt(squares / (group.Count - 1));
    }

    private static Group[] Empty(int cells) => [.. Enumerable.Repeat(Group.Empty, cells)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Group[] Settled()
    {
        if (_running is not { IsEmpty: false })
        {
            return _groups;
        }

        for (int cell = 0; cell < _groups.Length; cell++)
        {
            int count = _running.CountOf(cell);
            if (count > 0)
            {
                Sums<double> sums = _running[cell];
                double shift = sums.Sum * (1.0 / count);
                double mean = sums.Origin + shift;
                double squares = sums.Squares - (sums.Sum * shift);
                _groups[cell].Merge(new Group(count, mean, squares, sums.Min, sums.Max));
            }
        }

        _running.Clear();
        return _groups;
    }

    // The slow way, for a block with undefined values.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDefined(in CellBlock block)
    {
        Span<Group> groups = _groups.AsSpan(block.FirstCell, CellBatch.Block);
        foreach (double* member in block.Members)
        {
            for (int cell = 0; cell < groups.Length; cell++)
            {
                double value = member[block.Offset + cell];
                if (double.IsFinite(value))
                {
                    groups[cell].Merge(new Group(Count: 1, value, Squares: 0, value, value));
                }
            }
        }
    }

    private record struct Group(double Count, double Mean, double Squares, double Min, double Max)
    {
        public static Group Empty => new(0, 0, 0, double.PositiveInfinity, double.NegativeInfinity);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Merge(in Group other)
        {
            double total = Count + other.Count;
            double gap = other.Mean - Mean;
            double move = gap * (other.Count / double.MaxNative(total, 1));
            Squares += other.Squares + (Count * gap * move);
            Count = total;
            Mean += move;
            Min = double.MinNative(Min, other.Min);
            Max = double.MaxNative(Max, other.Max);
        }
    }
}
