using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Simulation;

[Flags]
internal enum Acts
{
    Nothing = 0,
    Acted = 1,
    MissedEarlyMove = 2,

    /// <summary>Its sizes would change something, if its time came.</summary>
    CouldChange = 4,
}

/// <summary>Where the parts of a member lie in its block of numbers, which starts with its rows.</summary>
internal sealed record MemberLayout(int DayZero, int Symbols, int Saved, int SavedSlots);

/// <summary>One member while it is worked on. A thread reuses these, so a member costs no allocation.</summary>
internal sealed unsafe class Member(double* block, MemberLayout layout, int interventions, int chains)
{
    public int Index { get; set; }

    /// <summary>What gave it its values at day 0, and gives it its drift.</summary>
    public IDraws? Draws { get; set; }

    /// <summary>The day that it has reached; NaN before it has started.</summary>
    public double Day { get; set; }

    /// <summary>Its columns, laid out as <see cref="Outputs.RowLayout"/> says.</summary>
    public double* Rows => block;

    /// <summary>The value in each slot at day 0.</summary>
    public double* DayZero { get; } = block + layout.DayZero;

    public Span<double> Slots => new(DayZero, layout.Symbols);

    /// <summary>
    /// All that it needs to go on from <see cref="Day"/>: its state, totals, step length, peaks, spells and triggers.
    /// </summary>
    public Span<double> Saved => new(block + layout.Saved, layout.SavedSlots);

    public MemberFailure? Failure { get; set; }

    /// <summary>What each intervention did.</summary>
    public Acts[] Acts { get; } = new Acts[interventions];

    /// <summary>
    /// The lowest level from which each of <see cref="Systems.Feedback.Chains"/> grew back; infinity if it never did.
    /// </summary>
    public double[] Troughs { get; } = new double[chains];

    /// <summary>The index of a compartment that fed on itself until it outgrew any real population, or −1.</summary>
    public int Runaway { get; set; }

    /// <summary>True while it is due to be integrated, for the first time or again with another method.</summary>
    public bool IsWaiting { get; set; }

    public MethodKind Method { get; set; }
}
