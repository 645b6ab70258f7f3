using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Summaries;

/// <summary>
/// Streaming statistics of a table of cells, some columns of equal length. Summaries that merge in the same order give
/// the same bits.
/// </summary>
internal sealed class Summary
{
    private readonly int _columns;
    private readonly int _rows;
    private readonly Moments _moments;
    private readonly IQuantileSketch _sketch;

    public Summary(int columns, int rows, bool isExact, int mostMembers)
    {
        (_columns, _rows) = (columns, rows);
        int cells = columns * CellBatch.Padded(rows);
        _moments = new Moments(cells);
        _sketch = isExact ? new QuantileSketch<long>(cells, mostMembers) : new QuantileSketch<int>(cells, mostMembers);
    }

    public double Expected
    {
        set => _sketch.Expected = value;
    }

    public double Overlap
    {
        set => _sketch.Overlap = value;
    }

    public double RankError => _sketch.RankError;

    /// <summary>How many defined values a cell has.</summary>
    public double CountOf(int column, int row) => _moments.CountOf(Cell(column, row));

    public void Reset(ulong salt)
    {
        _moments.Reset();
        _sketch.Reset(salt);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(CellBatch batch)
    {
        if (batch.Members.IsEmpty)
        {
            return;
        }

        // Block by block, so that the sketch finds in the nearest cache what the moments have just read.
        _moments.BeginBatch(batch.Members.Length);
        _sketch.BeginBatch(batch.Members);
        int blocks = _columns * CellBatch.Padded(_rows) / CellBatch.Block;
        for (int index = 0; index < blocks; index++)
        {
            CellBlock block = batch.BlockAt(index);
            _moments.Add(block);
            _sketch.Add(block);
        }

        _sketch.EndBatch();
    }

    public void Shrink(int members) => _sketch.Shrink(members);

    public void Write(ByteWriter writer)
    {
        _moments.Write(writer);
        _sketch.Write(writer);
    }

    public void Merge(ref ByteReader reader)
    {
        _moments.Merge(ref reader);
        _sketch.Merge(ref reader);
    }

    /// <summary>The <see cref="Statistics"/> of every cell, column after column.</summary>
    public double[] Finish()
    {
        double[] padded = new double[_columns * CellBatch.Padded(_rows) * Statistics.Length];
        double[] statistics = new double[_columns * _rows * Statistics.Length];
        _sketch.Finish(padded);
        for (int column = 0; column < _columns; column++)
        {
            for (int row = 0; row < _rows; row++)
            {
                Span<double> cell = padded.AsSpan(Cell(column, row) * Statistics.Length, Statistics.Length);
                _moments.Finish(Cell(column, row), cell);
                cell.CopyTo(statistics.AsSpan(((column * _rows) + row) * Statistics.Length));
            }
        }

        return statistics;
    }

    private int Cell(int column, int row) => (column * CellBatch.Padded(_rows)) + row;
}
