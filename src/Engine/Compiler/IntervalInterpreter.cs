namespace ZikaCluster.Engine.Compiler;

/// <summary>Bounds a routine's values while its slots range over intervals.</summary>
internal sealed class IntervalInterpreter(Routine routine, int rangingSlot = 0)
{
    private readonly Interval[] _values = new Interval[routine.Code.Length];

    /// <summary>The routine's one result, or null if it may change between the two ends. A mask counts as 0 or 1.</summary>
    public double? SteadyValue(ReadOnlySpan<double> slots, double from, double to)
    {
        for (int id = 0; id < _values.Length; id++)
        {
            ref readonly Instruction instruction = ref routine.Code[id];
            if (!instruction.IsLoad)
            {
                _values[id] = Compute(instruction);
            }
            else if (instruction.Slot == rangingSlot)
            {
                _values[id] = new Interval(from, to);
            }
            else
            {
                _values[id] = Interval.Point(slots[instruction.Slot]);
            }
        }

        Interval result = _values[routine.Results[0]];
        bool isUndefined = double.IsNaN(result.Low) && double.IsNaN(result.High);
        return result.IsPoint || isUndefined ? result.Low : null;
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

    private static Interval Select(Interval mask, Interval ifSet, Interval ifClear)
    {
        if (mask.Low != 0)
        {
            return ifSet;
        }

        if (mask.High == 0)
        {
            return ifClear;
        }

        return Interval.Hull(ifSet.Low, ifSet.High, ifClear.Low, ifClear.High);
    }

    private Interval Compute(in Instruction instruction)
    {
        Interval a = _values[instruction.A];
        Interval b = _values[instruction.B];
        return instruction.Op switch
        {
            Op.Constant => Interval.Point(instruction.Datum == -1 ? 1 : instruction.Number),
            Op.Negate => new Interval(-a.High, -a.Low),
            Op.Abs => a.Abs(),
            Op.Sqrt => a.ThroughFromZero(Math.Sqrt),
            Op.Function => Functions.Of(instruction.Function).Bounds(a),
            Op.Not => new Interval(1 - a.High, 1 - a.Low),
            Op.Add => new Interval(a.Low + b.Low, a.High + b.High),
            Op.Subtract => new Interval(a.Low - b.High, a.High - b.Low),
            Op.Multiply => a.AtCorners(b, (x, y) => x * y),
            Op.Divide when !b.HoldsZero || b.IsPoint => a.AtCorners(b, (x, y) => x / y),
            Op.Power when !a.HoldsZero || a.Low == 0 => a.AtCorners(b, Math.Pow),
            Op.Min or Op.And => a.EndByEnd(b, Math.Min),
            Op.Max or Op.Or => a.EndByEnd(b, Math.Max),
            Op.Less => Interval.Truth(always: a.High < b.Low, ever: a.Low < b.High),
            Op.LessOrEqual => Interval.Truth(always: a.High <= b.Low, ever: a.Low <= b.High),
            Op.Equal => Interval.Truth(always: a.IsPoint && a == b, ever: a.Low <= b.High && b.Low <= a.High),
            Op.Select => Select(a, b, _values[instruction.C]),
            _ => Interval.Anything,
        };
    }
}
