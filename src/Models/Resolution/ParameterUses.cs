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
        ILookup<string, Assignment> rows = file.Lets.Concat(file.Outputs).ToLookup(row => row.Name);
        HashSet<FunctionEntry> called = [];
        var pending = new Stack<(Formula Formula, string[] Arguments)>();
        foreach (FlowEntry flow in file.Flows)
        {
            pending.Push((flow.Rate, []));
        }

        while (pending.TryPop(out (Formula Formula, string[] Arguments) next))
        {
            foreach (Syntax part in next.Formula.Syntax.Walk())
            {
                if (part is CallSyntax call && table.Functions.Find(call.Function) is { } function && called.Add(function))
                {
                    pending.Push((function.Body, function.Arguments));
                }
                else if (part is NameSyntax { Name: var name } && !next.Arguments.Contains(name) && _inRates.Add(name))
                {
                    rows[name].ToList().ForEach(row => pending.Push((row.Formula, [])));
                }
            }
        }

        var uses =
            from parameter in table.Symbols
            where parameter.Kind == SymbolKind.Parameter
            from slot in parameter.Definition.Slots()
            select (Slot: slot, User: parameter);
        _definedFrom = uses.ToLookup(use => use.Slot, use => use.User);
    }

    /// <summary>True if rates read it through other parameters, and in no other way.</summary>
    public bool ReachesRatesOnlyThroughOthers(Symbol parameter) =>
        !_inRates.Contains(parameter.Name)
        && DefinedFrom([parameter]).Any(other => _inRates.Contains(other.Name));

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
