using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Resolution;

/// <summary>Warns of a <c>total(…)</c> that would come out otherwise with rows of another length.</summary>
internal static class TotalChecks
{
    public static void Run(Model model, TimeSettings? time, ProblemList problems)
    {
        foreach (Symbol total in model.Of(SymbolKind.Total))
        {
            if (!model.UsesOf(total.Definition).HasFlag(Uses.Incidence))
            {
                problems.Warning(
                    total.Place,
                    "total(…) adds up the rows, which suits incidence only: this sum changes with 'step'. Did you mean final(…)?"
                );
            }
            else if (time is { Step: not 1 } && !new IncidenceWeights(model).AddsUp(total.Definition))
            {
                string name = total.Definition is Variable variable ? model.Symbols[variable.Slot].Name : "what it holds";
                problems.Warning(
                    total.Place,
                    $"this total changes with 'step', because {name} is worked out row by row and is no plain multiple of "
                        + "incidence; use 'step: 1', or count it with a flow of its own"
                );
            }
        }
    }
}
