using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>What the lanes of one thread share.</summary>
internal sealed record LaneContext(
    CompiledSolver Solver,
    Stepper Stepper,
    BreakpointFinder[] Breakpoints,
    StiffnessTest Stiffness,
    PoleCheck? Poles
);

/// <summary>
/// Sees one member through its run: starts it, sends it on from each breakpoint, and ends it. The steps between are vector code.
/// </summary>
internal sealed unsafe class Lane(LaneContext context, Member member, double* frame, long* nextRow)
{
    private readonly CompiledSolver _solver = context.Solver;
    private readonly SolverSlots _slots = context.Solver.Slots;
    private readonly LaneSlots _frame = new(frame, context.Stepper.Lanes);
    private readonly Sides? _sides = context.Solver.SurfaceCode is null
        ? null
        : new Sides(context, new LaneSlots(frame, context.Stepper.Lanes));

    private readonly LaneRows _rows = new(context.Solver, member, new LaneSlots(frame, context.Stepper.Lanes));

    private Timeline? _timeline;
    private double _until;
    private int _firstRow;
    private bool _isChosen;
    private bool _isUnderWay;

    public Member Member => member;

    private double Day => this[Model.TimeSlot];

    private double FirstDay => 0 - _solver.Arm.Model.BurnIn;

    private int MaxSteps => _solver.Arm.Solver.MaxSteps;

    private bool MayTurnStiff => _solver.Arm.Solver.Method == SolverMethod.Auto && member.Method != MethodKind.Stiff;

    private ref double this[int slot] => ref _frame[slot];

    public void Begin(bool isChosen, double until)
    {
        _until = until;
        _isChosen = _isUnderWay = isChosen;
        this[_slots.Running] = 0;
        *nextRow = isChosen ? 0 : long.MaxValue;
        if (!isChosen)
        {
            return;
        }

        member.IsWaiting = false;
        if (_timeline is null && _solver.Events.HasEvents)
        {
            _timeline = new Timeline(_solver.Events, context.Breakpoints, member, _frame, _solver.SharedSlots, AmountMoved);
        }

        if (double.IsNaN(member.Day))
        {
            Start();
        }
        else
        {
            _frame.Restore(_solver.SavedSlots, member.Saved);
            *nextRow = (long)this[_slots.NextRow];
            this[_slots.Budget] = MayTurnStiff ? this[_slots.Budget] : MaxSteps;
            _timeline?.Resume();
        }

        _firstRow = (int)*nextRow;
        foreach (int slot in _solver.Equations.FixedSlots)
        {
            this[slot] = member.DayZero[slot];
        }
    }

    private void Start()
    {
        int[] states = _solver.Equations.StateSlots;
        int[] peaks = _slots.Peak;
        for (int i = 0; i < peaks.Length; i++)
        {
            double initial = member.DayZero[states[i]];
            this[states[i]] = initial;
            this[peaks[i]] = initial;
        }

        foreach (int total in states.AsSpan(peaks.Length))
        {
            this[total] = 0;
        }

        this[Model.TimeSlot] = this[_slots.Stop] = FirstDay;
        this[_slots.Steps] = this[_slots.Unstable] = 0;
        for (int chain = 0; chain < _slots.Lowest.Length; chain++)
        {
            this[_slots.Lowest[chain]] = this[_slots.Trough[chain]] = double.PositiveInfinity;
        }

        _timeline?.Begin();
        _sides?.Begin();
        this[_slots.Length] = context.Stepper.FirstLength;
        this[_slots.Budget] = Math.Min(MaxSteps, MayTurnStiff ? StiffnessTest.FirstAfter : MaxSteps);
    }

    /// <summary>Sends a paused member on to its next breakpoint. False if it has finished or failed.</summary>
    public bool SetOut()
    {
        if (!_isUnderWay)
        {
            return false;
        }

        bool isAtEnd = _until - Day <= TimeResolution.At(_until);
        bool isShort = !isAtEnd && Day < this[_slots.Stop];
        if (!isShort && _timeline is not null)
        {
            if (Day > FirstDay && PoleBeside(direction: -1) is { } pole)
            {
                return Fail(pole);
            }

            // A row at the very time of a change shows the state after it.
            int row = _solver.Layout.RowAt(Day);
            *nextRow = Math.Min(*nextRow, row);
            _timeline.Arrive(Day, row);
        }

        if (isAtEnd)
        {
            return _isUnderWay = false;
        }

        bool isOverBudget = this[_slots.Steps] >= this[_slots.Budget];
        if ((isShort || isOverBudget) && !ExtendBudget(isOverBudget))
        {
            return false;
        }

        if (!isShort && BeginStretch() is { } failure)
        {
            return Fail(failure);
        }

        this[_slots.AtBreakpoint] = ScalarInterpreter.Mask(!isShort);
        this[_slots.Running] = ScalarInterpreter.Mask(true);
        return true;
    }

    /// <summary>Looks along the last step for crossings and triggers. Returns whether the lane runs on.</summary>
    public bool Watch()
    {
        if (_isUnderWay)
        {
            _sides?.Crossings.Watch();
            WatchTriggers();
        }

        return ScalarInterpreter.IsSet(this[_slots.Running]);
    }

    /// <summary>A failure under the series may be the method's own, as at a root of zero, so stages have the last word.</summary>
    public void End()
    {
        if (!_isChosen)
        {
            return;
        }

        int endRow = member.Failure is null ? _solver.Layout.RowsBy(_until) : _solver.Layout.Rows;
        _timeline?.WriteSwitches(endRow);
        _rows.End(_firstRow, (int)*nextRow, endRow);
        if (member.Failure is not null && member.Method.IsSeries() && this[_slots.Steps] < MaxSteps)
        {
            StartAgainWith(member.Method.Fallback());
        }
        else
        {
            Save();
        }
    }

    /// <summary>
    /// For a member that has used up its steps, or is stuck short of its stop. False if it fails, or must start again with
    /// another method.
    /// </summary>
    private bool ExtendBudget(bool isOverBudget)
    {
        bool isStuck = !isOverBudget || this[_slots.Steps] >= MaxSteps;
        if (!isOverBudget && member.Method.IsSeries())
        {
            return StartAgainWith(member.Method.Fallback());
        }

        if (MayTurnStiff && context.Stiffness.Holds(Day, this[_slots.Length], isStuck, _rows.Snapshot))
        {
            return StartAgainWith(MethodKind.Stiff);
        }

        if (isStuck)
        {
            bool isExplicit = member.Method != MethodKind.Stiff;
            Flow? chattering = isOverBudget ? _sides?.Chattering(this[_slots.Steps]) : null;
            return Fail(Diagnosis.OfPause(_solver, _rows.Snapshot(), isExplicit, chattering));
        }

        this[_slots.Budget] = Math.Min(MaxSteps, 2 * this[_slots.Budget]);
        return true;
    }

    private bool StartAgainWith(MethodKind method)
    {
        member.Method = method;
        member.Failure = null;
        member.IsWaiting = true;
        return _isUnderWay = _isChosen = false;
    }

    private void Save()
    {
        member.Day = _until;
        if (_until < _solver.Arm.LastDay)
        {
            this[_slots.Stop] = Day;
            this[_slots.NextRow] = *nextRow;
            _frame.Save(_solver.SavedSlots, member.Saved);
        }
    }

    /// <summary>
    /// Tests the whole days within the last step on its curve, and takes the lane back to the first on which something is
    /// triggered. Stopping on every day would be slower, and would give a member that never triggers an effect of pure noise.
    /// </summary>
    private void WatchTriggers()
    {
        if (_solver.Events.Triggers is not { } triggers)
        {
            return;
        }

        var curve = new StepCurve(_solver, context.Stepper, _frame);
        double beforeStop = this[_slots.Stop] - TimeResolution.Rounding(this[_slots.Stop]);
        while (_timeline!.NextTest <= Day && _timeline.NextTest < beforeStop)
        {
            double theta = curve.ThetaOf(_timeline.NextTest);
            foreach (int state in triggers.States)
            {
                _timeline.Now[_solver.Equations.StateSlots[state]] = curve.StateAt(state, theta);
            }

            if (_timeline.WouldTrigger())
            {
                curve.Rewind(theta, _timeline.NextTest);
                return;
            }

            _timeline.PassDay();
        }
    }

    private double AmountMoved(Intervention intervention, double size, double there)
    {
        Move move = intervention.Move!;
        if (_solver.Feedback.ChainFedBy(move) is { } chain)
        {
            this[_slots.Lowest[chain]] = double.PositiveInfinity;
        }

        return move.Amount(size, there);
    }

    private MemberFailure? BeginStretch()
    {
        if (_timeline is null)
        {
            this[_slots.Stop] = _until;
            return null;
        }

        bool startsAtTest = _timeline.StopsAtTest;
        this[_slots.Stop] = _timeline.NextBreakpoint(Day, _until);
        if (double.IsNaN(this[_slots.Stop]))
        {
            return MemberFailure.OfLostBreakpoint(Day);
        }

        _solver.Equations.Breakpoints.Squeeze(_frame, Day, this[_slots.Stop]);
        _sides?.Choose();
        return startsAtTest ? context.Poles?.Beside(_frame, direction: 1) : null;
    }

    private MemberFailure? PoleBeside(int direction) => _timeline!.StopsAtTest ? context.Poles?.Beside(_frame, direction) : null;

    private bool Fail(MemberFailure failure)
    {
        member.Failure = failure;
        return _isUnderWay = false;
    }
}
