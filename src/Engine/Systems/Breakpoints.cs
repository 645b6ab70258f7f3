namespace ZikaCluster.Engine.Systems;

/// <summary>
/// A test or a whole number that depends on time alone, and whose change the solver must stop at. A comparison or a rounding
/// has a slot, which holds its value until the next breakpoint so that no stage sees the other side. A kink of min, max or abs
/// has none, nor has a divisor's zero.
/// </summary>
internal sealed record Breakpoint(Routine Value, int? Slot, bool IsWholeNumber = false);

/// <summary>Finds the places where a model's rates jump, bend or become infinite in time.</summary>
internal sealed class Breakpoints
{
    private readonly Model _model;
    private readonly Dictionary<Expr, int> _slots = [];
    private readonly List<Breakpoint> _all = [];
    private readonly (int Scale, int Shift)? _squeeze;

    public Breakpoints(Model model, IReadOnlyList<Expr> rates, SlotCounter slots)
    {
        _model = model;
        if (!rates.Any(UsesTime))
        {
            return;
        }

        // Whole numbers come first, the innermost first, since their jumps bound the search for all that holds them.
        Operation[] parts = [.. model.PartsOf(rates).OfType<Operation>().Distinct()];
        foreach (Operation part in parts.Where(HoldsWholeNumber).Where(IsOnTimeAlone).OrderBy(part => part.Depth))
        {
            _slots[part] = slots.Take();
            Routine wholeNumber = CodeOf(part, values => values.WholeNumber(part));
            _all.Add(new Breakpoint(wholeNumber, _slots[part], IsWholeNumber: true));
        }

        foreach (Operation part in parts)
        {
            if (TestIn(part) is { } test && IsOnTimeAlone(test))
            {
                int? slot = test == part ? _slots[part] = slots.Take() : null;
                _all.Add(new Breakpoint(CodeOf(test, values => values.Mask(test)), slot));
            }
        }

        if (_all.Count > 0 && parts.Any(EndsSomewhereInTime))
        {
            _squeeze = (slots.Take(), slots.Take());
            FindDividing();
        }
    }

    public IReadOnlyList<Breakpoint> All => _all;

    /// <summary>The flows that are divided by something that varies in time, with the names in those divisors.</summary>
    public List<(Flow Flow, string[] Divisors)> Dividing { get; } = [];

    /// <summary>How far from a breakpoint rates are taken: a hundred times as far as it may be misplaced.</summary>
    public static double Clearance(double day) => 100 * TimeResolution.At(day);

    public bool Holds(Expr test) => _slots.ContainsKey(test);

    public Value? HeldValue(Expr test, CodeBuilder code) => _slots.TryGetValue(test, out int slot) ? code.LoadFixed(slot) : null;

    /// <summary>
    /// The time at which to take rates. A root or a divisor may have no value on a breakpoint, or just past it, so the stretch
    /// between two breakpoints is squeezed to keep clear of both. Unlike a clamp, that keeps each rate's slope in time.
    /// </summary>
    public Value Squeezed(Value time)
    {
        if (_squeeze is not var (scale, shift))
        {
            return time;
        }

        CodeBuilder code = time.Code;
        return code.LoadFixed(shift).PlusProduct(code.LoadFixed(scale), time);
    }

    public void Squeeze(LaneSlots frame, double from, double to)
    {
        if (_squeeze is var (scale, shift))
        {
            double first = Math.Min(from + Clearance(from), (from + to) / 2);
            double last = Math.Max(to - Clearance(to), first);
            frame[scale] = to > from ? (last - first) / (to - from) : 1;
            frame[shift] = first - (frame[scale] * from);
        }
    }

    public void Unsqueeze(double[] slots)
    {
        if (_squeeze is var (scale, shift))
        {
            slots[scale] = 1;
            slots[shift] = 0;
        }
    }

    private static bool HoldsWholeNumber(Operation part) => part.Operator.IsRounding() || part.Operator == Operator.Mod;

    private static Expr? DivisorIn(Expr part) =>
        part switch
        {
            Operation { Operator: Operator.Divide } => part.Parts[1],
            Operation { Operator: Operator.Power, Parts: [var divisor, Operation { Operator: Operator.Negate }] } => divisor,
            _ => null,
        };

    private static Operation? TestIn(Operation part)
    {
        if (DivisorIn(part) is { } divisor)
        {
            return new Operation(Operator.LessOrEqual, divisor, new Constant(0));
        }

        return part.Operator switch
        {
            Operator.Min or Operator.Max => new Operation(Operator.Less, part.Parts[0], part.Parts[1]),
            Operator.Abs => new Operation(Operator.Less, part.Parts[0], new Constant(0)),
            _ => part.Operator.IsComparison() ? part : null,
        };
    }

    private Routine CodeOf(Expr expr, Func<Lowering, Value> choose)
    {
        var code = new CodeBuilder();
        return code.Finish(choose(new Lowering(Inputs.FromSlots(code), _model.Needs([expr]))));
    }

    private bool UsesTime(Expr expr) => _model.UsesOf(expr).HasFlag(Uses.Time);

    private bool IsOnTimeAlone(Expr expr) => (_model.UsesOf(expr) & ~Uses.Switches) == Uses.Time;

    private bool EndsSomewhereInTime(Operation part)
    {
        Expr? operand = part.HasLimitedDomain ? part.Parts[0] : DivisorIn(part);
        return operand is not null && UsesTime(operand);
    }

    private void FindDividing()
    {
        foreach (Flow flow in _model.Flows.Where(flow => UsesTime(flow.Rate)))
        {
            IEnumerable<Expr> divisors = _model.PartsOf([flow.Rate]).Select(DivisorIn).OfType<Expr>();
            Expr[] inTime = [.. divisors.Where(IsOnTimeAlone)];
            if (inTime.Length > 0)
            {
                Dividing.Add((flow, VaryingNamesIn(inTime)));
            }
        }
    }

    private string[] VaryingNamesIn(Expr[] divisors)
    {
        List<string> names = [];
        foreach (int slot in divisors.SelectMany(divisor => divisor.Slots()))
        {
            Symbol symbol = _model.Symbols[slot];
            if (symbol.Uses.HasFlag(Uses.Time))
            {
                names.Add(symbol.Name);
            }
        }

        return [.. names.Distinct()];
    }
}
