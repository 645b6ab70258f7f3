using System.Runtime.InteropServices;

namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Rolls code that was written out cell by cell into code on whole columns, whose length does not grow with the cells. It packs
/// like instructions from the results back, as in Larsen and Amarasinghe (2000). What lines up cell for cell becomes arithmetic
/// on columns, and all else a sparse map.
/// </summary>
internal sealed class Rolling
{
    private const int MostAlignedOfOneKind = 4;

    private readonly CodeBuilder _cells;
    private readonly CodeBuilder _columns = new();
    private readonly LoopTables _tables;
    private readonly CellSums _sums;
    private readonly Dictionary<int, (int First, int Cells)> _variableOfSlot = [];
    private readonly Dictionary<int[], Value> _packed = new(new SameIds());
    private readonly List<(int Slot, int Id)> _fixedValues = [];

    private Rolling(CodeBuilder cells, Value[][] results, IEnumerable<(int First, int Cells)> variables, LoopTables tables)
    {
        _cells = cells;
        _tables = tables;
        foreach ((int first, int count) in variables)
        {
            for (int slot = first; slot < first + count; slot++)
            {
                _variableOfSlot[slot] = (first, count);
            }
        }

        _sums = new CellSums(cells, results.SelectMany(column => column), slot => _variableOfSlot[slot].First);
    }

    /// <summary>A routine with one result for each column of numbers. It loads each variable, a range of slots, whole.</summary>
    public static Routine Of(CodeBuilder cells, Value[][] results, IEnumerable<(int, int)> variables, LoopTables tables)
    {
        var rolling = new Rolling(cells, results, variables, tables);
        Value[] columns = Array.ConvertAll(results, column => rolling.Pack(IdsOf(column)));
        IEnumerable<Value> fixedValues = rolling._fixedValues.Select(one => new Value(cells, one.Id));
        tables.Fill(cells.Finish(fixedValues), [.. rolling._fixedValues.Select(one => one.Slot)]);
        return rolling._columns.Finish(columns);

        static int[] IdsOf(Value[] column) => Array.ConvertAll(column, value => value.Id);
    }

    private Value Pack(int[] ids)
    {
        if (ids.Length > 1 && !ids.AsSpan().ContainsAnyExcept(ids[0]))
        {
            return Pack([ids[0]]);
        }

        if (!_packed.TryGetValue(ids, out Value column))
        {
            column = _packed[ids] = Array.TrueForAll(ids, _cells.IsFixed) ? OfFixed(ids) : OfVarying(ids);
        }

        return column;
    }

    private Value OfFixed(int[] ids)
    {
        if (ids is [var only] && _cells[only].Op is Op.Constant or Op.LoadFixed)
        {
            return _columns.Add(_cells[only]);
        }

        int first = _tables.TakeColumn(ids.Length);
        _fixedValues.AddRange(ids.Select((id, cell) => (first + cell, id)));
        return _columns.Add(new Instruction(Op.LoadFixed, Datum: Instruction.DatumOf(first, ids.Length)));
    }

    private Value OfVarying(int[] ids)
    {
        int kind = _sums.IsAtom(ids[0]) ? _sums.KindOf(ids[0]) : -1;
        bool areAlike = kind >= 0
            && Array.TrueForAll(ids, id => _sums.IsAtom(id) && _sums.KindOf(id) == kind);
        Instruction step = _cells[ids[0]];
        if (areAlike && step.Op == Op.Load)
        {
            return IsWholeVariable(ids) ? SourceOf(ids).Column : OfSums(ids, opens: false);
        }

        // What many cells share, such as a town's total for each of its ages, is worked out once. Masks cannot be spread.
        bool mayRepeat = !areAlike
            || _sums.IsLinear(ids[0])
            || step.IsCall
            || step.Op is Op.Divide or Op.Sqrt;
        if (mayRepeat && 2 * ids.Distinct().Count() <= ids.Length)
        {
            int one = _cells.Constant(1).Id;
            return Gathered(Array.ConvertAll(ids, id => new[] { new Addend(one, id) }), Packed(ids));
        }

        if (!areAlike || _sums.IsLinear(ids[0]))
        {
            return OfSums(ids, opens: areAlike);
        }

        int[] operands = new int[3];
        for (int operand = 0; operand < step.Arity; operand++)
        {
            operands[operand] = Pack(Array.ConvertAll(ids, id => _cells[id][operand])).Id;
        }

        return _columns.Add(step with { A = operands[0], B = operands[1], C = operands[2] });
    }

    private Value OfSums(int[] ids, bool opens)
    {
        (List<Addend> Addends, int Fixed)[] sums = Array.ConvertAll(ids, id => _sums.Of(id, opens));
        SortedDictionary<int, Addend[][]> byKind = [];
        for (int cell = 0; cell < sums.Length; cell++)
        {
            foreach (IGrouping<int, Addend> alike in sums[cell].Addends.GroupBy(addend => _sums.KindOf(addend.Atom)))
            {
                if (!byKind.TryGetValue(alike.Key, out Addend[][]? rows))
                {
                    rows = byKind[alike.Key] = Array.ConvertAll(ids, _ => Array.Empty<Addend>());
                }

                rows[cell] = [.. alike];
            }
        }

        Value total = Pack(Array.ConvertAll(sums, sum => sum.Fixed));
        foreach (Addend[][] rows in byKind.Values)
        {
            total = Plus(total, rows);
        }

        return total;
    }

    /// <summary>Adds to each cell its own addends, which are all of one kind.</summary>
    private Value Plus(Value total, Addend[][] rows)
    {
        int[] atoms = [.. rows.SelectMany(row => row).Select(addend => addend.Atom)];
        bool areLoads = _cells[atoms[0]].Op == Op.Load;
        int length = rows[0].Length;
        bool isEven = Array.TrueForAll(rows, row => row.Length == length);
        bool linesUp = isEven && (areLoads ? length == 1 && IsWholeVariable(atoms) : length <= MostAlignedOfOneKind);
        if (linesUp)
        {
            for (int entry = 0; entry < length; entry++)
            {
                (Value weights, Value values) = Pack(Array.ConvertAll(rows, row => row[entry]));
                total = total.PlusProduct(weights, values);
            }

            return total;
        }

        bool isOneLongSum = rows.Length == 1 && (areLoads ? IsWholeVariable(atoms) : atoms[0] != atoms[^1]);
        if (isOneLongSum)
        {
            Addend[] only = rows[0];
            (Value weights, Value values) = Pack(only);
            return values.Cells == only.Length
                ? total.PlusProduct(1, (weights * values).Over(Op.Total))
                : Sparse();
        }

        return Sparse();

        Value Sparse() => total.PlusProduct(1, Gathered(rows, areLoads ? SourceOf(atoms) : Packed(atoms)));
    }

    private (Value Weights, Value Atoms) Pack(Addend[] addends)
    {
        Value weights = Pack(Array.ConvertAll(addends, addend => addend.Weight));
        return (weights, Pack(Array.ConvertAll(addends, addend => addend.Atom)));
    }

    private Value Gathered(Addend[][] rows, Source source)
    {
        int[][] cells = Array.ConvertAll(rows, CellsIn);
        var map = new SparseMap(cells, _tables.TakeColumn);
        for (int row = 0; row < rows.Length; row++)
        {
            for (int entry = 0; entry < rows[row].Length; entry++)
            {
                _fixedValues.Add((map.FirstWeight + map.PlaceOf(row, entry), rows[row][entry].Weight));
            }
        }

        _tables.Maps.Add(map);
        return source.Column.Apply(Op.Sparse, Instruction.DatumOf(_tables.Maps.Count - 1, rows.Length));

        int[] CellsIn(Addend[] row) => Array.ConvertAll(row, addend => source.CellOf(addend.Atom));
    }

    private Source Packed(int[] ids)
    {
        int[] distinct = [.. ids.Distinct().Order()];
        Value column = Pack(distinct);
        return new Source(column, id => column.Cells == 1 ? 0 : Array.BinarySearch(distinct, id));
    }

    private Source SourceOf(int[] loads)
    {
        (int first, int count) = _variableOfSlot[_cells[loads[0]].Slot];
        return new Source(_columns.LoadCells(first, count), load => _cells[load].Slot - first);
    }

    /// <summary>True if they are a variable's cells in order, or all its only cell.</summary>
    private bool IsWholeVariable(int[] loads)
    {
        (int first, int count) = _variableOfSlot[_cells[loads[0]].Slot];
        return count == 1
            || loads.Select(load => _cells[load].Slot).SequenceEqual(Enumerable.Range(first, count));
    }

    private sealed record Source(Value Column, Func<int, int> CellOf);

    private sealed class SameIds : IEqualityComparer<int[]>
    {
        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(int[] ids)
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(ids.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
