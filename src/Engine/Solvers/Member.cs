namespace ZikaCluster.Engine.Solvers;

internal enum StoppageKind
{
    Negative,
    NotFinite,
    Other,
}

/// <summary>
/// Why a member stopped. The reason is worded on demand, since most failures of a large ensemble are only counted.
/// </summary>
internal sealed record Stoppage(double Day, Func<string> Reason, StoppageKind Kind = StoppageKind.Other);

[Flags]
internal enum Acts
{
    Nothing = 0,
    Acted = 1,
    MissedEarlyMove = 2,
}

/// <summary>One member while it is worked on. A thread reuses these, so a member costs no allocation.</summary>
internal sealed unsafe class Member(double* dayZero, int slotCount, double* rows, int interventions, int chains)
{
    public int Index { get; set; }

    /// <summary>The value in each slot at day 0.</summary>
    public double* DayZero { get; } = dayZero;

    public Span<double> Slots => new(DayZero, slotCount);

    /// <summary>Its columns, laid out as <see cref="RowLayout"/> says.</summary>
    public double* Rows { get; } = rows;

    public Stoppage? Stoppage { get; set; }

    /// <summary>What each intervention did.</summary>
    public Acts[] Acts { get; } = new Acts[interventions];

    /// <summary>The lowest level from which each of <see cref="Feedback.Chains"/> grew back; infinity if it never did.</summary>
    public double[] Troughs { get; } = new double[chains];

    /// <summary>The index of a compartment that fed on itself until it outgrew any real population, or −1.</summary>
    public int Runaway { get; set; }

    /// <summary>True while it is due to be integrated from day 0, for the first time or again.</summary>
    public bool IsWaiting { get; set; }

    /// <summary>True once <c>auto</c> has found that it needs the stiff method.</summary>
    public bool IsStiff { get; set; }
}
