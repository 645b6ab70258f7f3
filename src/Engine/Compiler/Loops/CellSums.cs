namespace ZikaCluster.Engine.Compiler;

/// <summary>A fixed weight times an atom. Both are instructions.</summary>
internal readonly record struct Addend(int Weight, int Atom);

/// <summary>
/// Reads straight-line code as sums of atoms with fixed weights. An atom is a load, anything that is not linear, or a long sum
/// that several others use. Atoms of one kind can be worked out in one loop.
/// </summary>
internal sealed class CellSums
{
    private const int LongestRepeatedSum = 16;

    private readonly CodeBuilder _code;
    private readonly Func<int, int> _variableOfSlot;
    private readonly bool[] _isSharedSum;
    private readonly Dictionary<(Op, long, int, int, int), int> _kinds = [];
    private readonly Stack<(Value Weight, int Id)> _pending = [];

    public CellSums(CodeBuilder code, IEnumerable<Value> results, Func<int, int> variableOfSlot)
    {
        _code = code;
        _variableOfSlot = variableOfSlot;
        int[] live = code.Behind(results);
        int[] uses = new int[code.Count];
        foreach (int id in live)
        {
            for (int operand = 0; operand < code[id].Arity; operand++)
            {
                uses[code[id][operand]]++;
            }
        }

        int[] lengths = new int[code.Count];
        _isSharedSum = new bool[code.Count];
        foreach (int id in live.Where(id => !code.IsFixed(id)))
        {
            int length = 0;
            for (int operand = 0; IsLinear(id) && operand < code[id].Arity; operand++)
            {
                length += lengths[code[id][operand]];
            }

            _isSharedSum[id] = uses[id] > 1 && length > LongestRepeatedSum;
            lengths[id] = _isSharedSum[id] ? 1 : Math.Max(1, length);
        }
    }

    public bool IsAtom(int id)
    {
        bool isSharedSum = id < _isSharedSum.Length && _isSharedSum[id];
        return !_code.IsFixed(id) && (!IsLinear(id) || isSharedSum);
    }

    public bool IsLinear(int id)
    {
        Instruction step = _code[id];
        return step.Op switch
        {
            Op.Add or Op.Subtract or Op.Negate or Op.MultiplyAdd => true,
            Op.Multiply => _code.IsFixed(step.A) || _code.IsFixed(step.B),
            Op.Divide => _code.IsFixed(step.B),
            _ => false,
        };
    }

    public int KindOf(int atom)
    {
        Instruction step = _code[atom];
        (Op, long, int, int, int) form = step.Op switch
        {
            Op.Load => (Op.Load, _variableOfSlot(step.Slot), 0, 0, 0),
            _ when IsLinear(atom) => (Op.Add, 0, 0, 0, 0),
            _ => (step.Op, step.Datum, KindOfOperand(step, 0), KindOfOperand(step, 1), KindOfOperand(step, 2)),
        };
        _kinds.TryAdd(form, _kinds.Count + 1);
        return _kinds[form];
    }

    /// <summary>The addends, by atom, and the part that is fixed. A shared sum is opened only if asked.</summary>
    public (List<Addend> Addends, int Fixed) Of(int id, bool opens)
    {
        List<Addend> addends = [];
        Value fixedPart = _code.Constant(0);
        _pending.Push((_code.Constant(1), id));
        while (_pending.TryPop(out (Value Weight, int Id) next))
        {
            if (_code.IsFixed(next.Id))
            {
                fixedPart = fixedPart.PlusProduct(next.Weight, new Value(_code, next.Id));
            }
            else if (IsAtom(next.Id) && !(opens && next.Id == id))
            {
                addends.Add(new Addend(next.Weight.Id, next.Id));
            }
            else
            {
                Open(next.Weight, _code[next.Id]);
            }
        }

        addends.Sort((a, b) => (a.Atom, a.Weight).CompareTo((b.Atom, b.Weight)));
        return (addends, fixedPart.Id);
    }

    // Numbers of any form can be gathered into one column, but masks cannot.
    private int KindOfOperand(Instruction step, int operand)
    {
        if (operand >= step.Arity || _code.IsFixed(step[operand]))
        {
            return -1;
        }

        Op op = _code[step[operand]].Op;
        bool isMask = op is Op.Less or Op.LessOrEqual or Op.Equal or Op.And or Op.Or or Op.Not;
        bool isOfOneState = op == Op.Load
            && (step.Arity == 1 || _code.IsFixed(step.A) || _code.IsFixed(step.B));
        return isMask || (isOfOneState && step.Op != Op.Select) ? KindOf(step[operand]) : 0;
    }

    private void Open(Value weight, Instruction step)
    {
        var a = new Value(_code, step.A);
        var b = new Value(_code, step.B);
        switch (step.Op)
        {
            case Op.Negate:
                _pending.Push((-weight, step.A));
                break;
            case Op.Add or Op.Subtract:
                _pending.Push((weight, step.A));
                _pending.Push((step.Op == Op.Add ? weight : -weight, step.B));
                break;
            case Op.Divide:
                _pending.Push((weight / b, step.A));
                break;
            default:
                (Value factor, Value rest) = a.IsFixed ? (a, b) : (b, a);
                _pending.Push(factor.IsFixed ? (weight * factor, rest.Id) : (weight, (a * b).Id));
                break;
        }

        if (step.Op == Op.MultiplyAdd)
        {
            _pending.Push((weight, step.C));
        }
    }
}
