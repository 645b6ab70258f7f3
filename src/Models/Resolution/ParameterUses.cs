using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;

namespace ZikaCluster.Models.Resolution;

/// <summary>What a change to a parameter can reach. Parameters must be bound; rates need not be.</summary>
internal sealed class ParameterUses
{
    private readonly HashSet<string> _inRates = [];
    private readonly ILookup<int, Symbol> _definedFrom;

    public ParameterUses(SymbolTable table, ModelFile file)
    {
        ILookup<string, Formula> rows = file.Lets.Concat(file.Outputs).ToLookup(row => row.Name, row => row.Formula);
        var pending = new Stack<Formula>(file.Flows.Select(flow => flow.Rate));
        while (pending.TryPop(out Formula? formula))
        {
            foreach (Formula behind in formula.Syntax.Names().Where(_inRates.Add).SelectMany(name => rows[name]))
            {
                pending.Push(behind);
            }
        }

        _definedFrom = table
            .Symbols.Where(symbol => symbol.Kind == SymbolKind.Parameter)
            .SelectMany(symbol => symbol.Definition.Slots(), (symbol, slot) => (Slot: slot, Symbol: symbol))
            .ToLookup(use => use.Slot, use => use.Symbol);
    }

    /// <summary>True if rates read it through other parameters, and in no other way.</summary>
    public bool ReachesRatesOnlyThroughOthers(Symbol parameter) =>
        !_inRates.Contains(parameter.Name) && DefinedFrom([parameter]).Any(other => _inRates.Contains(other.Name));

    /// <summary>The parameters that are defined from any of some others, at any remove, by slot.</summary>
    public Symbol[] DefinedFrom(IEnumerable<Symbol> parameters)
    {
        HashSet<Symbol> found = [];
        var pending = new Stack<Symbol>(parameters);
        while (pending.TryPop(out Symbol? next))
        {
            foreach (Symbol user in _definedFrom[next.Slot].Where(found.Add))
            {
                pending.Push(user);
            }
        }

        return [.. found.OrderBy(symbol => symbol.Slot)];
    }
}
