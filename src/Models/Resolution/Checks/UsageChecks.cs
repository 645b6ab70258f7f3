using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;

namespace ZikaCluster.Models.Resolution;

/// <summary>The rules on what an expression may depend on that show only once names are followed.</summary>
internal static class UsageChecks
{
    public static void Run(Model model, ModelFile file, IReadOnlyList<Assignment> measures, ProblemList problems)
    {
        foreach (Flow flow in model.Flows)
        {
            if ((model.UsesOf(flow.Rate) & Uses.FlowTotals) != 0)
            {
                FlowEntry written = file.Flows.First(entry => entry.Name == flow.Name);
                problems.Add(written.Rate.Place, Findings.FlowTotalInRate());
            }
        }

        ILookup<string, Assignment> entries = measures.ToLookup(entry => entry.Name);
        HashSet<string> uncertain = [.. model.Uncertain.Select(symbol => symbol.Label)];
        foreach (Measure measure in model.Measures.Take(measures.Count))
        {
            CheckMeasure(model, measure, entries[measure.Name].First(), uncertain, problems);
        }

        foreach (Symbol draw in model.Of(SymbolKind.Draw))
        {
            if ((model.UsesOf(draw.Definition) & (Uses.Time | Uses.Switches)) != 0)
            {
                problems.Add(draw.Place, Findings.DistributionVaries());
            }
        }

        foreach (Intervention intervention in model.Interventions)
        {
            Symbol?[] settings = [.. intervention.Times, intervention.Move?.Size];
            foreach (Symbol setting in settings.OfType<Symbol>().Where(setting => setting.IsComputed))
            {
                problems.Add(setting.Place, Findings.SettingVaries(setting.Name));
            }

            if (intervention.Triggers.Any(test => model.UsesOf(test).HasFlag(Uses.Lag)))
            {
                problems.Add(intervention.Switch.Place, Findings.MisplacedLag("a test that starts or ends a spell"));
            }

            if (intervention.Cost is { } cost && (cost.Uses & Uses.FlowTotals) != 0)
            {
                problems.Add(cost.Place, Findings.FlowTotalInCost());
            }
        }

        // The cells of one key share its place.
        Place[] distributions = [.. model.Levels.Select(level => level.Place).Distinct()];
        if (distributions.Length > Limits.Draws || (model.Levels.Length > Limits.Draws && !file.IsWrittenOut))
        {
            problems.Add(model.Levels[Limits.Draws].Place, Findings.TooManyDistributions());
        }
    }

    private static void CheckMeasure(
        Model model, Measure measure, Assignment entry, HashSet<string> uncertain, ProblemList problems
    )
    {
        string name = measure.Name;
        bool isReserved = name != "r0" && Names.Reserved.Contains(name);
        if (name.Length == 0 || name.Any(char.IsControl) || isReserved)
        {
            problems.Add(entry.Key.Place, Findings.BadMeasureName(name));
        }
        else if (uncertain.Contains(name))
        {
            problems.Add(entry.Key.Place, Findings.MeasureNameTaken(name));
        }

        if (model.SymbolsIn(measure.Value).Any(symbol => symbol.Kind == SymbolKind.R0) && model.VariesInTime)
        {
            problems.Add(entry.Formula.Place, Findings.R0OfVaryingRates(model.TimeVaryingNames()));
        }

        if ((model.UsesOf(measure.Value) & ~(Uses.Time | Uses.Switches)) != 0)
        {
            problems.Add(entry.Formula.Place, Findings.MeasureVaries());
        }
    }
}
