using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Simulation;

/// <summary>One way in which a counted flow moves heads: forwards, or backwards where its rate may be negative.</summary>
internal sealed record Channel(int Flow, bool IsBackward, bool MayReverse, Symbol? From, Symbol? To, ulong Key);

/// <summary>The channels out of one compartment, which compete for its heads, or one channel that has no source.</summary>
internal sealed record Exits(Symbol? Source, int[] Channels)
{
    /// <summary>−1 if there is no source.</summary>
    public int SourceSlot { get; } = Source?.Slot ?? -1;
}

/// <summary>Every kind of event in a model.</summary>
internal sealed class Channels
{
    public Channels(Model model)
    {
        int[] counted = Analysis.Vectors.Indices(model.Flows.Count, flow => IsCounted(model.Flows[flow]));
        Flow[] countedFlows = Array.ConvertAll(counted, flow => model.Flows[flow]);
        HashSet<Flow> reversible = [.. FlowSigns.MayReverse(model, countedFlows)];
        Channel[] forwards = Array.ConvertAll(counted, Forwards);
        All = [.. forwards, .. forwards.Where(channel => channel.MayReverse).Select(Backwards)];
        Families = Array.ConvertAll(All, one => $"{one.IsBackward} {Names.WithoutLabels(model.Flows[one.Flow].Name)}");
        IEnumerable<int> indices = Enumerable.Range(0, All.Length);
        IEnumerable<IGrouping<int, int>> bySource = indices.GroupBy(channel => All[channel].From?.Slot ?? ~channel);
        Exits = [.. bySource.Select(channels => new Exits(All[channels.First()].From, [.. channels]))];

        // A key goes by the flow's name, so that other flows change none of its luck.
        Channel Forwards(int index)
        {
            Flow flow = model.Flows[index];
            return new Channel(
                index, IsBackward: false, reversible.Contains(flow), flow.From, flow.To, Hashing.KeyOf(0, flow.Name)
            );
        }

        static Channel Backwards(Channel forwards) =>
            forwards with { IsBackward = true, From = forwards.To, To = forwards.From, Key = Hashing.At(forwards.Key, 0) };
    }

    public Channel[] All { get; }

    /// <summary>For each channel, a name that it shares with those that belong in one loop.</summary>
    public string[] Families { get; }

    public Exits[] Exits { get; }

    public static bool IsCounted(Flow flow) => !(flow.From ?? flow.To)!.IsContinuous;
}
