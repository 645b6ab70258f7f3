using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// Finds rates that count cases as what is left of a total, as N − S − R does, and writes them in the infected compartments.
/// Such a rate has no slope in those compartments, so the next-generation matrix would miss it.
/// </summary>
internal sealed class Remainders
{
    private const double Rounding = 1e-9;
    private const double Few = 0.01;
    private const double Many = 1e4;
    private const int Samples = 3;
    private const int LargestRate = 500;

    private readonly Model _model;
    private readonly double[] _medians;
    private readonly Symbol[][] _groups;
    private ulong _draws;

    private Remainders(Model model)
    {
        _model = model;
        _medians = model.Medians();
        _groups = [.. new Groups(model).All.Select(model.CompartmentsAt)];
    }

    /// <summary>The same model, with each remainder replaced by the cases that it equals at all times.</summary>
    public static Model WrittenOut(Model model)
    {
        var remainders = new Remainders(model);
        HashSet<Flow> found = [.. remainders.Flows()];
        if (found.Count == 0)
        {
            return model;
        }

        return model.WithFlows(model.Flows.Select(Rewritten));

        Flow Rewritten(Flow flow) => found.Contains(flow) ? remainders.WrittenOut(flow) : flow;
    }

    /// <summary>A flow whose remainder is not just the cases, as when it holds the dead too.</summary>
    public static Flow? Unwritable(Model model)
    {
        IEnumerable<Flow> left = new Remainders(WrittenOut(model)).Flows();
        return left.FirstOrDefault(flow => flow.IsInfection || IsInfected(flow.From));
    }

    private static bool TouchesInfected(Flow flow) => IsInfected(flow.From) || IsInfected(flow.To);

    private static bool IsInfected(Symbol? compartment) => compartment?.IsInfected == true;

    private static bool IsDifference(Expr expr) => expr is Operation { Operator: Operator.Subtract or Operator.Negate };

    // With no one infected, such a flow runs while susceptibles are few, and stops once they are many.
    private IEnumerable<Flow> Flows()
    {
        double[] few = Probe(withCases: false);
        double[] withCases = Probe(withCases: true);
        foreach (Flow flow in _model.Flows.Where(TouchesInfected))
        {
            bool runsWithoutCases = flow.Rate.Evaluate(few) > Rounding * Math.Abs(flow.Rate.Evaluate(withCases));
            if (runsWithoutCases && _model.PartsOf([flow.Rate]).Any(IsDifference) && StopsWithManySusceptible(flow, few))
            {
                yield return flow;
            }
        }
    }

    private bool StopsWithManySusceptible(Flow flow, double[] few)
    {
        IEnumerable<Flow> infections = _model.Flows.Where(one => one.IsInfection);
        HashSet<Symbol?> susceptible = [.. infections.Select(one => one.From)];
        foreach (Symbol[] group in _groups)
        {
            bool hasSusceptible = susceptible.Overlaps(group);
            double[] many = [.. few];
            foreach (Symbol compartment in group.Where(one => !hasSusceptible || susceptible.Contains(one)))
            {
                many[compartment.Slot] *= Many;
            }

            OpenRoutes(many);
            if (flow.Rate.Evaluate(many) <= 0)
            {
                return true;
            }
        }

        return false;
    }

    private double[] Probe(bool withCases)
    {
        double[] slots = RandomState(withCases, Few);
        OpenRoutes(slots);
        return slots;
    }

    // A parameter that is 0 on day 0 may hide a route that opens later.
    private void OpenRoutes(double[] slots)
    {
        foreach (Symbol symbol in _model.Order)
        {
            double value = symbol.IsComputed ? symbol.Definition.Evaluate(slots) : slots[symbol.Slot];
            bool isClosed = value == 0 && symbol.Kind is SymbolKind.Parameter or SymbolKind.Changed;
            slots[symbol.Slot] = isClosed ? 0.5 : value;
        }
    }

    /// <summary>Shares out a multiple of each group's initial total.</summary>
    private double[] RandomState(bool withCases, double multiple)
    {
        double[] slots = [.. _medians];
        foreach (Symbol[] group in _groups)
        {
            double[] shares = Array.ConvertAll(group, ShareOf);
            double allShares = Math.Max(1, shares.Sum());
            double total = multiple * TotalOf(group);
            for (int i = 0; i < group.Length; i++)
            {
                slots[group[i].Slot] = total * shares[i] / allShares;
            }
        }

        _model.Recompute(slots);
        return slots;

        double ShareOf(Symbol compartment) => compartment.IsInfected && !withCases ? 0 : 1 + Random();
    }

    private double Random() => Hashing.Level(Hashing.At(3, _draws++));

    private double TotalOf(Symbol[] group) => group.Sum(compartment => _medians[compartment.Slot]);

    private Flow WrittenOut(Flow flow)
    {
        int budget = LargestRate;
        Expr rate = Inlined(flow.Rate, ref budget);
        return budget < 0 ? flow : flow with { Rate = WrittenOut(rate) };
    }

    /// <summary>With the definition in place of each name that depends on the state.</summary>
    private Expr Inlined(Expr expr, ref int budget)
    {
        if (--budget < 0)
        {
            return expr;
        }

        if (expr is Variable variable)
        {
            Symbol symbol = _model.Symbols[variable.Slot];
            return symbol.IsComputed && symbol.Uses.HasFlag(Uses.State) ? Inlined(symbol.Definition, ref budget) : expr;
        }

        var parts = new Expr[expr.Parts.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            parts[i] = Inlined(expr.Parts[i], ref budget);
        }

        return expr is Operation operation ? new Operation(operation.Operator, parts) : expr;
    }

    private Expr WrittenOut(Expr expr)
    {
        bool isSum = expr is Operation { Operator: Operator.Add or Operator.Subtract };
        if (isSum && AsCases(expr) is { } cases)
        {
            return cases;
        }

        return MapParts(expr, WrittenOut);
    }

    /// <summary>A weighted sum of infected compartments that always equals the expression, if there is one.</summary>
    private Expr? AsCases(Expr expr)
    {
        HashSet<Symbol> read = [.. expr.Slots().Select(slot => _model.Symbols[slot])];
        Symbol[][] groups = Array.FindAll(_groups, read.Overlaps);
        Expr? sum = null;
        foreach (Symbol[] group in groups)
        {
            Symbol? healthy = Array.Find(group, compartment => !compartment.IsInfected);
            double total = TotalOf(group);
            foreach (Symbol infected in group.Where(IsInfected))
            {
                // Its weight is the difference that it makes for one of the healthy to be there instead.
                Expr allHealthy = WithAllIn(expr, healthy, total);
                var difference = new Operation(Operator.Subtract, WithAllIn(expr, infected, total), allHealthy);
                var weight = new Operation(Operator.Divide, difference, new Constant(total));
                var term = new Operation(Operator.Multiply, weight, new Variable(infected.Slot));
                sum = sum is null ? term : new Operation(Operator.Add, sum, term);
            }
        }

        return sum is not null && AreAlwaysEqual(expr, sum, groups) ? sum : null;
    }

    private Expr WithAllIn(Expr expr, Symbol? holder, double total)
    {
        if (expr is Variable variable && _model.Symbols[variable.Slot].Kind == SymbolKind.Compartment)
        {
            return new Constant(variable.Slot == holder?.Slot ? total : 0);
        }

        return MapParts(expr, part => WithAllIn(part, holder, total));
    }

    private static Expr MapParts(Expr expr, Func<Expr, Expr> change) =>
        expr is Operation operation ? new Operation(operation.Operator, [.. expr.Parts.Select(change)]) : expr;

    private bool AreAlwaysEqual(Expr a, Expr b, Symbol[][] groups)
    {
        for (int sample = 0; sample < Samples; sample++)
        {
            double[] slots = RandomState(withCases: true, multiple: 1);
            double value = a.Evaluate(slots);
            bool areEqual = Math.Abs(value - b.Evaluate(slots)) < Rounding * Math.Abs(value);
            if (!areEqual || !groups.All(group => KeepsTotal(group, slots)))
            {
                return false;
            }
        }

        return true;
    }

    private bool KeepsTotal(Symbol[] group, double[] slots)
    {
        double gain = 0;
        double turnover = 0;
        foreach (Flow flow in _model.Flows)
        {
            bool crosses = group.Contains(flow.From) != group.Contains(flow.To);
            double rate = crosses ? flow.Rate.Evaluate(slots) : 0;
            gain += group.Contains(flow.To) ? rate : -rate;
            turnover += Math.Abs(rate);
        }

        return Math.Abs(gain) <= Rounding * turnover;
    }
}
