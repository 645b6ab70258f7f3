namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// A value in the code being built. Arithmetic on it writes instructions, so that methods read like their formulas.
/// </summary>
internal readonly record struct Value(CodeBuilder Code, int Id)
{
    /// <summary>True if it is worked out from constants and fixed slots alone.</summary>
    public bool IsFixed => Code.IsFixed(Id);

    /// <summary>Over 1 in code for loops, where a value may be a whole column. One of one cell then stands for each.</summary>
    public int Cells => Code.CellsOf(Id);

    public double? AsConstant => Code[Id].Op == Op.Constant ? Code[Id].Number : null;

    public static Value operator +(Value a, Value b) => a.With(Op.Add, b);

    public static Value operator +(Value a, double b) => a + a.Code.Constant(b);

    public static Value operator -(Value a, Value b) => a.With(Op.Subtract, b);

    public static Value operator -(double a, Value b) => b.Code.Constant(a) - b;

    public static Value operator -(Value a) => a.Apply(Op.Negate);

    public static Value operator *(Value a, Value b) =>
        a.AsConstant == 1 ? b
        : b.AsConstant == 1 ? a
        : a.With(Op.Multiply, b);

    public static Value operator *(double a, Value b) => b.Code.Constant(a) * b;

    public static Value operator /(Value a, Value b) => b.AsConstant == 1 ? a : a.With(Op.Divide, b);

    public static Value operator /(double a, Value b) => b.Code.Constant(a) / b;

    public static Value operator <(Value a, Value b) => a.With(Op.Less, b);

    public static Value operator >(Value a, Value b) => b < a;

    public static Value operator <=(Value a, Value b) => a.With(Op.LessOrEqual, b);

    public static Value operator >=(Value a, Value b) => b <= a;

    public static Value operator <=(Value a, double b) => a <= a.Code.Constant(b);

    public static Value operator >=(Value a, double b) => a >= a.Code.Constant(b);

    public static Value operator &(Value a, Value b) =>
        a == a.Code.True ? b
        : b == a.Code.True ? a
        : b == a.Code.Constant(0) ? b
        : a.With(Op.And, b);

    public static Value operator |(Value a, Value b)
    {
        return b == a.Code.Constant(0) ? a : a.With(Op.Or, b);
    }

    public static Value operator !(Value a) => a.Apply(Op.Not);

    /// <summary>Of all their cells, as are the next two.</summary>
    public static Value Sum(IEnumerable<Value> values) =>
        CellByCell(values, Op.Add)
            .Select(part => part.Over(Op.Total))
            .Aggregate((sum, next) => sum + next);

    /// <summary>It makes no promise about NaN.</summary>
    public static Value Greatest(Value[] values)
    {
        IEnumerable<Value> columns = values.GroupBy(value => value.Cells)
            .Select(alike => InPairs([.. alike], Op.QuickMax));
        return InPairs([.. columns.Select(column => column.Over(Op.Greatest))], Op.QuickMax);
    }

    /// <summary>Combines values so that the chain to wait for is short.</summary>
    public static Value InPairs(ReadOnlySpan<Value> values, Op op)
    {
        int half = values.Length / 2;
        return half == 0
            ? values[0]
            : InPairs(values[..half], op).With(op, InPairs(values[half..], op));
    }

    /// <summary>A mask: set if these masks all are. There is at least one.</summary>
    public static Value All(IEnumerable<Value> masks)
    {
        return CellByCell(masks, Op.And).Select(OfAllCells).Aggregate((all, next) => all & next);

        static Value OfAllCells(Value mask) => mask.Cells == 1 ? mask : mask.CountIfClear().Over(Op.Total) <= 0;
    }

    /// <summary>Combines the values that have as many cells as each other.</summary>
    public static IEnumerable<Value> CellByCell(IEnumerable<Value> values, Op op) =>
        values.GroupBy(value => value.Cells)
            .Select(alike => alike.Aggregate((sum, next) => sum.With(op, next)));

    /// <summary>For a mask: 0 where it is set, and 1 elsewhere.</summary>
    public Value CountIfClear() => Select(Code.Constant(0), Code.Constant(1));

    /// <summary>The total or the greatest of its cells.</summary>
    public Value Over(Op reduction) => Cells == 1 ? this : Apply(reduction);

    /// <summary>A mask: set unless this is infinite or NaN.</summary>
    public Value IsFinite() => Apply(Op.Abs) <= double.MaxValue;

    public Value Apply(Op op, long datum = 0) => Code.Add(new Instruction(op, Id, Datum: datum));

    /// <summary>For one of <see cref="Functions"/>.</summary>
    public Value Apply(Operator function) => Apply(Op.Function, (long)function);

    public Value With(Op op, Value other) => Code.Add(new Instruction(op, Id, other.Id));

    public Value With(Op op, double other) => With(op, Code.Constant(other));

    /// <summary>This plus a × b, in one instruction where the processor has it.</summary>
    public Value PlusProduct(Value a, Value b) =>
        (a.AsConstant, AsConstant) switch
        {
            (_, 0) => a * b,
            (1, _) => this + b,
            (-1, _) => this - b,
            _ => Code.Add(new Instruction(Op.MultiplyAdd, a.Id, b.Id, Id)),
        };

    public Value PlusProduct(double a, Value b) => PlusProduct(Code.Constant(a), b);

    /// <summary>Treats this as a mask.</summary>
    public Value Select(Value ifSet, Value ifClear) =>
        this == Code.Constant(0)
            ? ifClear
            : Code.Add(new Instruction(Op.Select, Id, ifSet.Id, ifClear.Id));
}
