using ZikaCluster.Models.Resolution;

namespace ZikaCluster.Engine.Solvers;

/// <summary>One member's course through one intervention: whether a spell is running, and when that next changes.</summary>
internal sealed class Spells(Intervention intervention)
{
    private Timing _timing;
    private bool _isIdle;
    private double _latestStart;
    private double _nextStart;

    public Intervention Intervention => intervention;

    public bool IsOn { get; private set; }

    /// <summary>The next start or end that needs the solver to stop.</summary>
    public double NextEdge => Math.Min(_nextStart, IsOn ? _timing.EndOf(_latestStart) : double.PositiveInfinity);

    /// <summary>Returns whether a move was due before day 0.</summary>
    public bool Begin(ReadOnlySpan<double> dayZero)
    {
        (_timing, IsOn, _latestStart) = (intervention.TimingAt(dayZero), false, double.NegativeInfinity);

        // One that would change nothing is passed over, so that the member takes the baseline's very steps.
        _isIdle =
            !(_timing.From < _timing.Until)
            || ((intervention.Move is null || dayZero[intervention.Move.Size.Slot] == 0) && ChangesNothing(dayZero));
        _nextStart = _isIdle || intervention.When is not null ? double.PositiveInfinity : _timing.From;
        return !_isIdle && intervention is { Move: not null, When: null } && _timing.From < 0;
    }

    /// <summary>Ends and starts timed spells. Returns whether one starts on this very day.</summary>
    public bool Arrive(double day)
    {
        double rounding = 2 * EdgeFinder.Resolution(day),
            before = _latestStart;
        if (day + rounding >= _nextStart)
        {
            (_latestStart, _nextStart) = _timing.StartsAround(day + rounding);
        }

        IsOn = day + rounding < _timing.EndOf(_latestStart);
        return _latestStart != before && _latestStart >= day - rounding && day + rounding < _timing.Until;
    }

    /// <summary>Whether a spell would start on a day if its test held.</summary>
    public bool IsArmed(double day) =>
        intervention.When is not null && !_isIdle && !IsOn && day >= _timing.From && day < _timing.Until;

    public void Start(double day) => (_latestStart, IsOn) = (day, _timing.For > 0);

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
