namespace ZikaCluster.Engine.Compiler;

internal readonly record struct Interval(double Low, double High)
{
    public bool IsPoint => Low == High;

    public bool HoldsZero => Low <= 0 && High >= 0;
}

/// <summary>Bounds a routine's values while its slots range over intervals (Moore 1966). A mask is 0, 1, or both.</summary>
internal sealed class IntervalInterpreter(Routine routine, int rangingSlot = 0)
{
    private static readonly Interval Anything = new(double.NegativeInfinity, double.PositiveInfinity);
    private readonly Interval[] _values = new Interval[routine.Code.Length];

    /// <summary>The truth of the routine's one result, or null if it may change between the two ends.</summary>
    public bool? Truth(ReadOnlySpan<double> slots, double from, double to)
    {
        for (int id = 0; id < _values.Length; id++)
        {
            ref readonly Instruction instruction = ref routine.Code[id];
            if (!instruction.IsLoad)
            {
                _values[id] = Compute(instruction);
            }
            else
            {
                _values[id] = instruction.Slot == rangingSlot ? new Interval(from, to) : Point(slots[instruction.Slot]);
            }
        }

        Interval result = _values[routine.Results[0]];
        return result.IsPoint ? result.Low != 0 : null;
    }

    /// <summary>The range of each result, given the range of every slot.</summary>
    public Interval[] Bounds(Interval[] slots)
    {
        for (int id = 0; id < _values.Length; id++)
        {
            Instruction instruction = routine.Code[id];
            _values[id] = instruction.IsLoad ? slots[instruction.Slot] : Compute(instruction);
        }

        return [.. routine.Results.Select(result => _values[result])];
    }

    private Interval Compute(in Instruction instruction)
    {
        if (instruction.Op == Op.Constant)
        {
            return Point(instruction.Datum == -1 ? 1 : instruction.Number);
        }

        return Apply(instruction.Op, _values[instruction.A], _values[instruction.B], _values[instruction.C]);
    }

    private static Interval Apply(Op op, Interval a, Interval b, Interval c) =>
        op switch
        {
            Op.Negate => new(-a.High, -a.Low),
            Op.Abs => Abs(a),
            Op.Sqrt => a.Low < 0 && a.High >= 0 ? Anything : new(Math.Sqrt(a.Low), Math.Sqrt(a.High)),
            Op.Exp => new(Math.Exp(a.Low), Math.Exp(a.High)),
            Op.Log => a.Low < 0 && a.High >= 0 ? Anything : new(Math.Log(a.Low), Math.Log(a.High)),
            Op.Sin => Wave(Math.Sin(a.Low), Math.Sin(a.High), a, crest: Math.PI / 2),
            Op.Cos => Wave(Math.Cos(a.Low), Math.Cos(a.High), a, crest: 0),
            Op.Not => new(1 - a.High, 1 - a.Low),
            Op.Add => new(a.Low + b.Low, a.High + b.High),
            Op.Subtract => new(a.Low - b.High, a.High - b.Low),
            Op.Multiply => Hull(a.Low * b.Low, a.Low * b.High, a.High * b.Low, a.High * b.High),
            Op.Divide => b.HoldsZero && !b.IsPoint
                ? Anything
                : Hull(a.Low / b.Low, a.Low / b.High, a.High / b.Low, a.High / b.High),
            Op.Power => a.HoldsZero && a.Low < 0
                ? Anything
                : Hull(Math.Pow(a.Low, b.Low), Math.Pow(a.Low, b.High), Math.Pow(a.High, b.Low), Math.Pow(a.High, b.High)),
            Op.Min or Op.And => new(Math.Min(a.Low, b.Low), Math.Min(a.High, b.High)),
            Op.Max or Op.Or => new(Math.Max(a.Low, b.Low), Math.Max(a.High, b.High)),
            Op.Less => Truth(always: a.High < b.Low, ever: a.Low < b.High),
            Op.LessOrEqual => Truth(always: a.High <= b.Low, ever: a.Low <= b.High),
            Op.Equal => Truth(always: a.IsPoint && a == b, ever: a.Low <= b.High && b.Low <= a.High),
            Op.Select => a.Low != 0 ? b
            : a.High == 0 ? c
            : Hull(b.Low, b.High, c.Low, c.High),
            _ => Anything,
        };

    private static Interval Point(double value) => new(value, value);

    private static Interval Truth(bool always, bool ever) => new(always ? 1 : 0, ever ? 1 : 0);

    private static Interval Abs(Interval a) => new(Math.Max(0, Math.Max(a.Low, -a.High)), Math.Max(-a.Low, a.High));

    private static Interval Hull(double a, double b, double c, double d)
    {
        var hull = new Interval(Math.Min(Math.Min(a, b), Math.Min(c, d)), Math.Max(Math.Max(a, b), Math.Max(c, d)));
        bool isPartlyUndefined =
            double.IsNaN(hull.Low) && !(double.IsNaN(a) && double.IsNaN(b) && double.IsNaN(c) && double.IsNaN(d));
        return isPartlyUndefined ? Anything : hull;
    }

    private static Interval Wave(double atLow, double atHigh, Interval angle, double crest)
    {
        return new(Holds(crest + Math.PI) ? -1 : Math.Min(atLow, atHigh), Holds(crest) ? 1 : Math.Max(atLow, atHigh));

        bool Holds(double phase) =>
            !angle.IsPoint && Math.Floor((angle.High - phase) / Math.Tau) >= (angle.Low - phase) / Math.Tau;
    }
}
