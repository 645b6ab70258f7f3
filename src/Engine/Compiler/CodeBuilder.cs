using System.Runtime.InteropServices;

namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Gathers straight-line code. It folds constants and writes each distinct instruction once. A load means the slot's
/// value on entry, so a slot must be loaded before it is stored to.
/// </summary>
internal sealed class CodeBuilder(int mostInstructions = 1_500_000)
{
    private readonly List<Instruction> _code = [];
    private readonly List<bool> _fixed = [];
    private readonly List<int> _cells = [];
    private readonly Dictionary<Instruction, int> _known = [];

    public Instruction this[int id] => _code[id];

    public int Count => _code.Count;

    public IEnumerable<int> Ids => Enumerable.Range(0, _code.Count);

    public Value True => Constant(BitConverter.Int64BitsToDouble(-1));

    public bool IsFixed(int id) => _fixed[id];

    public int CellsOf(int id) => _cells[id];

    public Value Constant(double value) => Add(new Instruction(Op.Constant, Datum: BitConverter.DoubleToInt64Bits(value)));

    public Value Load(int slot) => Add(new Instruction(Op.Load, Datum: slot));

    public Value LoadCells(int slot, int cells) => Add(new Instruction(Op.Load, Datum: Instruction.DatumOf(slot, cells)));

    public void StoreCells(int slot, int cells, Value value) =>
        Add(new Instruction(Op.Store, value.Id, Datum: Instruction.DatumOf(slot, cells)));

    public Value LoadFixed(int slot) => Add(new Instruction(Op.LoadFixed, Datum: slot));

    public Value Broadcast(int slot) => Add(new Instruction(Op.Broadcast, Datum: slot));

    public Value BroadcastSingle(int index) => Add(new Instruction(Op.BroadcastSingle, Datum: index));

    public void Store(int slot, Value value) => Add(new Instruction(Op.Store, value.Id, Datum: slot));

    public void StoreIf(Value mask, int slot, Value value) => Store(slot, mask.Select(value, Load(slot)));

    public Value Add(Instruction instruction)
    {
        bool isFixed = instruction.Op is not (Op.Load or Op.Store);
        bool isConstant = isFixed && instruction.Arity > 0 && !instruction.MixesPrecisions;
        for (int operand = 0; operand < instruction.Arity; operand++)
        {
            isFixed &= _fixed[instruction[operand]];
            isConstant &= _code[instruction[operand]].Op == Op.Constant;
        }

        if (isConstant)
        {
            double a = _code[instruction.A].Number;
            double b = _code[instruction.B].Number;
            double c = _code[instruction.C].Number;
            return Constant(ScalarInterpreter.Apply(instruction, a, b, c));
        }

        ref int id = ref CollectionsMarshal.GetValueRefOrAddDefault(_known, instruction, out bool exists);
        if (!exists)
        {
            Interruption.Check();
            id = _code.Count < mostInstructions ? _code.Count : throw new CodeTooLargeException();
            _code.Add(instruction);
            _fixed.Add(isFixed);
            _cells.Add(instruction.CellsAfter(CollectionsMarshal.AsSpan(_cells)));
        }

        return new Value(this, id);
    }

    /// <summary>The instructions that some values are worked out from, in order.</summary>
    public int[] Behind(IEnumerable<Value> values)
    {
        bool[] isLive = Live(CollectionsMarshal.AsSpan(_code), values.Select(value => value.Id));
        return [.. Ids.Where(id => isLive[id])];
    }

    /// <summary>The stores, with all that they need and nothing else.</summary>
    public Routine Finish() => Extract([.. _code], [.. Stores()], []);

    /// <summary>Code that works out the given values, with no stores.</summary>
    public Routine Finish(params IEnumerable<Value> results)
    {
        int[] ids = [.. results.Select(result => result.Id)];
        return Extract(CollectionsMarshal.AsSpan(_code), ids, ids);
    }

    /// <summary>Splits the code in two: a prelude that stores each fixed value in a new slot, and a body that loads it.</summary>
    public (Routine Prelude, Routine Body) FinishHoisted(Func<int> newSlot)
    {
        Instruction[] body = [.. _code];
        List<Instruction> prelude = [.. _code];
        bool[] isLive = Live(body, Stores());
        for (int id = 0; id < body.Length; id++)
        {
            if (!isLive[id] || _fixed[id])
            {
                continue;
            }

            for (int operand = 0; operand < _code[id].Arity; operand++)
            {
                int input = _code[id][operand];
                if (_fixed[input] && body[input].Arity > 0)
                {
                    body[input] = new Instruction(Op.LoadFixed, Datum: newSlot());
                    prelude.Add(new Instruction(Op.Store, input, Datum: body[input].Datum));
                }
            }
        }

        int[] hoistedStores = [.. Enumerable.Range(body.Length, prelude.Count - body.Length)];
        Routine preludeRoutine = Extract([.. prelude], hoistedStores, []);
        return (preludeRoutine, Extract(body, [.. Stores()], []));
    }

    /// <summary>
    /// Splits off the calls on fixed values, whose results the caller puts in the slots from a given one, for the body to
    /// broadcast.
    /// </summary>
    public (Routine Calls, Routine Body) FinishWithoutFixedCalls(int firstSlot)
    {
        Instruction[] body = [.. _code];
        int[] calls = [.. Ids.Where(id => _code[id].IsCall && _fixed[id])];
        foreach ((int index, int id) in calls.Index())
        {
            body[id] = new Instruction(Op.Broadcast, Datum: firstSlot + index);
        }

        return (Extract([.. _code], calls, calls), Extract(body, [.. Stores()], []));
    }

    private IEnumerable<int> Stores() => Ids.Where(id => _code[id].Op == Op.Store);

    private static bool[] Live(ReadOnlySpan<Instruction> code, IEnumerable<int> roots)
    {
        bool[] isLive = new bool[code.Length];
        foreach (int root in roots)
        {
            isLive[root] = true;
        }

        for (int id = code.Length - 1; id >= 0; id--)
        {
            for (int operand = 0; isLive[id] && operand < code[id].Arity; operand++)
            {
                isLive[code[id][operand]] = true;
            }
        }

        return isLive;
    }

    private static Routine Extract(ReadOnlySpan<Instruction> code, int[] roots, int[] results)
    {
        bool[] isLive = Live(code, roots);
        int[] ids = new int[code.Length];
        List<Instruction> kept = [];
        for (int id = 0; id < code.Length; id++)
        {
            if (isLive[id])
            {
                ids[id] = kept.Count;
                kept.Add(code[id].Renumbered(ids));
            }
        }

        return new Routine([.. kept], [.. results.Select(result => ids[result])]);
    }
}

/// <summary>Factoring a large, densely coupled model takes more straight-line code than is worth compiling.</summary>
internal sealed class CodeTooLargeException() : Exception(Findings.TooManyCoupledCompartments().Text);
