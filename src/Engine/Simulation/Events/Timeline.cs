using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Engine.Simulation;

/// <summary>Decides how many an intervention's move takes, from its size and how many there are.</summary>
internal delegate double Mover(Intervention intervention, double size, double there);

/// <summary>
/// What happens to one member at its breakpoints: spells, moves, triggers, drift, the knots of series and tests on time.
/// All that it must remember is in the member's slots, so a member can be stopped and taken up again.
/// </summary>
internal sealed unsafe class Timeline
{
    private readonly EventCode _code;
    private readonly Model _model;
    private readonly BreakpointFinder[] _finders;
    private readonly Member _member;
    private readonly LaneSlots _frame;
    private readonly Mover _mover;
    private readonly Spells[] _spells;
    private readonly ScalarInterpreter? _tests;
    private readonly ScalarInterpreter? _rt;
    private double _nextKnot;

    public Timeline(EventCode code, BreakpointFinder[] finders, Member member, LaneSlots frame, int slots, Mover mover)
    {
        _code = code;
        _model = code.Arm.Model;
        _finders = finders;
        _member = member;
        _frame = frame;
        _mover = mover;
        _spells = new Spells[code.Spells.Length];
        for (int i = 0; i < _spells.Length; i++)
        {
            _spells[i] = new Spells(_model.Interventions[i], frame, code.Spells[i]);
        }

        _tests = code.Triggers is { } triggers ? new ScalarInterpreter(triggers.Tests) : null;
        _rt = code.Triggers?.Rt is { } rt ? new ScalarInterpreter(rt.Matrix) : null;
        Now = new double[slots];
    }

    /// <summary>The member's slots as tests see them, with its switches as they stand now.</summary>
    public double[] Now { get; }

    public double NextTest => _frame[_code.NextTest];

    public bool StopsAtTest => _frame[_code.StopsAtTest] != 0;

    public void Begin()
    {
        _frame[_code.NextTest] = _frame[_code.NextRow] = 0;
        _frame[_code.StopsAtTest] = 1;
        _code.Costs?.Begin(_frame);
        if (_model.Drifts.Count > 0)
        {
            _frame[_code.NextWeek] = 0;
        }

        foreach (Symbol symbol in _code.Switches)
        {
            _frame[symbol.Slot] = _member.Slots[symbol.Slot];
        }

        foreach ((_, int dayBefore) in _code.Triggers?.Totals ?? [])
        {
            _frame[dayBefore] = 0;
        }

        Resume();
        for (int i = 0; i < _spells.Length; i++)
        {
            _member.Acts[i] = _spells[i].Begin() ? Acts.MissedEarlyMove : Acts.Nothing;
            _member.Acts[i] |= _spells[i].CouldChange ? Acts.CouldChange : Acts.Nothing;
        }
    }

    public void Resume()
    {
        _code.Costs?.Resume(_member, _frame);
        _member.Slots.CopyTo(Now);
        foreach (Symbol symbol in _code.Switches)
        {
            Now[symbol.Slot] = _frame[symbol.Slot];
        }

        foreach ((_, int dayBefore) in _code.Triggers?.Totals ?? [])
        {
            Now[dayBefore] = _frame[dayBefore];
        }

        foreach (Spells spells in _spells)
        {
            spells.Load(_member.Slots);
        }
    }

    /// <summary>
    /// Makes the changes that are due on a day: first the timed ones, then those whose tests hold. The row is the first to
    /// show them.
    /// </summary>
    public void Arrive(double day, int row)
    {
        WriteSwitches(row);
        _frame[_code.NextRow] = row;
        double justAfter = TimeResolution.JustAfter(day);
        _nextKnot = double.PositiveInfinity;
        for (int index = 0; index < _model.Series.Count; index++)
        {
            Series series = _model.Series[index];
            (double knot, double level, double slope, double until) = series.Table.After(justAfter);
            Set(series.Knot.Slot, knot);
            Set(series.Level.Slot, level);
            Set(series.Slope.Slot, slope);
            _nextKnot = Math.Min(_nextKnot, until);
        }

        if (day < 0)
        {
            return;
        }

        if (day == 0)
        {
            ClearTotals();
        }

        for (int i = 0; i < _spells.Length; i++)
        {
            Apply(i, day, starts: _spells[i].Arrive(day));
        }

        if (_tests is not null && NextTest <= justAfter)
        {
            Trigger();
        }
    }

    /// <summary>The day that the solver must next stop on, at the latest; NaN if a test on time cannot be followed.</summary>
    public double NextBreakpoint(double day, double latest)
    {
        double nextChange = _model.Drifts.Count > 0 ? Math.Min(_nextKnot, Drift(day)) : _nextKnot;
        double stop = Math.Min(latest, nextChange);
        if (day < 0)
        {
            stop = Math.Min(stop, 0);
        }

        for (int i = 0; i < _spells.Length && day >= 0; i++)
        {
            stop = Math.Min(stop, _spells[i].NextBreakpoint);
        }

        double horizon = Math.Min(_code.Arm.LastDay, nextChange);
        bool stopsAtTest = false;
        foreach (BreakpointFinder finder in _finders)
        {
            (_, int? slot, bool isWholeNumber) = finder.Breakpoint;
            (double held, double until) = finder.After(Now, day, horizon);
            if (slot is not null)
            {
                _frame[slot.Value] = held;
            }

            stopsAtTest |= until <= stop;

            // A kink that cannot be found is left to error control. A jump that cannot be found makes the stop NaN.
            bool isLostKink = slot is null && double.IsNaN(until);
            stop = isLostKink ? stop : Math.Min(stop, until);
            horizon = isWholeNumber && until < horizon ? until : horizon;
        }

        _frame[_code.StopsAtTest] = stopsAtTest ? 1 : 0;
        return stop;
    }

    /// <summary>Whether anything would be triggered on the next whole day, with the state that is in <see cref="Now"/>.</summary>
    public bool WouldTrigger()
    {
        double[]? holds = null;
        for (int i = 0; i < _spells.Length; i++)
        {
            if (TestDue(i) is not { } test)
            {
                continue;
            }

            holds ??= Test();
            if (ScalarInterpreter.IsSet(holds[test]))
            {
                return true;
            }
        }

        return false;
    }

    public void PassDay()
    {
        foreach ((int now, int dayBefore) in _code.Triggers!.Totals)
        {
            Set(dayBefore, Now[now]);
        }

        _frame[_code.NextTest]++;
    }

    /// <summary>Writes the switches, as they stand, on the rows from the last change up to one.</summary>
    public void WriteSwitches(int endRow)
    {
        int first = (int)_frame[_code.NextRow];
        foreach ((int slot, int start) in _code.SwitchColumns)
        {
            new Span<double>(_member.Rows + start + first, endRow - first).Fill(Now[slot]);
        }
    }

    /// <summary>
    /// Takes the week's step if it is due, and returns the day of the next. It comes as the member sets out, and not as it
    /// arrives, so that copies of a member that stopped on that day go their own ways.
    /// </summary>
    private double Drift(double day)
    {
        int week = (int)_frame[_code.NextWeek];
        double due = (double)week * DriftSizes.DaysPerStep;
        if (TimeResolution.JustAfter(day) < due)
        {
            return due;
        }

        if (_member.Draws?.DriftKey(_member.Index, week) is not { } key)
        {
            return double.PositiveInfinity;
        }

        for (int index = 0; index < _model.Drifts.Count; index++)
        {
            (_, Symbol factor, DriftSizes sizes) = _model.Drifts[index];
            ulong ofDrift = Hashing.At(key, (ulong)index);
            Set(factor.Slot, DriftSteps.Next(sizes, Now[factor.Slot], week, ofDrift));
        }

        _frame[_code.NextWeek] = week + 1;
        return due + DriftSizes.DaysPerStep;
    }

    private void Trigger()
    {
        foreach (int state in _code.Triggers!.States)
        {
            int slot = _code.Equations.StateSlots[state];
            Now[slot] = _frame[slot];
        }

        double[] holds = Test();
        for (int i = 0; i < _spells.Length; i++)
        {
            if (TestDue(i) is not { } test || !ScalarInterpreter.IsSet(holds[test]))
            {
                continue;
            }

            if (_spells[i].IsOn)
            {
                _spells[i].End(NextTest);
                Apply(i, NextTest, starts: false);
            }
            else if (_spells[i].Trigger(NextTest))
            {
                Apply(i, NextTest, starts: true);
            }
        }

        PassDay();
    }

    /// <summary>
    /// Which of <see cref="TriggerCode.Tests"/> could start or end an intervention's spell on the next whole day.
    /// </summary>
    private int? TestDue(int index)
    {
        if (_spells[index].IsArmed(NextTest))
        {
            return 2 * index;
        }

        return _spells[index].MayEnd(NextTest) ? (2 * index) + 1 : null;
    }

    // What flowed during the burn-in is not counted.
    private void ClearTotals()
    {
        foreach (int slot in _code.Equations.StateSlots.AsSpan(_model.Compartments.Length))
        {
            _frame[slot] = 0;
        }
    }

    private double[] Test()
    {
        Now[Model.TimeSlot] = NextTest;
        if (_code.Triggers!.Rt is var (slot, _, size))
        {
            Now[slot] = NextGeneration.Radius(_rt!.Run(Now), size);
        }

        return _tests!.Run(Now);
    }

    private void Apply(int index, double day, bool starts)
    {
        Intervention intervention = _spells[index].Intervention;
        bool isOn = _spells[index].IsOn;

        // A move on the last day still shows on the last row.
        bool hasTimeToAct = TimeResolution.JustAfter(day) < _code.Arm.LastDay;
        if (starts && ((isOn && hasTimeToAct) || intervention.Move is not null))
        {
            _code.Costs?.Charge(index, day, _member, _frame, Now);
        }

        Set(intervention.Switch.Slot, isOn ? 1 : 0);
        if (starts || (isOn && intervention.Changes.Count > 0))
        {
            _member.Acts[index] |= Acts.Acted;
        }

        if (!starts || intervention.Move is not { } move)
        {
            return;
        }

        double there = move.From is null ? double.PositiveInfinity : _frame[move.From.Slot];
        double amount = _mover(intervention, Now[move.Size.Slot], there);
        if (move.From is not null)
        {
            _frame[move.From.Slot] -= amount;
        }

        if (move.To is not null)
        {
            _frame[move.To.Slot] += amount;
        }
    }

    private void Set(int slot, double value) => _frame[slot] = Now[slot] = value;
}
