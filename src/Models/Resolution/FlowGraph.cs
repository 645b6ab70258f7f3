using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Resolution;

/// <summary>Which compartments fill which. It shows what can grow back from very little, whatever the file marks.</summary>
internal sealed class FlowGraph
{
    // A name with more behind it, such as a country's total, is a node of its own. Else each flow would list them all.
    private const int MostBehindName = 250;

    private readonly Model _model;
    private readonly List<Symbol> _hubs = [];
    private readonly Dictionary<int, HashSet<Symbol>> _behindName = [];
    private readonly Dictionary<Symbol, HashSet<Symbol>> _feeders = [];
    private readonly HashSet<Symbol> _fedFromOutside = [];

    public FlowGraph(Model model)
    {
        _model = model;
        foreach (Symbol symbol in model.Order.Where(symbol => symbol.IsComputed))
        {
            HashSet<Symbol> behind = NodesIn(symbol.Definition);
            if (behind.Count > MostBehindName)
            {
                _hubs.Add(symbol);
                _feeders[symbol] = behind;
                behind = [symbol];
            }

            _behindName[symbol.Slot] = behind;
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
    public HashSet<Symbol> Factors(Expr expr) => [.. CompartmentsBehind(NodesIn(expr))];

    /// <summary>The groups among some compartments in which each member, in the end, fills itself and all the others.</summary>
    public List<Symbol[]> Cycles(IEnumerable<Symbol> among)
    {
        List<Symbol[]> groups = StrongComponents.Of([.. among, .. _hubs], node => _feeders[node]);
        groups.RemoveAll(group => group is [var only] && !_feeders[only].Contains(only));
        groups = groups.ConvertAll(group => Array.FindAll(group, IsCompartment));
        return groups;
    }

    /// <summary>The compartments outside a group that fill it.</summary>
    public IEnumerable<Symbol> FeedersOf(Symbol[] group) =>
        CompartmentsBehind(group.SelectMany(member => _feeders[member]).Distinct()).Except(group);

    /// <summary>True if nothing fills a group but its own members.</summary>
    public bool IsOnItsOwn(Symbol[] group) => !group.Any(_fedFromOutside.Contains) && !FeedersOf(group).Any();

    private static bool IsCompartment(Symbol node) => node.Kind == SymbolKind.Compartment;

    private IEnumerable<Symbol> CompartmentsBehind(IEnumerable<Symbol> nodes) =>
        nodes.SelectMany(node => IsCompartment(node) ? [node] : CompartmentsBehind(_feeders[node]));

    private HashSet<Symbol> NodesIn(Expr expr)
    {
        HashSet<Symbol> found = [];
        Collect(expr, found);
        return found;
    }

    private void Add(Flow flow)
    {
        if (flow.To is null)
        {
            return;
        }

        // In beta * S * I it is I that makes more of itself. S is only used up.
        HashSet<Symbol> drivers = NodesIn(flow.Rate);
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
                found.UnionWith(_behindName.GetValueOrDefault(variable.Slot) ?? Enumerable.Empty<Symbol>());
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
