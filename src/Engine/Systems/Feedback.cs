using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Systems;

/// <summary>What in a model can grow back from very little, so that solver noise there would pass for a new wave.</summary>
internal sealed class Feedback
{
    /// <summary>A chain has grown back once it is so many times its lowest.</summary>
    public const double ReboundFactor = 100;

    // No population is this large, and none grows by this factor.
    private const double RunawaySize = 1e12;
    private const double RunawayFactor = 1e9;

    private static readonly ConditionalWeakTable<Model, Feedback> Known = [];

    private readonly Dictionary<Symbol, int> _chainOf = [];

    private Feedback(Model model)
    {
        var graph = new FlowGraph(model);
        Symbol[] infected = [.. model.Compartments.Where(compartment => compartment.IsInfected)];
        List<Symbol[]> cycles = graph.Cycles(model.Compartments);
        Compartments = [.. infected, .. cycles.SelectMany(cycle => cycle)];

        IEnumerable<Symbol[]> unmarked = cycles.Where(cycle => !cycle.Any(compartment => compartment.IsInfected));
        Chains = [.. ChainsOfInfection(graph, infected), .. unmarked.Where(graph.IsOnItsOwn)];
        for (int chain = 0; chain < Chains.Length; chain++)
        {
            Array.ForEach(Chains[chain], compartment => _chainOf[compartment] = chain);
        }
    }

    public HashSet<Symbol> Compartments { get; }

    /// <summary>The groups that would stay empty once they had emptied, such as each strain's or each town's cases.</summary>
    public Symbol[][] Chains { get; }

    public static Feedback Of(Model model) => Known.GetValue(model, _ => new Feedback(model));

    /// <summary>Whether a peak has outgrown any real population. The slots are the member's at day 0.</summary>
    public static bool HasRunAway(double peak, Model model, ReadOnlySpan<double> dayZero)
    {
        if (!(peak > RunawaySize))
        {
            return false;
        }

        double atStart = 0;
        foreach (Symbol compartment in model.Compartments)
        {
            atStart += dayZero[compartment.Slot];
        }

        return peak > RunawayFactor * atStart;
    }

    /// <summary>The chain that a move brings something into from outside it, which is then no growing back.</summary>
    public int? ChainFedBy(Move move)
    {
        int? chain = ChainOf(move.To);
        return chain == ChainOf(move.From) ? null : chain;
    }

    /// <summary>Null for what is in no chain.</summary>
    public int? ChainOf(Symbol? compartment) =>
        compartment is not null && _chainOf.TryGetValue(compartment, out int chain) ? chain : null;

    private static Symbol[][] ChainsOfInfection(FlowGraph graph, Symbol[] infected)
    {
        List<Symbol[]> cycles = graph.Cycles(infected);
        if (cycles.Count <= 1)
        {
            return infected.Length == 0 ? [] : [infected];
        }

        return [.. cycles.Where(cycle => !IsFedByInfected(cycle))];

        bool IsFedByInfected(Symbol[] cycle) => graph.FeedersOf(cycle).Any(feeder => feeder.IsInfected);
    }
}
