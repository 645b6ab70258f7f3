namespace ZikaCluster.Engine.Systems;

/// <summary>Some values that follow from the time and the state.</summary>
internal delegate Value[] OfState(Value time, Value[] state);

/// <summary>States that come after the equations' own, with the slope of them all.</summary>
internal sealed record MoreStates(int[] Slots, string[] Families, OfState Slope);

/// <summary>
/// The equations as one step's code sees them: a value for each variable. As a rule a variable is one state, and the lanes hold
/// members. With loops it is all of a compartment's cells, which fill the lanes themselves.
/// </summary>
internal sealed class StepEquations
{
    private readonly OfState _slopeByCell;
    private OfState? _derivatives;

    /// <summary>Loops keep their columns in the slots after those that the step's code is given.</summary>
    public StepEquations(Equations equations, LoopTables? loops, MoreStates? more = null)
    {
        _slopeByCell = more?.Slope ?? equations.Derivatives;
        Loops = loops;
        Slots = [.. equations.StateSlots, .. more?.Slots ?? []];
        Variables =
            loops is null
                ? RangesOf(Slots.Length)
                : CellRange.OfEqual([.. equations.Families(), .. more?.Families ?? []]);
        Controlled = Variables.Count(variable => variable.First < equations.Controlled);
        Compartments = Variables.Count(variable => variable.First < equations.Model.Compartments.Length);
    }

    /// <summary>Null unless the code is for loops.</summary>
    public LoopTables? Loops { get; }

    /// <summary>By state.</summary>
    public int[] Slots { get; }

    public CellRange[] Variables { get; }

    /// <summary>How many of the variables error control watches.</summary>
    public int Controlled { get; }

    /// <summary>How many of the variables are compartments.</summary>
    public int Compartments { get; }

    public Value[] LoadState(CodeBuilder code) => Load(code, Slots);

    /// <summary>The slots are by state, or by compartment.</summary>
    public Value[] Load(CodeBuilder code, int[] slots)
    {
        IEnumerable<CellRange> covered = Variables.Where(variable => variable.First < slots.Length);
        return [.. covered.Select(variable => variable.Load(code, slots))];
    }

    public int VariableOf(int state) =>
        Loops is null ? state : Array.FindLastIndex(Variables, variable => variable.First <= state);

    public Value[] Derivatives(Value time, Value[] state) =>
        (_derivatives ??= ByRange(_slopeByCell, Variables))(time, state);

    /// <summary>How a list of so many values is divided.</summary>
    public CellRange[] RangesOf(int count) =>
        Loops is null || count == 0
            ? [.. Enumerable.Range(0, count).Select(i => new CellRange(i, 1))]
            : [new(0, count)];

    /// <summary>
    /// Takes code that is written for single cells, and returns code for whole variables, with one result for each range. Without
    /// loops the two are the same.
    /// </summary>
    public OfState ByRange(OfState byCell, CellRange[] ranges)
    {
        if (Loops is null)
        {
            return byCell;
        }

        var cells = new CodeBuilder(mostInstructions: int.MaxValue);
        Value[] values = byCell(cells.Load(Model.TimeSlot), Array.ConvertAll(Slots, cells.Load));
        Value[][] columns = Array.ConvertAll(ranges, range => values[range.First..(range.First + range.Cells)]);
        IEnumerable<(int, int)> slots = Variables.Select(variable => (Slots[variable.First], variable.Cells));
        Routine rolled = Rolling.Of(cells, columns, slots.Append((Model.TimeSlot, 1)), Loops);
        return (time, state) => Written(rolled, time, state);
    }

    /// <summary>A mask: set if each of some masks is, which are written in terms of each state.</summary>
    public Value AllOf(OfState masks, Value time, Value[] state)
    {
        if (Loops is null)
        {
            return masks(time, state).Aggregate(time.Code.True, (all, mask) => all & mask);
        }

        return ByRange(CountClear, [new CellRange(0, 1)])(time, state)[0] <= 0;

        Value[] CountClear(Value day, Value[] cells)
        {
            IEnumerable<Value> counts = masks(day, cells).Select(mask => mask.CountIfClear());
            return [Value.Sum(counts.Append(day.Code.Constant(0)))];
        }
    }

    private Value[] Written(Routine rolled, Value time, Value[] state)
    {
        int[] ids = new int[rolled.Code.Length];
        for (int id = 0; id < ids.Length; id++)
        {
            Instruction step = rolled.Code[id];
            Value value = step.Op == Op.Load ? Given(step.Slot) : time.Code.Add(step.Renumbered(ids));
            ids[id] = value.Id;
        }

        return Array.ConvertAll(rolled.Results, result => new Value(time.Code, ids[result]));

        Value Given(int slot) =>
            slot == Model.TimeSlot
                ? time
                : state[Array.FindIndex(Variables, one => Slots[one.First] == slot)];
    }
}
