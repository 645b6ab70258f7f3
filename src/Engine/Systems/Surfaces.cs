namespace ZikaCluster.Engine.Systems;

/// <summary>Where two values that depend on the state are equal, and a rate jumps or bends.</summary>
internal sealed class Surface(Expr left, Expr right, SlotCounter slots)
{
    public Expr Left => left;

    public Expr Right => right;

    /// <summary>
    /// The slot for the sign of left − right, which comparisons go by until the member is found to have crossed.
    /// </summary>
    public int Side { get; } = slots.Take();

    /// <summary>The slot for how far a member may stray to the other side, or to either side while it slides.</summary>
    public int Slack { get; } = slots.Take();

    /// <summary>The slot for a mask: set while both sides push the member back to the surface.</summary>
    public int IsSliding { get; } = slots.Take();

    /// <summary>The slots for when the member last changed sides, and how often it has.</summary>
    public int LastChange { get; } = slots.Take();

    public int Changes { get; } = slots.Take();

    /// <summary>The slot for how long the member had been on the other side by then.</summary>
    public int LastStay { get; } = slots.Take();

    /// <summary>The flows that jump here, by index.</summary>
    public SortedSet<int> Jumping { get; } = [];

    /// <summary>
    /// True if a min, a max or the like turns here. Such a turn is not held, so a step can pass over what follows it.
    /// </summary>
    public bool IsKink { get; set; }

    /// <summary>
    /// The slot of x, if this is where <c>x > 0</c> stops holding. A member that has just passed 0 can be put back on it, which
    /// changes no test and leaves nothing that could grow downwards.
    /// </summary>
    public int? Emptied { get; set; }

    public Value Gap(Lowering values) => values.Number(left) - values.Number(right);

    /// <summary>Negative once the member has left the side that it is held to.</summary>
    public Value Margin(Lowering values)
    {
        Value gap = Gap(values);
        CodeBuilder code = gap.Code;
        Value side = code.LoadFixed(Side);
        Value isOnSurface = side.With(Op.Equal, 0) | code.LoadFixed(IsSliding);
        return code.LoadFixed(Slack) + isOnSurface.Select(-gap.Apply(Op.Abs), side * gap);
    }
}

/// <summary>Finds the places where a model's rates jump or bend as its state changes.</summary>
internal sealed class Surfaces
{
    // Below this exponent a bell or an S-curve is flat, and error control sees nothing of it.
    private const double FlatExponent = -20;

    // A power this large has made a window that it divides as flat.
    private const double FlatPower = 1e6;
    private const double LeastSteepPower = 3;

    // Each crossing stops the whole of a model. With more turns than this in a large one, short steps serve instead.
    private const int MostTurnsOfLargeModel = 100;

    private readonly Dictionary<(int Left, int Right), Surface> _byOperands = [];
    private readonly Dictionary<Expr, (Surface Surface, bool IsReversed)> _comparisons = [];

    public Surfaces(Model model, IReadOnlyList<Expr> rates, SlotCounter slots)
    {
        IEnumerable<Operation> operations = model.PartsOf(rates).OfType<Operation>();
        Operation[] parts = [.. operations.Where(part => Turns(part) || Repeats(part)).Distinct()];
        Operation[] turns = [.. parts.Where(Turns).Where(IsOfState)];
        bool areTooMany = turns.Length > MostTurnsOfLargeModel && model.Compartments.Length > Limits.Compartments;
        MayRepeat = areTooMany || parts.Where(Repeats).Any(IsOfState);
        if (turns.Length == 0 || areTooMany)
        {
            return;
        }

        // Equal operands get equal code, so that tests of one thing in several rates change together.
        var values = new Lowering(Inputs.FromSlots(new CodeBuilder()), model.Needs(turns));
        foreach (Operation turn in turns)
        {
            foreach (Expr level in Levels(turn))
            {
                Add(turn, level, values, slots);
            }
        }

        for (int flow = 0; flow < model.Flows.Count && _comparisons.Count > 0; flow++)
        {
            foreach (Expr test in model.PartsOf([model.Flows[flow].Rate]).Where(_comparisons.ContainsKey))
            {
                _comparisons[test].Surface.Jumping.Add(flow);
            }
        }

        bool IsOfState(Operation part) => model.UsesOf(part).HasFlag(Uses.State);
    }

    public List<Surface> All { get; } = [];

    /// <summary>True if a rate is a wave or a staircase in the state, of which one step could pass many turns.</summary>
    public bool MayRepeat { get; }

    public bool Holds(Expr test) => _comparisons.ContainsKey(test);

    /// <summary>A comparison's truth on the side that is held, or on the other side of one surface.</summary>
    public Value? HeldValue(Expr test, CodeBuilder code, Surface? crossed)
    {
        if (!_comparisons.TryGetValue(test, out (Surface Surface, bool IsReversed) held))
        {
            return null;
        }

        Value side = code.LoadFixed(held.Surface.Side);
        Value sign = held.IsReversed == (held.Surface == crossed) ? side : -side;
        Value zero = code.Constant(0);
        return ((Operation)test).Operator switch
        {
            Operator.Less => sign < zero,
            Operator.LessOrEqual => sign <= zero,
            Operator.Greater => sign > zero,
            _ => sign >= zero,
        };
    }

    private static bool Turns(Operation part) => Levels(part).Length > 0;

    private static bool Repeats(Operation part) =>
        part.Operator is Operator.Sin or Operator.Cos or Operator.Mod || part.Operator.IsRounding();

    /// <summary>The values of its first operand at which an operation turns, or stops being flat.</summary>
    private static Expr[] Levels(Operation part) =>
        part.Operator switch
        {
            _ when part.Operator.IsInequality() => [part.Parts[1]],
            Operator.Min or Operator.Max => [part.Parts[1]],
            Operator.Abs => [new Constant(0)],
            Operator.Exp => [new Constant(FlatExponent)],
            Operator.Tanh => EitherSide(new Constant(FlatExponent / 2)),
            Operator.Power when IsWindow(part) => EitherSide(FlatBase(part.Parts[1])),
            _ => [],
        };

    private static int? EmptiedBy(Operation test) =>
        (test.Operator, test.Parts[0], test.Parts[^1]) switch
        {
            (Operator.Greater or Operator.LessOrEqual, Variable x, Constant { Value: 0 }) => x.Slot,
            (Operator.Less or Operator.GreaterOrEqual, Constant { Value: 0 }, Variable x) => x.Slot,
            _ => null,
        };

    private static Expr[] EitherSide(Expr level) => [level, new Operation(Operator.Negate, level)];

    // As in 1 / (1 + ((H − 150) / 0.5)^20).
    private static bool IsWindow(Operation power)
    {
        bool mayBeSteep = power.Parts[1] is not Constant { Value: < LeastSteepPower };
        return mayBeSteep && power.Parts[0].Walk().Any(IsDifference);

        static bool IsDifference(Expr part) => part is Operation { Operator: Operator.Subtract };
    }

    private static Operation FlatBase(Expr exponent)
    {
        var steep = new Operation(Operator.Max, exponent, new Constant(LeastSteepPower));
        var root = new Operation(Operator.Divide, new Constant(1), steep);
        return new Operation(Operator.Power, new Constant(FlatPower), root);
    }

    private void Add(Operation turn, Expr right, Lowering values, SlotCounter slots)
    {
        Expr left = turn.Parts[0];
        int leftId = values.Number(left).Id;
        int rightId = values.Number(right).Id;
        bool isReversed = _byOperands.TryGetValue((rightId, leftId), out Surface? surface);
        if (surface is null && !_byOperands.TryGetValue((leftId, rightId), out surface))
        {
            surface = new Surface(left, right, slots) { Emptied = EmptiedBy(turn) };
            _byOperands[(leftId, rightId)] = surface;
            All.Add(surface);
        }

        if (turn.Operator.IsInequality())
        {
            _comparisons[turn] = (surface, isReversed);
            surface.Emptied = surface.Emptied == EmptiedBy(turn) ? surface.Emptied : null;
        }
        else
        {
            surface.IsKink = true;
        }
    }
}
