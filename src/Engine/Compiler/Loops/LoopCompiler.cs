namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Compiles code on columns, for one member whose cells fill the lanes. The code is cut where it sums over cells. Between two
/// cuts, all the arithmetic on columns of one length is one loop, and only what a later loop needs goes to memory.
/// </summary>
internal sealed unsafe class LoopCompiler
{
    private readonly Instruction[] _code;
    private readonly LoopTables _tables;
    private readonly VectorWidth _width;
    private readonly int[] _cells;
    private readonly int[] _phases;
    private readonly bool[] _isFixed;
    private readonly int[] _slots;
    private readonly List<KernelMethod> _parts = [];
    private int _scratchLength;

    private LoopCompiler(Routine routine, LoopTables tables, VectorWidth width)
    {
        _code = WithStoresOfCopies(routine.Code);
        _tables = tables;
        _width = width;
        _cells = new int[_code.Length];
        _phases = new int[_code.Length];
        _isFixed = new bool[_code.Length];
        _slots = Array.ConvertAll(_code, step => step.IsLoad ? step.Slot : -1);
        for (int id = 0; id < _code.Length; id++)
        {
            int[] operands = _code[id].Operands();
            _cells[id] = _code[id].CellsAfter(_cells);
            int latest = operands.Select(operand => _phases[operand]).DefaultIfEmpty().Max();
            _phases[id] = latest + (_code[id].JoinsCells ? 1 : 0);
            _isFixed[id] = _code[id].Op != Op.Load
                && !_code[id].JoinsCells
                && operands.All(operand => _isFixed[operand]);
            foreach (int operand in operands.Where(operand => IsReadFromMemory(operand, id)))
            {
                Place(operand);
            }
        }
    }

    public static Kernel Compile(Routine routine, LoopTables tables, VectorWidth width)
    {
        var compiler = new LoopCompiler(routine, tables, width);
        compiler.AddParts();
        return new Kernel([.. compiler._parts], compiler._scratchLength, rowsAtOnce: 0);
    }

    // Stores run last, and one may overwrite a slot that another has yet to read. So a stored load is first copied, as x | x.
    private static Instruction[] WithStoresOfCopies(Instruction[] code)
    {
        List<Instruction> all = [];
        int[] ids = new int[code.Length];
        for (int id = 0; id < code.Length; id++)
        {
            Instruction step = code[id].Renumbered(ids);
            if (step.Op == Op.Store && all[step.A].Arity == 0)
            {
                all.Add(new Instruction(Op.Or, step.A, step.A));
                step = step with { A = all.Count - 1 };
            }

            ids[id] = all.Count;
            all.Add(step);
        }

        return [.. all];
    }

    private bool IsArithmetic(int id) => _code[id] is { Arity: > 0, JoinsCells: false, Op: not Op.Store };

    // Arithmetic on fixed columns is done again where it is needed, which costs less than reading another column.
    private bool IsReadFromMemory(int operand, int reader)
    {
        if (!IsArithmetic(operand) || !IsArithmetic(reader))
        {
            return _code[operand].Op != Op.Constant;
        }

        return _cells[operand] != _cells[reader]
            || (_phases[operand] != _phases[reader] && !_isFixed[operand]);
    }

    private void Place(int id)
    {
        if (_slots[id] < 0)
        {
            _slots[id] = _tables.TakeColumn(_cells[id]);
        }
    }

    private void AddParts()
    {
        int[] ids = [.. Enumerable.Range(0, _code.Length)];
        IEnumerable<int> kept = ids.Where(id => _code[id].Arity > 0 && _slots[id] >= 0);
        IEnumerable<int> inOrder = kept.OrderBy(id => _phases[id]);
        foreach (IGrouping<int, int> phase in inOrder.GroupBy(id => _phases[id]))
        {
            _parts.AddRange(phase.Where(id => _code[id].JoinsCells).Select(SumOverCells));

            // Values of one cell come first, since loops may read them.
            IEnumerable<int> shortestFirst = phase.Where(IsArithmetic).OrderBy(id => _cells[id]);
            foreach (IGrouping<int, int> loop in shortestFirst.GroupBy(id => _cells[id]))
            {
                _parts.Add(Loop(loop, cells: loop.Key));
            }
        }

        _parts.Add(Commit([.. ids.Where(id => _code[id].Op == Op.Store)]));
    }

    private KernelMethod SumOverCells(int id)
    {
        Instruction step = _code[id];
        int source = _slots[step.A];
        int cells = _cells[step.A];
        int result = _slots[id];
        SparseMap? map = step.Op == Op.Sparse ? _tables.Maps[step.Slot] : null;
        return step.Op switch
        {
            Op.Total => (frame, _, _, _, _) => frame[result] = Columns.Total(new Span<double>(frame + source, cells)),
            Op.Greatest => (frame, _, _, _, _) => frame[result] = Columns.Peak(new Span<double>(frame + source, cells)),
            _ => (frame, _, _, _, _) => map!.Apply(frame, frame + source, frame + result),
        };
    }

    private KernelMethod Loop(IEnumerable<int> results, int cells)
    {
        var body = new CodeBuilder();
        Dictionary<int, Value> written = [];
        foreach (int id in results)
        {
            body.Store(_slots[id], Write(id));
        }

        Kernel kernel = Kernel.CompileForRows(body.Finish(), _width, _width.Lanes);
        _scratchLength = Math.Max(_scratchLength, kernel.ScratchLength);
        return (frame, _, scratch, _, _) => kernel.RunRows(frame, frame + cells, frame, scratch);

        Value Write(int id)
        {
            if (!written.TryGetValue(id, out Value value))
            {
                value = written[id] = body.Add(_code[id].WithOperands(operand => Read(operand, id)));
            }

            return value;
        }

        Value Read(int operand, int reader)
        {
            if (!IsReadFromMemory(operand, reader))
            {
                return Write(operand);
            }

            return _cells[operand] == 1 ? body.Broadcast(_slots[operand]) : body.Load(_slots[operand]);
        }
    }

    // A loop's last vector would run over into the next variable, so loops write only to columns of their own.
    private KernelMethod Commit(int[] stores)
    {
        IEnumerable<Instruction> steps = stores.Select(id => _code[id]);
        (int From, int Given, int To, int Cells)[] copies =
            [.. steps.Select(store => (_slots[store.A], _cells[store.A], store.Slot, store.Cells))];
        return (frame, _, _, _, _) =>
        {
            foreach ((int from, int given, int to, int cells) in copies)
            {
                if (cells == 1)
                {
                    frame[to] = frame[from];
                }
                else if (given == 1)
                {
                    new Span<double>(frame + to, cells).Fill(frame[from]);
                }
                else
                {
                    new Span<double>(frame + from, cells).CopyTo(new Span<double>(frame + to, cells));
                }
            }
        };
    }
}
