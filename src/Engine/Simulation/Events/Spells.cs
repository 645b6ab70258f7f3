namespace ZikaCluster.Engine.Simulation;

/// <summary>One member's course through one intervention: whether a spell is running, and when that next changes.</summary>
internal sealed class Spells(Intervention intervention, LaneSlots frame, int latestSlot, int nextSlot)
{
    private Timing _timing;
    private bool _isIdle;

    public Intervention Intervention => intervention;

    private ref double LatestStart => ref frame[latestSlot];

    private ref double NextStart => ref frame[nextSlot];

    public bool IsOn { get; private set; }

    /// <summary>The next start or end that needs the solver to stop.</summary>
    public double NextBreakpoint => Math.Min(NextStart, IsOn ? _timing.EndOf(LatestStart) : double.PositiveInfinity);

    /// <summary>Takes up a member, at its start or where it was stopped.</summary>
    public void Load(ReadOnlySpan<double> dayZero)
    {
        _timing = intervention.TimingAt(dayZero);

        // One that would change nothing is passed over, so that the member takes the baseline's very steps.
        _isIdle =
            !(_timing.From < _timing.Until)
            || ((intervention.Move is null || dayZero[intervention.Move.Size.Slot] == 0) && ChangesNothing(dayZero));
    }

    /// <summary>Returns whether a move was due before day 0.</summary>
    public bool Begin()
    {
        LatestStart = double.NegativeInfinity;
        NextStart = _isIdle || intervention.When is not null ? double.PositiveInfinity : _timing.From;
        return !_isIdle && intervention is { Move: not null, When: null } && _timing.From < 0;
    }

    /// <summary>Ends and starts timed spells. Returns whether one starts on this very day.</summary>
    public bool Arrive(double day)
    {
        double rounding = 2 * TimeResolution.At(day),
            before = LatestStart;
        if (day + rounding >= NextStart)
        {
            (LatestStart, NextStart) = _timing.StartsAround(day + rounding);
        }

        IsOn = day + rounding < _timing.EndOf(LatestStart);
        return LatestStart != before && LatestStart >= day - rounding && day + rounding < _timing.Until;
    }

    /// <summary>Whether a spell would start on a day if its test held.</summary>
    public bool IsArmed(double day) =>
        intervention.When is not null && !_isIdle && !IsOn && day >= _timing.From && day < _timing.Until;

    public void Start(double day) => (LatestStart, IsOn) = (day, _timing.For > 0);

    private bool ChangesNothing(ReadOnlySpan<double> dayZero)
    {
        for (int change = 0; change < intervention.Changes.Count && _timing.For > 0; change++)
        {
            if (!intervention.Changes[change].IsIdle(dayZero))
            {
                return false;
            }
        }

        return true;
    }
}
