namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Rewrites code for twice the lanes. All that is worked out from a value marked <see cref="Op.ToSingle"/>, up to one marked
/// <see cref="Op.ToDouble"/>, is done once on floats. The rest is done twice, on each half of the lanes.
/// </summary>
internal sealed class SinglePrecision
{
    private readonly CodeBuilder _source;
    private readonly Func<int, int, int> _slotOfHalf;
    private readonly CodeBuilder _code = new();
    private readonly (Value Lower, Value Upper)[] _doubles;
    private readonly Value?[] _singles;

    private SinglePrecision(CodeBuilder source, Func<int, int, int> slotOfHalf)
    {
        _source = source;
        _slotOfHalf = slotOfHalf;
        _doubles = new (Value, Value)[source.Count];
        _singles = new Value?[source.Count];
    }

    /// <summary>Floats are stored as they are, in the first half of their slot.</summary>
    public static CodeBuilder Rewritten(CodeBuilder source, Func<int, int, int> slotOfHalf)
    {
        var rewriter = new SinglePrecision(source, slotOfHalf);
        for (int id = 0; id < source.Count; id++)
        {
            rewriter.Rewrite(id);
        }

        return rewriter._code;
    }

    private void Rewrite(int id)
    {
        Instruction step = _source[id];
        bool isOfSingles = step.Op == Op.BroadcastSingle
            || step.Operands().Any(operand => _singles[operand] is not null);
        if (step.Op == Op.ToSingle)
        {
            _singles[id] = AsSingle(step.A);
        }
        else if (step.Op == Op.ToDouble)
        {
            _doubles[id] =
                _singles[step.A] is { } floats
                    ? (floats.Apply(Op.WidenLower), floats.Apply(Op.WidenUpper))
                    : _doubles[step.A];
        }
        else if (isOfSingles)
        {
            bool isSingle = step.Op is not (Op.Store or Op.BroadcastSingle);
            _singles[id] = Add(step with { IsSingle = isSingle }, AsSingle, half: 0);
        }
        else
        {
            var lower = Add(step, operand => _doubles[operand].Lower, half: 0);
            var upper = Add(step, operand => _doubles[operand].Upper, half: 1);
            _doubles[id] = (lower, upper);
        }
    }

    private Value Add(Instruction step, Func<int, Value> operandOf, int half)
    {
        bool hasSlot = step.Op is Op.Load or Op.LoadFixed or Op.Store;
        Instruction rewritten = step.WithOperands(operandOf);
        return _code.Add(hasSlot ? rewritten with { Datum = _slotOfHalf(step.Slot, half) } : rewritten);
    }

    private Value AsSingle(int id)
    {
        if (_singles[id] is { } single)
        {
            return single;
        }

        (Value lower, Value upper) = _doubles[id];
        if (lower.AsConstant is not { } number)
        {
            return lower.With(Op.Narrow, upper);
        }

        // A double that holds the float twice fills a vector with it.
        ulong bits = BitConverter.SingleToUInt32Bits((float)number);
        return _code.Constant(BitConverter.UInt64BitsToDouble((bits << 32) | bits));
    }
}
