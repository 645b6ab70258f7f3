using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Resolution;

/// <summary>Which compartments fill which. It shows what can grow back from very little, whatever the file marks.</summary>
internal sealed class FlowGraph
{
    private readonly Model _model;
    private readonly Dictionary<int, HashSet<Symbol>> _behindName = [];
    private readonly Dictionary<Symbol, HashSet<Symbol>> _feeders = [];
    private readonly HashSet<Symbol> _fedFromOutside = [];

    public FlowGraph(Model model)
    {
        _model = model;
        foreach (Symbol symbol in model.Order.Where(symbol => symbol.IsComputed))
        {
            _behindName[symbol.Slot] = Factors(symbol.Definition);
        }

        foreach (Symbol compartment in model.Compartments)
        {
            _feeders[compartment] = [];
        }

        foreach (Flow flow in model.Flows)
        {
            Add(flow);
        }
    }

    /// <summary>The compartments that an expression reads, other than through a divisor.</summary>
    public HashSet<Symbol> Factors(Expr expr)
    {
        HashSet<Symbol> found = [];
        Collect(expr, found);
        return found;
    }

    /// <summary>The groups among some compartments in which each member, in the end, fills itself and all the others.</summary>
    public List<Symbol[]> Cycles(IEnumerable<Symbol> among)
    {
        List<Symbol[]> groups = StrongComponents.Of([.. among], compartment => _feeders[compartment]);
        groups.RemoveAll(group => group is [var only] && !_feeders[only].Contains(only));
        return groups;
    }

    /// <summary>The compartments outside a group that fill it.</summary>
    public IEnumerable<Symbol> FeedersOf(Symbol[] group) => group.SelectMany(member => _feeders[member]).Except(group);

    /// <summary>True if nothing fills a group but its own members.</summary>
    public bool IsOnItsOwn(Symbol[] group) => !group.Any(_fedFromOutside.Contains) && !FeedersOf(group).Any();

    private void Add(Flow flow)
    {
        if (flow.To is null)
        {
            return;
        }

        // In beta * S * I it is I that makes more of itself. S is only used up.
        HashSet<Symbol> drivers = Factors(flow.Rate);
        if (flow.From is not null && drivers.Count > 1)
        {
            drivers.Remove(flow.From);
        }

        if (drivers.Count == 0)
        {
            _fedFromOutside.Add(flow.To);
        }

        _feeders[flow.To].UnionWith(drivers);
    }

    private void Collect(Expr expr, HashSet<Symbol> found)
    {
        switch (expr)
        {
            case Variable variable when _model.Symbols[variable.Slot].Kind == SymbolKind.Compartment:
                found.Add(_model.Symbols[variable.Slot]);
                break;
            case Variable variable:
                found.UnionWith(_behindName.GetValueOrDefault(variable.Slot, []));
                break;
            case Operation { Operator: Operator.Divide }:
                Collect(expr.Parts[0], found);
                break;
            default:
                foreach (Expr part in expr.Parts)
                {
                    Collect(part, found);
                }

                break;
        }
    }
}
