namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Writes the code that factors a sparse matrix and solves with it. Pivots are on the diagonal, in an order fixed when
/// the code is written (Markowitz 1957), so that every lane does the same. That is sound for the matrices of compartment
/// models, whose diagonal holds what leaves each compartment.
/// </summary>
internal sealed class SparseLu
{
    private readonly SparseRow[] _rows;
    private readonly List<Elimination> _steps = [];

    /// <summary>Each row must hold its diagonal. The rows are used up.</summary>
    public SparseLu(SparseRow[] rows)
    {
        _rows = rows;
        Pivots = new Value[rows.Length];
        SortedSet<int>[] rowsUsing = [.. rows.Select(_ => new SortedSet<int>())];
        for (int row = 0; row < rows.Length; row++)
        {
            foreach (int column in rows[row].Keys)
            {
                rowsUsing[column].Add(row);
            }
        }

        SortedSet<int> left = [.. Enumerable.Range(0, rows.Length)];
        while (left.Count > 0)
        {
            int pivot = left.MinBy(MostFillIn);
            left.Remove(pivot);
            Eliminate(pivot, rowsUsing);
        }

        int MostFillIn(int pivot) => (rows[pivot].Count - 1) * (rowsUsing[pivot].Count - 1);
    }

    /// <summary>By row.</summary>
    public Value[] Pivots { get; }

    /// <summary>A constant zero on the right costs nothing, and gives one back where the solution must be zero.</summary>
    public Value[] Solve(IReadOnlyList<Value> right)
    {
        Value[] x = [.. right];
        SubstituteForwards(x);
        SubstituteBackwards(x);
        return x;
    }

    private void SubstituteForwards(Value[] x)
    {
        foreach (Elimination step in _steps)
        {
            Value known = x[step.Pivot];
            if (known.AsConstant == 0)
            {
                continue;
            }

            foreach ((int row, Value factor) in step.Below)
            {
                x[row] = x[row].PlusProduct(factor, known);
            }
        }
    }

    private void SubstituteBackwards(Value[] x)
    {
        foreach (Elimination step in Enumerable.Reverse(_steps))
        {
            Value sum = x[step.Pivot];
            foreach ((int column, Value entry) in _rows[step.Pivot])
            {
                if (x[column].AsConstant != 0)
                {
                    sum = sum.PlusProduct(-entry, x[column]);
                }
            }

            x[step.Pivot] = sum.AsConstant == 0 ? sum : sum * step.Reciprocal;
        }
    }

    private void Eliminate(int pivot, SortedSet<int>[] rowsUsing)
    {
        SparseRow pivotRow = _rows[pivot];
        foreach (int column in pivotRow.Keys)
        {
            rowsUsing[column].Remove(pivot);
        }

        Value diagonal = pivotRow[pivot];
        Value reciprocal = 1 / diagonal;
        Pivots[pivot] = diagonal;
        pivotRow.Remove(pivot);
        List<(int, Value)> below = [];
        foreach (int row in rowsUsing[pivot])
        {
            Value factor = -_rows[row][pivot] * reciprocal;
            _rows[row].Remove(pivot);
            below.Add((row, factor));
            foreach ((int column, Value entry) in pivotRow)
            {
                Value before = _rows[row].GetValueOrDefault(column, diagonal.Code.Constant(0));
                _rows[row][column] = before.PlusProduct(factor, entry);
                rowsUsing[column].Add(row);
            }
        }

        _steps.Add(new Elimination(pivot, reciprocal, below));
    }

    /// <summary>One pivot, and the multiple of its row that was added to each row below it.</summary>
    private sealed record Elimination(int Pivot, Value Reciprocal, List<(int Row, Value Factor)> Below);
}
