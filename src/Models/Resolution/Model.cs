using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Resolution;

/// <summary>A flow between compartments. A missing end is the world outside the model.</summary>
internal sealed record Flow(string Name, Symbol? From, Symbol? To, Expr Rate, bool IsInfection, bool IsMarkStated = false);

internal sealed record Measure(string Name, Expr Value)
{
    /// <summary>True if it is 1 or 0, so that its mean is a chance.</summary>
    public bool IsTest => Value is Operation { Operator: var op } && op.IsTest();
}

/// <summary>
/// A model with one set of values, its names bound to slots. Everything is ordered by name, so that the order of keys
/// in a file changes no bit of a result.
/// </summary>
internal sealed class Model
{
    public const int TimeSlot = 0;

    // S = N − E − I − R can round to just below zero.
    private const double InitialRounding = 1e-13;

    private readonly Lazy<InfectionMarks> _infection;
    private readonly Lazy<SymbolIndex> _index;

    public Model(
        IReadOnlyList<Symbol> symbols,
        IReadOnlyList<Symbol> order,
        IReadOnlyList<Flow> flows,
        IReadOnlyList<Measure> measures
    )
    {
        Symbols = symbols;
        Order = order;
        Flows = flows;
        Measures = measures;
        Compartments = Of(SymbolKind.Compartment);
        Parameters = Of(SymbolKind.Parameter);
        Levels = Of(SymbolKind.Level);
        Uncertain = [.. symbols.Where(symbol => symbol.OwnsDraw)];
        VariesInTime = flows.Any(flow => UsesOf(flow.Rate).HasFlag(Uses.Time));
        _infection = new Lazy<InfectionMarks>(() => new InfectionMarks(this));
        _index = new Lazy<SymbolIndex>(() => new SymbolIndex(this));
    }

    /// <summary>Indexed by slot.</summary>
    public IReadOnlyList<Symbol> Symbols { get; }

    /// <summary>The symbols that have a value at day 0, each after those that it is defined from.</summary>
    public IReadOnlyList<Symbol> Order { get; }

    public IReadOnlyList<Flow> Flows { get; }

    public IReadOnlyList<Measure> Measures { get; }

    /// <summary>In the order written, which decides among those that act at once.</summary>
    public IReadOnlyList<Intervention> Interventions { get; init; } = [];

    public IReadOnlyList<Series> Series { get; init; } = [];

    public IReadOnlyList<Drift> Drifts { get; init; } = [];

    /// <summary>That of a fit's negative-binomial counts. It is drawn like a parameter, and no rate uses it.</summary>
    public Symbol? Dispersion { get; init; }

    /// <summary>Null but in the model on which a search tries its plans.</summary>
    public Goals? Goals { get; init; }

    /// <summary>The days that are run before day 0, with no interventions.</summary>
    public double BurnIn { get; init; }

    /// <summary>The tests that start or end spells.</summary>
    public Expr[] Triggers => [.. Interventions.SelectMany(intervention => intervention.Triggers)];

    public Symbol[] Compartments { get; }

    public Symbol[] Parameters { get; }

    public Symbol[] Levels { get; }

    /// <summary>The quantities that result files list for each member.</summary>
    public Symbol[] Uncertain { get; }

    /// <summary>What counts as infection for R0, rt and the analysis.</summary>
    public InfectionMarks Infection => _infection.Value;

    public Symbol[] Of(SymbolKind kind) => [.. Symbols.Where(symbol => symbol.Kind == kind)];

    /// <summary>Among those that the model's file names, and <c>t</c>.</summary>
    public Symbol? Find(string name) => _index.Value.Find(name);

    /// <summary>A compartment's place among <see cref="Compartments"/>.</summary>
    public int IndexOf(Symbol compartment) => compartment.Slot - Compartments[0].Slot;

    /// <summary>The symbols that an expression reads, without looking behind them.</summary>
    public IEnumerable<Symbol> SymbolsIn(Expr expr) => expr.Slots().Select(slot => Symbols[slot]);

    public bool VariesInTime { get; }

    /// <summary>False if, under chance, nothing changes from one event or breakpoint to the next.</summary>
    public bool VariesBetweenEvents => VariesInTime || Compartments.Any(compartment => compartment.IsContinuous);

    /// <summary>The names through which time enters the rates: parameters, and whatever else holds <c>t</c> itself.</summary>
    public string[] TimeVaryingNames()
    {
        List<string> names = [];
        foreach (Symbol symbol in Needs(Flows.Select(flow => flow.Rate)))
        {
            if (symbol.IsComputed && (symbol.Kind == SymbolKind.Parameter || HoldsTime(symbol.Definition)))
            {
                names.Add(symbol.Name);
            }
        }

        names.AddRange(Flows.Where(flow => HoldsTime(flow.Rate)).Select(flow => flow.Name));
        return [.. names];

        static bool HoldsTime(Expr expr) => expr.Slots().Contains(TimeSlot);
    }

    /// <summary>True if a measure or a trigger uses <c>r0</c>.</summary>
    public bool NeedsR0 =>
        Measures
            .Select(measure => measure.Value)
            .Concat(Of(SymbolKind.Reduction).SelectMany(symbol => symbol.Reduction!.Days.Append(symbol.Definition)))
            .Concat(Triggers)
            .SelectMany(SymbolsIn)
            .Any(symbol => symbol.Kind == SymbolKind.R0);

    public IEnumerable<Symbol> MembersOf(Symbol population) => SymbolsIn(population.Definition);

    public Uses UsesOf(Expr expr) => Dependencies.UsesOf(expr, Symbols);

    /// <summary>The symbols that a run needs to work out the expressions, each after its inputs.</summary>
    public Symbol[] Needs(IEnumerable<Expr> expressions)
    {
        HashSet<int> needed = [];
        List<int> slots = [];
        var pending = new Stack<Expr>(expressions);
        while (pending.TryPop(out Expr? next))
        {
            slots.Clear();
            next.AddSlotsTo(slots);
            foreach (int slot in slots)
            {
                if (needed.Add(slot) && Symbols[slot].IsComputed)
                {
                    pending.Push(Symbols[slot].Definition);
                }
            }
        }

        return _index.Value.InOrder(needed);
    }

    /// <summary>Every part of the expressions, and of the definitions behind their names.</summary>
    public IEnumerable<Expr> PartsOf(IReadOnlyList<Expr> expressions)
    {
        IEnumerable<Symbol> computed = Needs(expressions).Where(symbol => symbol.IsComputed);
        List<Expr> parts = [];
        foreach (Expr whole in computed.Select(symbol => symbol.Definition).Concat(expressions))
        {
            parts.Clear();
            whole.AddTo(parts);
            foreach (Expr part in parts)
            {
                yield return part;
            }
        }
    }

    /// <summary>Every slot's value at day 0, with each distribution at its median.</summary>
    public double[] Medians() => Medians(changed: null, value: 0);

    /// <summary>The same with one parameter changed, which carries through to what is defined from it.</summary>
    public double[] Medians(Symbol? changed, double value)
    {
        double[] slots = new double[Symbols.Count];
        foreach (Symbol symbol in Order)
        {
            slots[symbol.Slot] = symbol == changed ? value : symbol.Definition.Evaluate(slots);
        }

        ForgiveRounding(slots);
        return slots;
    }

    /// <summary>Works out again all that follows from the time, the state and the switches in some slots.</summary>
    public void Recompute(Span<double> slots)
    {
        foreach (Symbol symbol in Order)
        {
            if (symbol.IsComputed)
            {
                slots[symbol.Slot] = symbol.Definition.Evaluate(slots);
            }
        }
    }

    /// <summary>The same model with its interventions never switched on.</summary>
    public Model WithoutInterventions() => new(Symbols, Order, Flows, Measures) { Series = Series, Drifts = Drifts };

    /// <summary>The same model with one more parameter, the last, which is 1 and multiplies every infection flow.</summary>
    public Model WithTransmissionFactor()
    {
        var factor = new Symbol(Symbols.Count, "a factor on all transmission", SymbolKind.Parameter, default)
        {
            Definition = new Constant(1),
            Min = 0,
        };
        Flow[] flows = [.. Flows.Select(Scaled)];
        return new Model([.. Symbols, factor], [.. Order, factor], flows, Measures);

        Flow Scaled(Flow flow)
        {
            var rate = new Operation(Operator.Multiply, new Variable(factor.Slot), flow.Rate);
            return Infection.Holds(flow) ? flow with { Rate = rate } : flow;
        }
    }

    /// <summary>Lifts to zero the initial values that only rounding put below it.</summary>
    public void ForgiveRounding(Span<double> slots)
    {
        double largest = 0;
        foreach (Symbol compartment in Compartments)
        {
            largest = Math.Max(largest, slots[compartment.Slot]);
        }

        foreach (Symbol compartment in Compartments)
        {
            ref double value = ref slots[compartment.Slot];
            value = value <= 0 && value >= -InitialRounding * largest ? 0 : value;
        }
    }
}
