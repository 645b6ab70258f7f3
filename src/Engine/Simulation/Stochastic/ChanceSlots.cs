namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// A stochastic member's own slots. A channel's hazard is its rate added up over time, and its next event comes when that
/// reaches its threshold (Anderson 2007).
/// </summary>
internal sealed class ChanceSlots(SlotCounter slots, int channels, int chains)
{
    /// <summary>The bits of the key of all its luck, for now.</summary>
    public int Luck { get; } = slots.Take();

    /// <summary>The day on which it takes a new key.</summary>
    public int LuckUntil { get; } = slots.Take();

    public int Events { get; } = slots.Take();

    /// <summary>How many steps it has needed besides those that were asked for.</summary>
    public int ExtraSteps { get; } = slots.Take();

    /// <summary>The length of step that error control allows, where rates vary between events.</summary>
    public int Length { get; } = slots.Take();

    /// <summary>
    /// For each watched chain: its most, the least that it has fallen to, and the least from which it has grown back.
    /// </summary>
    public int[] Highest { get; } = slots.Take(chains);

    public int[] Lowest { get; } = slots.Take(chains);

    public int[] Trough { get; } = slots.Take(chains);

    /// <summary>The threshold after the next. It is drawn ahead, so that no event waits for a logarithm.</summary>
    public int[] Upcoming { get; } = slots.Take(channels);

    /// <summary>A channel's slot lies so far after the first as its index, which spares the event loop some loads.</summary>
    public int FirstHazard { get; } = slots.Count;

    public int[] Hazard { get; } = slots.Take(channels);

    public int FirstThreshold { get; } = slots.Count;

    /// <summary>Infinite while the channel's events are drawn in batches.</summary>
    public int[] Threshold { get; } = slots.Take(channels);

    /// <summary>How far the hazard was from its threshold when batches took over.</summary>
    public int[] Suspended { get; } = slots.Take(channels);

    public int FirstStream { get; } = slots.Count;

    /// <summary>The bits of the state of each channel's own stream.</summary>
    public int[] Stream { get; } = slots.Take(channels);

    /// <summary>A mask: set while the lane has yet to reach its stop. No slot from this one on is saved.</summary>
    public int Running { get; } = slots.Take();

    public int Stop { get; } = slots.Take();

    /// <summary>The day whose weights the drawn events take.</summary>
    public int EventDay { get; } = slots.Take();

    /// <summary>That of the first row that is not yet written.</summary>
    public int NextRowDay { get; } = slots.Take();

    /// <summary>A mask: set if the last advance stopped the lane, or took it past a row.</summary>
    public int NeedsCare { get; } = slots.Take();

    /// <summary>How many advances there have been since the last event or stop.</summary>
    public int Tries { get; } = slots.Take();

    /// <summary>A mask: set if a value is not finite, or has left its range.</summary>
    public int IsUnsound { get; } = slots.Take();

    public int FirstRate { get; } = slots.Count;

    public int[] Rate { get; } = slots.Take(channels);

    public int FirstDrawn { get; } = slots.Count;

    /// <summary>Events that are yet to be added to the state.</summary>
    public int[] Drawn { get; } = slots.Take(channels);
}
