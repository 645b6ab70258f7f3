using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Resolution;

/// <summary>Warns of a change to a parameter that nothing in a run reads.</summary>
internal static class ReachChecks
{
    public static void Run(Model model, IReadOnlyList<InterventionEntry> interventions, ProblemList problems)
    {
        if (interventions.Count == 0)
        {
            return;
        }

        HashSet<Symbol> read = [.. model.Needs(Readers(model))];
        foreach ((Intervention intervention, InterventionEntry entry) in model.Interventions.Zip(interventions))
        {
            foreach (Change change in intervention.Changes.Where(change => !read.Contains(change.Amount)))
            {
                string name = change.Parameter.Name;
                ChangeEntry written = entry.Changes.First(one => one.Amount.Name == name);
                problems.Add(written.Amount.Key.Place, Findings.ChangeReachesNothing(entry.Name, name));
            }
        }
    }

    /// <summary>The same for the values that an arm gives parameters, which also reach all that is defined from them.</summary>
    public static void Run(Model model, IEnumerable<Symbol> outputs, IReadOnlyList<Assignment> values, ProblemList problems)
    {
        if (values.Count == 0)
        {
            return;
        }

        List<Expr> readers = Readers(model);
        readers.AddRange(model.Measures.Select(measure => measure.Value));
        readers.AddRange(model.Of(SymbolKind.Reduction).SelectMany(symbol => symbol.Reduction!.Days));
        readers.AddRange(model.Compartments.Select(compartment => compartment.DiseaseFree).OfType<Expr>());
        IEnumerable<Symbol> costs = model.Interventions.Select(intervention => intervention.Cost).OfType<Symbol>();
        IEnumerable<Symbol> used = [.. outputs, .. model.Compartments, .. model.Of(SymbolKind.Setting), .. costs];
        HashSet<int> read = [.. readers.SelectMany(expr => expr.Slots())];
        read.UnionWith(used.Select(symbol => symbol.Slot));
        foreach (Symbol symbol in model.Order.Reverse().Where(symbol => read.Contains(symbol.Slot)))
        {
            read.UnionWith(symbol.Definition.Slots());
        }

        foreach (Assignment value in values)
        {
            if (model.Find(value.Name) is { } parameter && !read.Contains(parameter.Slot))
            {
                problems.Add(value.Key.Place, Findings.ValueReachesNothing(value.Name));
            }
        }
    }

    private static List<Expr> Readers(Model model)
    {
        IEnumerable<Symbol> rows = model.Symbols.Where(symbol => symbol.Kind is SymbolKind.Output or SymbolKind.Reduction);
        IEnumerable<Expr> rates = model.Flows.Select(flow => flow.Rate);
        return [.. rates, .. rows.Select(row => row.Definition), .. model.Triggers];
    }
}
