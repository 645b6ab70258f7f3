using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Systems;

/// <summary>
/// The differential equations of a model. The state is its compartments, then one running total for each set of flows
/// that an output or a trigger counts, and for each incidence whose weight changes.
/// </summary>
internal sealed class Equations
{
    private readonly Symbol[] _needs;
    private readonly OrderedDictionary<Expr, string> _totals = new(new SameTotal());
    private readonly HashSet<Expr> _guarded;

    public Equations(
        Model model, IReadOnlyList<Expr> rowValues, SlotCounter slots, bool? hasLoops = null, StochasticSettings? chance = null
    )
    {
        Model = model;
        HasLoops = hasLoops ?? Looping.Suits(model, chance);
        IEnumerable<Symbol> computed = model.Parameters.Where(parameter => parameter.IsComputed);
        Watched = [.. computed, .. model.Of(SymbolKind.Changed)];
        Weighted = new IncidenceWeights(model).In(rowValues);

        AddTotals(model.PartsOf(rowValues));
        AddWeighted(Weighted.Where(ChangesBetweenBreakpoints));
        Controlled = model.Compartments.Length + _totals.Count;
        AddTotals(model.PartsOf(model.Triggers));
        AddWeighted(Weighted.Where(weighted => !ChangesBetweenBreakpoints(weighted)));
        int[] totalSlots = slots.Take(_totals.Count);
        StateSlots = [.. model.Compartments.Select(compartment => compartment.Slot), .. totalSlots];

        Expr[] rates = [.. model.Flows.Select(flow => flow.Rate), .. Weighted];
        Expr[] driving = [.. rates, .. Watched.Select(parameter => new Variable(parameter.Slot))];
        _needs = model.Needs(driving);
        FixedSlots = [.. _needs.Where(IsFixed).Select(symbol => symbol.Slot)];
        Breakpoints = new Breakpoints(model, driving, slots);

        // Counts jump, so under chance there are no crossings to find.
        Surfaces = new Surfaces(model, chance is null ? rates : [], slots);
        _guarded = IsGuarded(rates) ? [.. rates.Where(rate => IsGuarded([rate]))] : [];
    }

    public Model Model { get; }

    /// <summary>True if the model has so many cells that its steps are compiled as loops over them.</summary>
    public bool HasLoops { get; }

    public int[] StateSlots { get; }

    /// <summary>
    /// How many states error control watches. It leaves out totals that only triggers use, and those whose weight only
    /// interventions change, so one that never acts changes no step.
    /// </summary>
    public int Controlled { get; }

    /// <summary>The parameters and draws that the equations read.</summary>
    public int[] FixedSlots { get; }

    /// <summary>The parameters that can leave their range during a run.</summary>
    public Symbol[] Watched { get; }

    /// <summary>The parts of outputs in which incidence has a weight that changes. Each has a running total.</summary>
    public List<Expr> Weighted { get; }

    public Breakpoints Breakpoints { get; }

    public Surfaces Surfaces { get; }

    public int StateOf(Symbol compartment) => Model.IndexOf(compartment);

    /// <summary>For a flow total, or for one of <see cref="Weighted"/>.</summary>
    public int StateOf(Expr total) => Model.Compartments.Length + _totals.IndexOf(total);

    /// <summary>For each state, a name that it shares with those of its neighbours that belong in one loop.</summary>
    public string[] Families()
    {
        IEnumerable<string> compartments = Model.Compartments.Select(one => Names.WithoutLabels(one.Name));
        return [.. compartments, .. _totals.Values];
    }

    /// <summary>The compartments that a surface's two sides are worked out from.</summary>
    public IEnumerable<int> StatesIn(Surface surface) =>
        Model.Needs([surface.Left, surface.Right])
            .Where(symbol => symbol.Kind == SymbolKind.Compartment)
            .Select(StateOf);

    public Value[] LoadState(CodeBuilder code) => [.. StateSlots.Select(code.Load)];

    public Value[] Derivatives(Value time, Value[] state)
    {
        Lowering held = At(time, state);
        Lowering live = _guarded.Count > 0 ? Live(time, state) : held;
        LinearSum[] sums = [.. state.Select(_ => new LinearSum(time.Code))];
        List<List<Term>> rates = [.. Model.Flows.Select(TermsOfFlow)];
        foreach ((Flow flow, List<Term> rate) in Model.Flows.Zip(rates))
        {
            if (flow.From is not null)
            {
                sums[StateOf(flow.From)].Add(rate.Select(term => term.Negated));
            }

            if (flow.To is not null)
            {
                sums[StateOf(flow.To)].Add(rate);
            }
        }

        foreach ((int index, Expr total) in _totals.Keys.Index())
        {
            LinearSum sum = sums[Model.Compartments.Length + index];
            if (total is FlowTotal plain)
            {
                sum.Add(plain.Flows.SelectMany(flow => rates[flow]));
            }
            else
            {
                sum.Add(Terms(total, held, live));
            }
        }

        Value[] slope = [.. sums.Select(sum => sum.ToValue())];
        Slide(slope, time, state, held);
        return slope;

        List<Term> TermsOfFlow(Flow flow) => Terms(flow.Rate, held, live);
    }

    /// <summary>Masks that are all set while each of <see cref="Watched"/> is within its range.</summary>
    public Value[] InRange(Value time, Value[] state)
    {
        Lowering values = Live(time, state);
        List<Value> masks = [];
        foreach (Symbol parameter in Watched)
        {
            masks.Add(values[parameter] >= Math.Max(parameter.Min, double.MinValue));
            masks.Add(values[parameter] <= Math.Min(parameter.Max, double.MaxValue));
        }

        return [.. masks];
    }

    /// <summary>By flow.</summary>
    public Value[] Rates(Value time, Value[] state)
    {
        Lowering held = At(time, state);
        Lowering live = _guarded.Count > 0 ? Live(time, state) : held;
        return [.. Model.Flows.Select(flow => SumOf(Terms(flow.Rate, held, live)))];

        Value SumOf(List<Term> terms) => new LinearSum(time.Code).Add(terms).ToValue();
    }

    /// <summary>What each state gains when each flow has moved so much. Null is for a flow that has moved nothing.</summary>
    public Value[] Gains(Value time, Value[] state, Value?[] moved)
    {
        Value zero = time.Code.Constant(0);
        Value[] gains = Array.ConvertAll(StateSlots, _ => zero);
        foreach ((Flow flow, Value? amount) in Model.Flows.Zip(moved))
        {
            Add(flow.From, -1, amount);
            Add(flow.To, 1, amount);
        }

        Inputs inputs = HeldInputs(time, state, crossed: null) with { FlowTotal = (total, _) => TotalOf(total) };
        var weights = new Lowering(inputs, Model.Needs(Weighted));
        foreach ((int index, Expr total) in _totals.Keys.Index())
        {
            gains[Model.Compartments.Length + index] = weights.Number(total);
        }

        return gains;

        Value TotalOf(FlowTotal total) =>
            total.Flows.Select(flow => moved[flow])
                .OfType<Value>()
                .Aggregate(zero, (sum, amount) => sum.PlusProduct(1, amount));

        void Add(Symbol? compartment, double sign, Value? amount)
        {
            if (compartment is not null && amount is not null)
            {
                gains[StateOf(compartment)] = gains[StateOf(compartment)].PlusProduct(sign, amount.Value);
            }
        }
    }

    /// <summary>What crossing a surface would add to the slope, by state.</summary>
    public Dictionary<int, Value> Jump(Surface surface, Value time, Value[] state, Lowering held)
    {
        Dictionary<int, Value> jump = [];
        Expr[] rates = [.. surface.Jumping.Select(RateOfFlow), .. Weighted, .. RatesCountedIn(Weighted)];
        Lowering beyond = Held(time, state, Model.Needs(rates), surface);
        foreach (int index in surface.Jumping)
        {
            Flow flow = Model.Flows[index];
            Value change = beyond.Number(flow.Rate) - held.Number(flow.Rate);
            Add(flow.From is null ? -1 : StateOf(flow.From), -change);
            Add(flow.To is null ? -1 : StateOf(flow.To), change);
            foreach (FlowTotal total in _totals.Keys.OfType<FlowTotal>().Where(total => total.Flows.Contains(index)))
            {
                Add(StateOf(total), change);
            }
        }

        foreach (Expr weighted in Weighted)
        {
            Add(StateOf(weighted), beyond.Number(weighted) - held.Number(weighted));
        }

        return jump;

        void Add(int i, Value change)
        {
            if (i >= 0)
            {
                jump[i] = jump.TryGetValue(i, out Value earlier) ? earlier + change : change;
            }
        }
    }

    /// <summary>The model's values, with each comparison held as it was at the last breakpoint.</summary>
    public Lowering At(Value time, Value[] state) => Held(time, state, _needs, crossed: null);

    /// <summary>The same with each comparison worked out.</summary>
    public Lowering Live(Value time, Value[] state) => new(InputsAt(time, state), _needs);

    private static bool IsFixed(Symbol symbol) => !symbol.IsComputed && symbol.Uses == Uses.Nothing;

    private void AddTotals(IEnumerable<Expr> parts)
    {
        int before = _totals.Count;
        IEnumerable<FlowTotal> totals = parts.OfType<FlowTotal>();
        totals = HasLoops
            ? totals.OrderBy(FamilyOf, StringComparer.Ordinal).ThenBy(total => total.Flows[0])
            : totals;
        foreach (FlowTotal total in totals)
        {
            _totals.TryAdd(total, FamilyOf(total));
        }

        // Totals of much the same number of flows keep a sparse map's padding short.
        string FamilyOf(FlowTotal total) =>
            HasLoops
                ? $"{before} {int.Log2(total.Flows.Count) / 5} {Names.WithoutLabels(Model.Flows[total.Flows[0]].Name)}"
                : "";
    }

    private void AddWeighted(IEnumerable<Expr> weighted)
    {
        string family = $"{_totals.Count}";
        foreach (Expr total in weighted)
        {
            _totals.Add(total, family);
        }
    }

    private bool ChangesBetweenBreakpoints(Expr weighted)
    {
        Uses uses = Model.UsesOf(weighted);
        return uses.HasFlag(Uses.Time) || uses.HasFlag(Uses.State);
    }

    private Expr RateOfFlow(int flow) => Model.Flows[flow].Rate;

    private IEnumerable<Expr> RatesCountedIn(IReadOnlyList<Expr> expressions) =>
        Model.PartsOf(expressions).OfType<FlowTotal>().SelectMany(total => total.Flows).Select(RateOfFlow);

    private bool IsHeld(Operation part) => Breakpoints.Holds(part) || Surfaces.Holds(part);

    private bool IsGuarded(Expr[] rates)
    {
        IEnumerable<Operation> parts = Model.PartsOf(rates).OfType<Operation>();
        return parts.Any(part => part.HasLimitedDomain) && parts.Any(IsHeld);
    }

    // A held test can lead a stage just past the end of a root, which is what the test was written to prevent.
    private List<Term> Terms(Expr rate, Lowering held, Lowering live)
    {
        if (!_guarded.Contains(rate))
        {
            return held.Terms(rate);
        }

        Value value = held.Number(rate);
        Value guarded = value.IsFinite().Select(value, live.Number(rate));
        return [Term.Of([(guarded, false)])];
    }

    private void Slide(Value[] slope, Value time, Value[] state, Lowering held)
    {
        Surface[] surfaces = [.. Surfaces.All.Where(surface => surface.Jumping.Count > 0)];
        if (surfaces.Length == 0)
        {
            return;
        }

        Value[] gaps = [.. surfaces.Select(surface => surface.Gap(held))];
        SparseRow[] gradients = Compiler.Derivatives.Of(gaps, [.. state, time]);
        foreach ((Surface surface, SparseRow gradient) in surfaces.Zip(gradients))
        {
            Dictionary<int, Value> jump = Jump(surface, time, state, held);
            Sliding.Mix(slope, gradient, jump, time.Code.LoadFixed(surface.IsSliding));
        }
    }

    private Lowering Held(Value time, Value[] state, Symbol[] needs, Surface? crossed) =>
        new(HeldInputs(time, state, crossed), needs);

    private Inputs HeldInputs(Value time, Value[] state, Surface? crossed) =>
        InputsAt(time, state) with
        {
            Held = test => Breakpoints.HeldValue(test, time.Code) ?? Surfaces.HeldValue(test, time.Code, crossed),
        };

    private Inputs InputsAt(Value time, Value[] state) =>
        new(Breakpoints.Squeezed(time), compartment => state[StateOf(compartment)], time.Code.LoadFixed)
        {
            FlowTotal = RateOf,
            MayRegroup = true,
        };

    // Within a weighted total, incidence stands for the rate of its flows.
    private Value RateOf(FlowTotal total, Lowering values)
    {
        IEnumerable<Value> rates = total.Flows.Select(RateOfFlow).Select(values.Number);
        return rates.Aggregate((sum, rate) => sum + rate);
    }

    /// <summary>Incidence and the cumulative total of the same flows share a state.</summary>
    private sealed class SameTotal : IEqualityComparer<Expr>
    {
        public bool Equals(Expr? a, Expr? b) =>
            a is FlowTotal first && b is FlowTotal second ? first.Flows.SequenceEqual(second.Flows) : a == b;

        public int GetHashCode(Expr total) => total is FlowTotal plain ? plain.Flows[0] : total.GetHashCode();
    }
}
