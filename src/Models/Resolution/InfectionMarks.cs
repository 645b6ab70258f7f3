namespace ZikaCluster.Models.Resolution;

/// <summary>
/// The compartments and flows that a file marks as infection, with those that it plainly left out. A missing mark changes R0
/// and nothing else, so nothing else would show it. A mark that is stated, true or false, is kept.
/// </summary>
internal sealed class InfectionMarks
{
    private readonly Model _model;
    private readonly HashSet<Symbol> _compartments;
    private readonly HashSet<Flow> _flows;
    private readonly List<Finding> _guesses = [];
    private readonly double[] _medians;

    public InfectionMarks(Model model)
    {
        _model = model;
        _compartments = [.. model.Compartments.Where(compartment => compartment.IsInfected)];
        _flows = [.. model.Flows.Where(flow => flow.IsInfection)];
        _medians = model.Medians();
        bool isMarked = _flows.Count > 0 && _flows.All(flow => flow.To is { IsInfected: true });
        while (isMarked && (AddFlows() || AddCompartments()))
        {
            // Each new mark can bring another to light.
        }
    }

    /// <summary>A warning for each mark that was added.</summary>
    public IReadOnlyList<Finding> Guesses => _guesses;

    public bool Holds(Symbol? compartment) => compartment is not null && _compartments.Contains(compartment);

    public bool Holds(Flow flow) => _flows.Contains(flow);

    // One that leads from the healthy to the infected, and stops when there is no infection.
    private bool AddFlows()
    {
        IEnumerable<Flow> unmarked = _model.Flows.Where(flow => !flow.IsMarkStated && !Holds(flow));
        Flow[] candidates = [.. unmarked.Where(IsLikeInfection)];
        if (candidates.Length == 0)
        {
            return false;
        }

        double[] allFilled = ValuesWithout([]);
        double[] noInfection = ValuesWithout([.. _compartments, .. Downstream()]);
        double[] casesOnly = ValuesWithout(Downstream());
        double[] downstreamOnly = ValuesWithout(_compartments);
        int before = _flows.Count;
        foreach (Flow flow in candidates.Where(flow => flow.Rate.Evaluate(allFilled) > 0 && IsStill(flow, noInfection)))
        {
            // Relapse stops when its own compartment is empty, whatever the cases do.
            bool isRelapse = IsStill(flow, casesOnly) && !IsStill(flow, downstreamOnly);
            if (!isRelapse)
            {
                _flows.Add(flow);
                _guesses.Add(Findings.UnmarkedInfection(flow.Name));
            }
        }

        return _flows.Count > before;
    }

    // An inflow from outside may be births or arrivals, unless marked flows enter that way too.
    private bool IsLikeInfection(Flow flow) =>
        Holds(flow.To)
        && !Holds(flow.From)
        && (flow.From is not null || _flows.Any(marked => marked.From is null && marked.To == flow.To));

    // One that cases lead to, and that keeps a flow into the infected going when they themselves are gone.
    private bool AddCompartments()
    {
        HashSet<Symbol> downstream = Downstream();
        Flow[] entering = [.. _model.Flows.Where(flow => Holds(flow.To) && !Holds(flow.From))];
        double[] without = ValuesWithout([.. _compartments, .. downstream]);
        double[] withDownstream = ValuesWithout(_compartments);
        Flow[] driven = [.. entering.Where(flow => IsStill(flow, without) && !IsStill(flow, withDownstream))];
        if (driven.Length == 0)
        {
            return false;
        }

        List<Symbol> found = [];
        foreach (Symbol candidate in downstream.OrderBy(compartment => compartment.Slot))
        {
            double[] withIt = ValuesWithout([.. _compartments, .. downstream.Where(other => other != candidate)]);
            if (driven.Any(flow => !IsStill(flow, withIt)))
            {
                found.Add(candidate);
            }
        }

        _compartments.UnionWith(found);
        if (found.Count > 0)
        {
            _guesses.Add(Findings.UnmarkedInfected(found.Select(one => one.Name)));
        }

        return found.Count > 0;
    }

    /// <summary>The unmarked compartments that cases lead to, short of the susceptible.</summary>
    private HashSet<Symbol> Downstream()
    {
        var graph = new FlowGraph(_model);
        HashSet<Symbol> reached = [.. _compartments];
        HashSet<Symbol> barred = [.. _model.Compartments.Where(one => one.IsMarkStated || IsSusceptible(one))];
        for (int before = -1; before < reached.Count;)
        {
            before = reached.Count;
            foreach (Flow flow in _model.Flows.Where(flow => flow.To is not null && !barred.Contains(flow.To)))
            {
                if (flow.From is null ? graph.Factors(flow.Rate).Overlaps(reached) : reached.Contains(flow.From))
                {
                    reached.Add(flow.To!);
                }
            }
        }

        reached.ExceptWith(_compartments);
        return reached;
    }

    private bool IsSusceptible(Symbol compartment)
    {
        bool isInfectable = _flows.Any(flow => flow.From == compartment);
        bool isBornInto = _model.Flows.Any(flow => flow.From is null && flow.To == compartment);
        return isInfectable && (isBornInto || _medians[compartment.Slot] > 0);
    }

    private static bool IsStill(Flow flow, double[] values)
    {
        double rate = flow.Rate.Evaluate(values);
        return !(Math.Abs(rate) > 0);
    }

    /// <summary>The model's values with some compartments empty, and something in each of the others.</summary>
    private double[] ValuesWithout(HashSet<Symbol> empty)
    {
        double[] values = [.. _medians];
        foreach (Symbol symbol in _model.Order)
        {
            if (symbol.Kind == SymbolKind.Compartment)
            {
                values[symbol.Slot] = empty.Contains(symbol)
                    ? 0
                    : Math.Max(_medians[symbol.Slot], 1e-3);
            }
            else if (symbol.IsComputed)
            {
                // A route that opens later in the run counts too.
                double value = symbol.Definition.Evaluate(values);
                values[symbol.Slot] = value == 0 && symbol.Kind is SymbolKind.Parameter or SymbolKind.Changed ? 0.5 : value;
            }
        }

        return values;
    }
}
