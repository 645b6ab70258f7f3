using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Scenarios;

/// <summary>Resolves a decision's model at both ends of its choices, which gives each cell of a choice its range.</summary>
internal static class DecisionResolver
{
    /// <summary>Null if there are errors.</summary>
    public static Decision? Resolve(ArmResolver resolver, ArmList arms, Fit? fit, ProblemList problems)
    {
        PlanModel plans = resolver.Plans!;
        DecisionEntry entry = plans.Decision;
        Arm open = resolver.OpenPlan(plans.ArmOf("", []), arms.Baseline);
        if (problems.HasErrors)
        {
            return null;
        }

        IEnumerable<Assignment> most = entry.Choices.Select(choice => new Assignment(choice.Key, choice.Max));
        Model greatest = resolver.OpenPlan(plans.ArmOf("", most), arms.Baseline).Model;
        if (problems.HasErrors)
        {
            return null;
        }

        ChoiceCell[] choices = [.. ChoicesOf(entry, open.Model, greatest, problems)];
        IEnumerable<ScalarNode> cells = entry.Choices.SelectMany(choice => plans.Shapes?.CellsOf(choice.Key) ?? [choice.Key]);
        IEnumerable<string> chosen = choices.Select(choice => choice.Symbol.Name);
        string[] names = [.. cells.Select(cell => cell.Text).Intersect(chosen)];
        var decision = new Decision(entry, open, arms.Baseline, choices, names);
        DecisionChecks.OfSettings(decision, arms, problems);
        if (fit is not null)
        {
            DecisionChecks.OfPast(fit, open.Model, greatest, problems);
        }

        return decision;
    }

    private static IEnumerable<ChoiceCell> ChoicesOf(DecisionEntry entry, Model least, Model greatest, ProblemList problems)
    {
        (double[] low, double[] high) = (least.Medians(), greatest.Medians());
        foreach (Symbol symbol in least.Parameters.Where(symbol => symbol.IsChoice))
        {
            Symbol top = greatest.Find(symbol.Name) ?? symbol;
            (symbol.Min, symbol.Max) = (low[symbol.Slot], top == symbol ? 0 : high[top.Slot]);
            if (Varies(least, symbol) || (top != symbol && Varies(greatest, top)))
            {
                problems.Add(symbol.Place, Findings.ChoiceBoundVaries(symbol.Name));
            }
            else if (!(symbol.Min <= symbol.Max) || !double.IsFinite(symbol.Max - symbol.Min))
            {
                problems.Add(symbol.Place, Findings.ChoiceIsEmpty(symbol.Name, symbol.Min, symbol.Max));
            }

            double[]? listed = entry.Choices.First(choice => choice.Min.Place == symbol.Place).Listed;
            yield return new ChoiceCell(symbol, symbol.Min == symbol.Max ? [symbol.Min] : listed);
        }

        static bool Varies(Model model, Symbol bound) =>
            bound.Uses != Uses.Nothing || model.SymbolsIn(bound.Definition).Any(symbol => symbol.IsUncertain);
    }
}
