using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Resolution;

/// <summary>Warns of an intervention on a parameter that nothing in a run reads.</summary>
internal static class ReachChecks
{
    public static void Run(Model model, IReadOnlyList<InterventionEntry> interventions, ProblemList problems)
    {
        if (interventions.Count == 0)
        {
            return;
        }

        IEnumerable<Symbol> rows = model.Symbols.Where(symbol => symbol.Kind == SymbolKind.Output || symbol.IsReduction);
        Expr[] readers = [.. model.Flows.Select(flow => flow.Rate), .. rows.Select(row => row.Definition), .. model.Triggers];
        HashSet<Symbol> read = [.. model.Needs(readers)];
        foreach ((Intervention intervention, InterventionEntry entry) in model.Interventions.Zip(interventions))
        {
            foreach (Change change in intervention.Changes.Where(change => !read.Contains(change.Amount)))
            {
                string name = change.Parameter.Name;
                problems.Warning(
                    entry.Changes.First(written => written.Amount.Name == name).Amount.Key.Place,
                    $"{Wording.Quote(entry.Name)} changes {Wording.Quote(name)}, which reaches no rate or output, so the change "
                        + "has no effect; change a parameter that a rate uses, or set this one under 'parameters'"
                );
            }
        }
    }
}
