namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// The compartments that only fill and that no rate reads, such as a count of cases or the dead. They never come to rest, and
/// bear on nothing else, so the analysis holds them still. One that is filled only from a closed population does come to rest.
/// </summary>
internal static class Tallies
{
    public static Symbol[] In(Model model)
    {
        ILookup<Symbol?, Symbol?> onward = model.Flows.ToLookup(flow => flow.From, flow => flow.To);
        HashSet<Symbol> endless = [.. onward[null].OfType<Symbol>()];
        var pending = new Stack<Symbol>(endless);
        while (pending.TryPop(out Symbol? next))
        {
            foreach (Symbol reached in onward[next].OfType<Symbol>().Where(endless.Add))
            {
                pending.Push(reached);
            }
        }

        endless.ExceptWith(model.BehindRates());
        endless.RemoveWhere(compartment => compartment.IsInfected || onward.Contains(compartment));
        return [.. model.Compartments.Where(endless.Contains)];
    }

    /// <summary>The same model with the flows into its tallies leading out of it.</summary>
    public static Model Without(Model model, Symbol[] tallies)
    {
        return tallies.Length == 0 ? model : model.WithFlows(model.Flows.Select(Diverted));

        Flow Diverted(Flow flow) => tallies.Contains(flow.To) ? flow with { To = null } : flow;
    }
}
