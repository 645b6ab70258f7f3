using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Systems;

/// <summary>Decides which models are compiled as loops over their cells.</summary>
internal static class Looping
{
    // Below these, code for each cell is still quick to compile, and members fill the lanes better than cells do.
    private const int FewestCompartments = 250;
    private const int FewestCellsEach = 16;

    public static bool Suits(Model model, StochasticSettings? chance)
    {
        // Loops take single events with rates that hold still over a step.
        bool needsCodeForEach = chance?.Method == StochasticMethod.Exact && model.VariesBetweenEvents;
        int cells = model.Compartments.Length;
        if (needsCodeForEach || cells < FewestCompartments || cells > Limits.Compartments)
        {
            return cells > Limits.Compartments;
        }

        return cells >= FewestCellsEach * model.Compartments.DistinctBy(one => Names.WithoutLabels(one.Name)).Count();
    }
}
