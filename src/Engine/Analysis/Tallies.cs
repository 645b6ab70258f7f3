namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// The compartments that only fill and that no rate reads, such as a count of cases or the dead. They never come to rest, and
/// bear on nothing else, so the analysis holds them still. One that is filled only from a closed population does come to rest.
/// </summary>
internal static class Tallies
{
    public static Symbol[] In(Model model)
    {
        HashSet<Symbol> endless = [.. model.Flows.Where(flow => flow.From is null).Select(flow => flow.To).OfType<Symbol>()];
        ILookup<Symbol?, Symbol?> onward = model.Flows.ToLookup(flow => flow.From, flow => flow.To);
        var pending = new Stack<Symbol>(endless);
        while (pending.TryPop(out Symbol? next))
        {
            foreach (Symbol reached in onward[next].OfType<Symbol>().Where(endless.Add))
            {
                pending.Push(reached);
            }
        }

        endless.ExceptWith(model.Needs(model.Flows.Select(flow => flow.Rate)));
        return [.. model.Compartments.Where(one => endless.Contains(one) && !one.IsInfected && !onward.Contains(one))];
    }

    /// <summary>The same model with the flows into its tallies leading out of it.</summary>
    public static Model Without(Model model, Symbol[] tallies)
    {
        if (tallies.Length == 0)
        {
            return model;
        }

        Flow[] flows = [.. model.Flows.Select(flow => tallies.Contains(flow.To) ? flow with { To = null } : flow)];
        return new Model(model.Symbols, model.Order, flows, model.Measures)
        {
            Interventions = model.Interventions,
            Series = model.Series,
        };
    }
}
