using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;

namespace ZikaCluster.Models.Resolution;

/// <summary>The rules on what an expression may depend on that show only once names are followed.</summary>
internal static class UsageChecks
{
    public static void Run(Model model, ModelFile file, IReadOnlyList<Assignment> measures, ProblemList problems)
    {
        foreach (Flow flow in model.Flows.Where(flow => (model.UsesOf(flow.Rate) & Uses.FlowTotals) != 0))
        {
            problems.Error(
                file.Flows.First(entry => entry.Name == flow.Name).Rate.Place,
                "a rate cannot depend on incidence(…) or cumulative(…); count it in a compartment instead"
            );
        }

        foreach (Measure measure in model.Measures)
        {
            CheckMeasure(model, measure, measures.First(entry => entry.Name == measure.Name), problems);
        }

        foreach (Symbol draw in model.Of(SymbolKind.Draw).Where(draw => model.UsesOf(draw.Definition).HasFlag(Uses.Time)))
        {
            problems.Error(
                draw.Place,
                "a distribution is drawn once, so it cannot depend on t; multiply the draw by what varies"
            );
        }

        foreach (
            Symbol setting in model
                .Interventions.SelectMany(one => new[] { one.From, one.Until, one.For, one.Every, one.Move?.Size })
                .OfType<Symbol>()
                .Where(setting => setting.IsComputed)
        )
        {
            problems.Error(
                setting.Place,
                $"{Wording.Quote(setting.Name)} is one number, so it cannot depend on t; use 'every' to repeat"
            );
        }

        if (model.Levels.Length > Limits.Draws)
        {
            problems.Error(
                model.Levels[Limits.Draws].Place,
                $"there are over {Wording.Count(Limits.Draws)} distributions, the limit; use fewer"
            );
        }
    }

    private static void CheckMeasure(Model model, Measure measure, Assignment entry, ProblemList problems)
    {
        if (
            measure.Name.Length == 0
            || measure.Name.Any(char.IsControl)
            || (measure.Name != "r0" && Names.Reserved.Contains(measure.Name))
        )
        {
            problems.Error(entry.Key.Place, $"{Wording.Quote(measure.Name)} cannot name a measure; choose another name");
        }
        else if (model.Uncertain.Any(symbol => symbol.Label == measure.Name))
        {
            problems.Error(
                entry.Key.Place,
                $"members.csv already has a column for {Wording.Quote(measure.Name)}; rename the measure"
            );
        }

        if (measure.Value.Slots().Any(slot => model.Symbols[slot].Kind == SymbolKind.R0) && model.VariesInTime)
        {
            problems.Warning(
                entry.Formula.Place,
                $"some rates vary in time, through {Wording.List(model.TimeVaryingNames())}, and r0 takes them as they are at "
                    + "day 0, so it is no threshold; the output 'rt' follows them"
            );
        }

        if ((model.UsesOf(measure.Value) & ~(Uses.Time | Uses.Switches)) != 0)
        {
            problems.Error(
                entry.Formula.Place,
                "a measure is one number, but this changes with time; put it inside final(…) or peak(…)"
            );
        }
    }
}
