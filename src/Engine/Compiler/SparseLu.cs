namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Writes the code that factors a sparse matrix and solves with it. Pivots are on the diagonal, in an order fixed when
/// the code is written (Markowitz 1957), so that every lane does the same. That is sound for the matrices of compartment
/// models, whose diagonal holds what leaves each compartment.
/// </summary>
internal sealed class SparseLu
{
    private readonly SortedDictionary<int, Value>[] _rows;
    private readonly List<(int Pivot, Value Reciprocal, List<(int Row, Value Factor)> Below)> _steps = [];

    /// <summary>Each row must hold its diagonal. The rows are used up.</summary>
    public SparseLu(SortedDictionary<int, Value>[] rows)
    {
        _rows = rows;
        Pivots = new Value[rows.Length];
        SortedSet<int>[] rowsUsing = [.. rows.Select(_ => new SortedSet<int>())];
        foreach ((int row, int column) in rows.SelectMany((entries, row) => entries.Keys.Select(column => (row, column))))
        {
            rowsUsing[column].Add(row);
        }

        for (SortedSet<int> left = [.. Enumerable.Range(0, rows.Length)]; left.Count > 0;)
        {
            int pivot = left.MinBy(index => (rows[index].Count - 1) * (rowsUsing[index].Count - 1));
            left.Remove(pivot);
            Eliminate(pivot, rowsUsing);
        }
    }

    /// <summary>By row.</summary>
    public Value[] Pivots { get; }

    /// <summary>A constant zero on the right costs nothing, and gives one back where the solution must be zero.</summary>
    public Value[] Solve(IReadOnlyList<Value> right)
    {
        Value[] x = [.. right];
        foreach ((int pivot, _, List<(int Row, Value Factor)> below) in _steps.Where(step => x[step.Pivot].AsConstant != 0))
        {
            below.ForEach(entry => x[entry.Row] = x[entry.Row].PlusProduct(entry.Factor, x[pivot]));
        }

        foreach ((int pivot, Value reciprocal, _) in Enumerable.Reverse(_steps))
        {
            Value sum = _rows[pivot]
                .Where(entry => x[entry.Key].AsConstant != 0)
                .Aggregate(x[pivot], (rest, entry) => rest.PlusProduct(-entry.Value, x[entry.Key]));
            x[pivot] = sum.AsConstant == 0 ? sum : sum * reciprocal;
        }

        return x;
    }

    private void Eliminate(int pivot, SortedSet<int>[] rowsUsing)
    {
        SortedDictionary<int, Value> pivotRow = _rows[pivot];
        foreach (int column in pivotRow.Keys)
        {
            rowsUsing[column].Remove(pivot);
        }

        Value diagonal = Pivots[pivot] = pivotRow[pivot],
            reciprocal = 1 / diagonal;
        pivotRow.Remove(pivot);
        List<(int, Value)> below = [];
        foreach (int row in rowsUsing[pivot])
        {
            Value factor = -_rows[row][pivot] * reciprocal;
            _rows[row].Remove(pivot);
            below.Add((row, factor));
            foreach ((int column, Value entry) in pivotRow)
            {
                _rows[row][column] = _rows[row].GetValueOrDefault(column, diagonal.Code.Constant(0)).PlusProduct(factor, entry);
                rowsUsing[column].Add(row);
            }
        }

        _steps.Add((pivot, reciprocal, below));
    }
}
