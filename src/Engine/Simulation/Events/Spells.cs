namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Where a member keeps, for one intervention, when its latest spell started and ends, and when its next starts.
/// </summary>
internal sealed record SpellSlots(int LatestStart, int LatestEnd, int NextStart)
{
    public static SpellSlots Take(SlotCounter slots) => new(slots.Take(), slots.Take(), slots.Take());
}

/// <summary>One member's course through one intervention: whether a spell is running, and when that next changes.</summary>
internal sealed class Spells(Intervention intervention, LaneSlots frame, SpellSlots slots)
{
    private Timing _timing;
    private bool _isIdle;

    public Intervention Intervention => intervention;

    public bool IsOn { get; private set; }

    /// <summary>False if its sizes leave everything as it is, whenever it acts.</summary>
    public bool CouldChange { get; private set; }

    /// <summary>The next start or end that needs the solver to stop.</summary>
    public double NextBreakpoint => Math.Min(NextStart, IsOn ? LatestEnd : double.PositiveInfinity);

    private ref double LatestStart => ref frame[slots.LatestStart];

    private ref double LatestEnd => ref frame[slots.LatestEnd];

    private ref double NextStart => ref frame[slots.NextStart];

    /// <summary>Takes up a member, at its start or where it was stopped.</summary>
    public void Load(ReadOnlySpan<double> dayZero)
    {
        _timing = intervention.TimingAt(dayZero);

        // One that would change nothing is passed over, so that the member takes the baseline's very steps.
        bool movesNone = intervention.Move is null || dayZero[intervention.Move.Size.Slot] == 0;
        CouldChange = !movesNone || !ChangesNothing(dayZero);
        bool hasTime = _timing.From < _timing.Until;
        _isIdle = !hasTime || (!CouldChange && IsFree(dayZero));
    }

    /// <summary>Returns whether a move was due before day 0.</summary>
    public bool Begin()
    {
        LatestStart = LatestEnd = double.NegativeInfinity;
        NextStart = _isIdle || intervention.When is not null ? double.PositiveInfinity : _timing.From;
        return !_isIdle && intervention is { Move: not null, When: null } && _timing.From < 0;
    }

    /// <summary>
    /// Ends spells, and starts those that are timed or were delayed. Returns whether one starts on this very day.
    /// </summary>
    public bool Arrive(double day)
    {
        double rounding = TimeResolution.Rounding(day);
        double justAfter = day + rounding;
        double before = LatestStart;
        if (justAfter >= NextStart)
        {
            bool isTimed = intervention.When is null;
            (LatestStart, NextStart) = isTimed ? _timing.StartsAround(justAfter) : (NextStart, double.PositiveInfinity);
            LatestEnd = _timing.EndOf(LatestStart);
        }

        IsOn = justAfter < LatestEnd;
        return LatestStart != before && LatestStart >= day - rounding && justAfter < _timing.Until;
    }

    /// <summary>Whether a spell would start, or be made due, on a day if <c>when</c> held.</summary>
    public bool IsArmed(double day)
    {
        bool isFree = !_isIdle && !IsOn && double.IsPositiveInfinity(NextStart);
        return intervention.When is not null && isFree && day >= _timing.From && day < _timing.Until;
    }

    /// <summary>Whether a spell would end on a day if <c>ends_when</c> held.</summary>
    public bool MayEnd(double day) => intervention.EndsWhen is not null && IsOn && day > TimeResolution.JustAfter(LatestStart);

    /// <summary>Returns whether the spell starts at once, and not after a delay.</summary>
    public bool Trigger(double day)
    {
        if (_timing.Delay > TimeResolution.Rounding(day))
        {
            NextStart = _timing.IfBeforeEnd(day + _timing.Delay);
            return false;
        }

        LatestStart = day;
        LatestEnd = _timing.EndOf(day);
        IsOn = _timing.For > 0;
        return true;
    }

    public void End(double day)
    {
        LatestEnd = day;
        IsOn = false;
    }

    private bool IsFree(ReadOnlySpan<double> dayZero) =>
        intervention.Cost is not { } cost
        || (cost.Uses == Uses.Nothing && dayZero[cost.Slot] == 0)
        || (_timing.For == 0 && intervention.Move is null);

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
