namespace ZikaCluster.Engine.Systems;

/// <summary>What in a model can grow back from very little, so that solver noise there would pass for a new wave.</summary>
internal sealed class Feedback
{
    public Feedback(Model model)
    {
        var graph = new FlowGraph(model);
        Symbol[] infected = [.. model.Compartments.Where(compartment => compartment.IsInfected)];
        List<Symbol[]> cycles = graph.Cycles(model.Compartments);
        Compartments = [.. infected, .. cycles.SelectMany(cycle => cycle)];

        IEnumerable<Symbol[]> unmarked = cycles.Where(cycle => !cycle.Intersect(infected).Any());
        Chains = [.. ChainsOfInfection(graph, infected), .. unmarked.Where(graph.IsOnItsOwn)];
    }

    public HashSet<Symbol> Compartments { get; }

    /// <summary>The groups that would stay empty once they had emptied, such as each strain's or each town's cases.</summary>
    public Symbol[][] Chains { get; }

    private static Symbol[][] ChainsOfInfection(FlowGraph graph, Symbol[] infected)
    {
        List<Symbol[]> cycles = graph.Cycles(infected);
        if (cycles.Count <= 1)
        {
            return infected.Length == 0 ? [] : [infected];
        }

        return [.. cycles.Where(cycle => !IsFedByInfected(cycle))];

        bool IsFedByInfected(Symbol[] cycle) => graph.FeedersOf(cycle).Intersect(infected).Any();
    }
}
