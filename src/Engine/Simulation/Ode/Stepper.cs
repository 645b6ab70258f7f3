using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// A method, the controller and the equations, compiled as one straight line of vector code. Each lane has its own time
/// and step length, and a lane that is not running keeps its state, so no member depends on its neighbours.
/// </summary>
internal sealed class Stepper
{
    // A step that leaves a range is tried shorter, which finds the day on which it happens, to this accuracy.
    private const double RangeResolution = 1e-6;
    private const double ShortestRelativeStep = 2e-15;
    private const double ShortestStep = 1e-30;
    private const double Extinct = 1e-250;
    private const double SunkFloor = 4;
    private const double ReboundFactor = 100;

    // The share of its length at which a step that left a range is tried again.
    private const double RetryShare = 0.25;

    // Stretching a step a little saves a sliver of one before the stop. A fixed step is stretched only past rounding.
    private const double Stretch = 1.01;
    private const double FixedStretch = 1 + 1e-6;

    private readonly CompiledSolver _compiled;
    private readonly Equations _equations;
    private readonly SolverSlots _slots;
    private readonly SolverSettings _solver;
    private readonly CodeBuilder _code = new();

    public Stepper(CompiledSolver compiled, IStepMethod method, SlotCounter counter)
    {
        Arm arm = compiled.Arm;
        VectorWidth width = compiled.Width;
        _compiled = compiled;
        _equations = compiled.Equations;
        _slots = compiled.Slots;
        _solver = arm.Solver;
        Routine start = WriteStart(out bool variesInTime);

        // Error control cannot see a pulse that falls between two stages, so rates that vary in time bound the step.
        double span = arm.Model.BurnIn + arm.LastDay;
        double bound = variesInTime || _equations.Surfaces.MayRepeat ? Math.Max(1, span / 10_000) : double.MaxValue;
        LongestStep = _solver.Step ?? _solver.MaxStep ?? bound;
        WriteStep(method, compiled.InterpolatedStates, rowsPerDay: 1 / arm.Days[1]);
        (Routine prelude, Routine step) = Elementary.Inlined(_code).FinishHoisted(counter.Take);
        Prelude = Kernel.Compile(prelude, width, width.Lanes);
        Start = Kernel.Compile(start, width, width.Lanes);
        Step = Kernel.Compile(step, width, width.Lanes);
        SlotCount = counter.Count;
    }

    /// <summary>Works out what stays fixed between two breakpoints.</summary>
    public Kernel Prelude { get; }

    /// <summary>Works out the slope afresh.</summary>
    public Kernel Start { get; }

    public Kernel Step { get; }

    public int SlotCount { get; }

    public double LongestStep { get; }

    public double FirstLength => _solver.Step ?? Math.Min(StepController.FirstLength, LongestStep);

    public int ScratchLength => Math.Max(Step.ScratchLength, Math.Max(Start.ScratchLength, Prelude.ScratchLength));

    private Routine WriteStart(out bool variesInTime)
    {
        var code = new CodeBuilder();
        Value time = code.Load(Model.TimeSlot);
        Value[] state = _equations.LoadState(code);
        Value[] slope = _equations.Derivatives(time, state);
        Value inRange = _compiled.Guards.InRange(_equations.At(time, state), code);
        variesInTime = code.Finish([.. slope, inRange]).Code.Contains(code[time.Id]);
        foreach ((int slot, Value value) in _slots.Slope.Zip(slope))
        {
            code.Store(slot, code.Load(_slots.AtBreakpoint).Select(value, code.Load(slot)));
        }

        return Elementary.Inlined(code).Finish();
    }

    private void WriteStep(IStepMethod method, int[] interpolated, double rowsPerDay)
    {
        Value running = _code.Load(_slots.Running);
        Value time = _code.Load(Model.TimeSlot);
        Value stop = _code.Load(_slots.Stop);
        Value wanted = _code.Load(_slots.Length);
        (StepStart start, Value isLast) = FitBeforeStop(time, stop, wanted);
        StepEnd end = method.Write(_equations, start);

        Value error = SquaredError(start, end);
        Value[] peaks = [.. _slots.Peak.Select(_code.Load)];
        Value isAccurate = IsAccurate(running, error, start, end);
        Value outOfRange = isAccurate & !_compiled.Guards.Pass(start.EndTime, end.State, peaks);
        Value accepted = running & isAccurate & !outOfRange;
        Value now = accepted.Select(start.EndTime, time);
        Value steps = _code.Load(_slots.Steps) + (running & _code.Constant(1));

        Value next = wanted;
        Value canGoOn = accepted;
        if (end.Error is not null)
        {
            Value factor = outOfRange.Select(_code.Constant(RetryShare), StepController.Factor(error, method.ErrorOrder));
            next = NextLength(factor * start.Length, wanted, reachedStop: accepted & isLast);
            canGoOn = CanGoOn(start, next, outOfRange);
        }

        WatchTroughs(accepted, start.State, end.State);
        WatchSurfaces(accepted, start, end);
        StoreCurves(start, end, interpolated, (rowsPerDay * now).Apply(Op.Ceiling));
        StoreState(accepted, start, end, peaks);
        StoreIf(running, _slots.Length, next);
        StoreIf(running, _slots.SquaredError, error);
        StoreIf(running, _slots.OutOfRange, outOfRange);
        _code.Store(Model.TimeSlot, now);
        _code.Store(_slots.Steps, steps);
        _code.Store(_slots.Running, running & canGoOn & now < stop & steps < _code.Load(_slots.Budget));
    }

    /// <summary>The step to try, and a mask: set if it ends on the stop.</summary>
    private (StepStart Start, Value IsLast) FitBeforeStop(Value time, Value stop, Value wanted)
    {
        Value left = stop - time;
        double stretch = _solver.Step is null ? Stretch : FixedStretch;
        Value isLast = stretch * wanted >= left;
        Value length = isLast.Select(left, wanted);
        Value endTime = isLast.Select(stop, time + wanted);
        Value[] state = _equations.LoadState(_code);
        Value[] slope = [.. _slots.Slope.Select(_code.Load)];
        return (new StepStart(time, length, endTime, state, slope), isLast);
    }

    /// <summary>A fixed step has no estimate, so its error is 0, or NaN if it has left anything that is not finite.</summary>
    private Value SquaredError(StepStart start, StepEnd end)
    {
        if (end.Error is null)
        {
            return 0 * Sum(end.State.Concat(end.Slope));
        }

        Value[] controlled = end.Error[.._equations.Controlled];
        Value[] floors = ErrorFloors(start, end);
        return StepController.SquaredError(start.State, end.State, controlled, floors, _solver.Rtol);
    }

    private Value IsAccurate(Value running, Value squaredError, StepStart start, StepEnd end)
    {
        Value isWithinTolerance = squaredError <= 1;
        if (end.Error is not null)
        {
            return isWithinTolerance;
        }

        Value unstable = _compiled.Guards.Unstable(start, end);
        StoreIf(running, _slots.Unstable, unstable);
        return isWithinTolerance & unstable <= 0;
    }

    // A step that was cut short to end on the stop is no reason to shorten the next.
    private Value NextLength(Value proposed, Value wanted, Value reachedStop)
    {
        Value length = reachedStop.Select(proposed.With(Op.QuickMax, wanted), proposed);
        return length.With(Op.QuickMin, LongestStep);
    }

    /// <summary>A mask: clear once steps are too short to move the day on, or have found where a range is left.</summary>
    private Value CanGoOn(StepStart start, Value nextLength, Value outOfRange)
    {
        Value sinceDayZero = _equations.Model.BurnIn > 0 ? start.Time.Apply(Op.Abs) : start.Time;
        Value shortest = _code.Constant(ShortestStep).PlusProduct(ShortestRelativeStep, sinceDayZero);
        Value isLongEnough = nextLength > shortest;
        Value hasFoundExit = outOfRange & start.Length <= RangeResolution;
        return isLongEnough & !hasFoundExit;
    }

    private void StoreState(Value accepted, StepStart start, StepEnd end, Value[] peaks)
    {
        for (int i = 0; i < end.State.Length; i++)
        {
            Value value = accepted.Select(end.State[i], start.State[i]);
            _code.Store(_equations.StateSlots[i], value);
            Value slope = accepted.Select(end.Slope[i], start.Slope[i]);
            _code.Store(_slots.Slope[i], slope);
            if (i < peaks.Length)
            {
                _code.Store(_slots.Peak[i], peaks[i].With(Op.QuickMax, value));
            }
        }
    }

    /// <summary>
    /// What feeds on itself can grow back from any level, so noise at <c>atol</c> would pass for a second wave. The floor of
    /// such a compartment sinks with its size. It rises as steps shorten, or nothing could start from zero.
    /// </summary>
    private Value[] ErrorFloors(StepStart start, StepEnd end)
    {
        Value usual = _code.Constant(_solver.Atol);
        Value share = _code.Constant(SunkFloor * _solver.Rtol);
        share = share.PlusProduct(_solver.Rtol * StepController.FirstLength, 1 / start.Length);
        Value[] floors = [.. start.State.Select(_ => usual)];
        foreach (int i in _compiled.Feedback.Compartments.Select(_equations.StateOf).Order())
        {
            Value size = StepController.Size(start.State[i], end.State[i]);
            floors[i] = _code.Constant(Extinct).PlusProduct(share, size).With(Op.QuickMin, usual);
        }

        // What slides along 0 is rounding noise, which no step is short enough to follow.
        foreach (Surface surface in _equations.Surfaces.All.Where(surface => surface.Jumping.Count > 0))
        {
            foreach (int i in _equations.StatesIn(surface))
            {
                floors[i] = _code.LoadFixed(surface.IsSliding).Select(usual, floors[i]);
            }
        }

        return floors;
    }

    private void WatchTroughs(Value accepted, Value[] startState, Value[] endState)
    {
        foreach ((int chain, Symbol[] members) in _compiled.Feedback.Chains.Index())
        {
            int[] states = [.. members.Select(_equations.StateOf)];
            Value before = Sum(states.Select(i => startState[i]));
            Value after = Sum(states.Select(i => endState[i]));
            Value lowest = _code.Load(_slots.Lowest[chain]);

            // A test can stop a flow just past 0, and what lies still below it has not grown.
            Value least = _code.Constant(_equations.Surfaces.All.Count > 0 ? _solver.Atol : 1e10 * Extinct);
            Value depth = _equations.Surfaces.All.Count > 0 ? lowest.Apply(Op.Abs) : lowest;
            Value hasGrownBack = after > least.PlusProduct(ReboundFactor, depth);
            Value isTrough = accepted & hasGrownBack;
            int trough = _slots.Trough[chain];
            StoreIf(isTrough, trough, _code.Load(trough).With(Op.QuickMin, lowest));
            StoreIf(accepted & after < before, _slots.Lowest[chain], lowest.With(Op.QuickMin, after));
        }
    }

    private static Value Sum(IEnumerable<Value> values) => values.Aggregate((sum, next) => sum + next);

    private void WatchSurfaces(Value accepted, StepStart start, StepEnd end)
    {
        if (_equations.Surfaces.All.Count == 0)
        {
            return;
        }

        Value[] halfway = new Value[start.State.Length];
        for (int i = 0; i < halfway.Length; i++)
        {
            Value[] dense = end.DenseCoefficients(i);
            Value bulge = dense[0].PlusProduct(0.5, dense[1]).PlusProduct(0.25, dense[2]);
            Value mean = 0.5 * (start.State[i] + end.State[i]);
            halfway[i] = mean.PlusProduct(0.25, bulge);
        }

        Lowering first = _equations.At(start.Time, start.State);
        Lowering middle = _equations.At(start.TimeAt(0.5), halfway);
        Lowering last = _equations.At(start.EndTime, end.State);
        Value mayCross = _code.Constant(0);
        foreach (Surface surface in _equations.Surfaces.All)
        {
            mayCross |= SurfaceCode.MayCross(surface.Margin(first), surface.Margin(middle), surface.Margin(last));
        }

        _code.Store(_slots.MayHaveCrossed, accepted & mayCross);
    }

    private void StoreCurves(StepStart start, StepEnd end, int[] interpolated, Value rowsPassed)
    {
        _code.Store(_slots.StepStart, start.Time);
        _code.Store(_slots.StepScale, 1 / start.Length);
        _code.Store(_slots.RowsPassed, rowsPassed);
        foreach ((int curve, int i) in interpolated.Index())
        {
            Value change = end.State[i] - start.State[i];
            Value[] parts = [start.State[i], change, .. end.DenseCoefficients(i)];
            foreach ((int part, Value value) in parts.Index())
            {
                _code.Store(_slots.Curves[(SolverSlots.PerCurve * curve) + part], value);
            }
        }
    }

    private void StoreIf(Value mask, int slot, Value value) => _code.Store(slot, mask.Select(value, _code.Load(slot)));
}
