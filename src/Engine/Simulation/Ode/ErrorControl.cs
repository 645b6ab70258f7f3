using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// For a method with stages: judges a step by its error, and chooses the next one's length from that (Hairer, Nørsett and
/// Wanner 1993, II.4). A method with no estimate keeps its fixed length.
/// </summary>
internal sealed class ErrorControl : IStepControl
{
    private const double Safety = 0.92;
    private const double LeastFactor = 0.2;
    private const double SunkFloor = 4;

    // A step that leaves a range is tried again at this share of its length, which finds the day to this accuracy.
    private const double RetryShare = 0.25;
    private const double RangeResolution = 1e-6;

    // A fixed step is stretched only past rounding.
    private const double FixedStretch = 1 + 1e-6;

    private readonly CompiledSolver _solver;
    private readonly IStepMethod _method;
    private readonly StepEquations _equations;
    private readonly SolverSlots _slots;
    private readonly SolverSettings _settings;
    private readonly double _longest;
    private StepEnd _end = null!;
    private Value _squaredError;

    public ErrorControl(CompiledSolver solver, StepEquations equations, IStepMethod method)
    {
        _solver = solver;
        _method = method;
        _equations = equations;
        _slots = solver.Slots;
        _settings = solver.Arm.Solver;
        bool mayPulse = solver.VariesInTime || solver.Equations.Surfaces.MayRepeat;
        _longest = _settings.Step ?? _settings.MaxStep ?? (mayPulse ? StepLengths.BoundForPulses(solver.Arm) : double.MaxValue);
    }

    public CurveForm Curve => CurveForm.OfStages;

    public double FirstLength => _settings.Step ?? Math.Min(StepLengths.First, _longest);

    public CodeBuilder WriteStart()
    {
        var code = new CodeBuilder();
        Value[] slope = _equations.Derivatives(code.Load(Model.TimeSlot), _equations.LoadState(code));
        StoreSlope(code.Load(_slots.AtBreakpoint), slope);
        return code;
    }

    public Trial Try(CodeBuilder code)
    {
        Value time = code.Load(Model.TimeSlot);
        Value wanted = code.Load(_slots.Length);
        double stretch = _settings.Step is null ? StepLengths.Stretch : FixedStretch;
        (StepStart start, Value isLast) =
            StepLengths.FitBefore(code.Load(_slots.Stop), time, _equations.LoadState(code), wanted, stretch);
        start = start with { Slope = _equations.Load(code, _slots.Slope) };
        _end = _method.Write(_equations, start);
        _squaredError = SquaredError(start);
        return new Trial(start, _end.State, isLast, IsAccurate(start), CurveOf);

        Value[] CurveOf(int i)
        {
            Value change = _end.State[i] - start.State[i];
            return [start.State[i], change, .. _end.DenseCoefficients(i)];
        }
    }

    public Value Conclude(Trial trial, Value accepted, Value outOfRange)
    {
        CodeBuilder code = accepted.Code;
        StoreSlope(accepted, _end.Slope);
        if (_end.Error is null)
        {
            return accepted;
        }

        Value proposed = outOfRange.Select(code.Constant(RetryShare), Factor()) * trial.Start.Length;

        // A step that was cut short to end on the stop is no reason to shorten the next.
        Value atLeastAsLong = proposed.With(Op.QuickMax, code.Load(_slots.Length));
        Value next = (accepted & trial.IsLast).Select(atLeastAsLong, proposed);
        next = next.With(Op.QuickMin, _longest);
        code.StoreIf(code.Load(_slots.Running), _slots.Length, next);
        Value hasFoundExit = outOfRange & trial.Start.Length <= RangeResolution;
        return StepLengths.IsLongEnough(next, trial.Start.Time, _solver.Arm.Model) & !hasFoundExit;
    }

    private void StoreSlope(Value mask, Value[] slope)
    {
        foreach ((CellRange variable, Value value) in _equations.Variables.Zip(slope))
        {
            variable.StoreIf(mask, _slots.Slope, value);
        }
    }

    // NaN gives the least factor.
    private Value Factor()
    {
        Value factor = StepLengths.InverseRoot(_squaredError, degree: 2 * _method.ErrorOrder, Safety, places: 6);
        return factor.With(Op.QuickMax, LeastFactor).With(Op.QuickMin, StepLengths.GreatestFactor);
    }

    private Value IsAccurate(StepStart start)
    {
        Value isWithinTolerance = _squaredError <= 1;
        if (_end.Error is not null)
        {
            return isWithinTolerance;
        }

        CodeBuilder code = start.Time.Code;
        Value unstable = _solver.Guards.Unstable(_equations, start, _end);
        code.StoreIf(code.Load(_slots.Running), _slots.Unstable, unstable);
        return isWithinTolerance & unstable <= 0;
    }

    /// <summary>
    /// The mean square of the errors, each in units of its tolerance: its floor, plus rtol of its size. A fixed step has no
    /// estimate, so its error is 0, or NaN if it has left anything that is not finite.
    /// </summary>
    private Value SquaredError(StepStart start)
    {
        if (_end.Error is null)
        {
            return 0 * Value.Sum(_end.State.Concat(_end.Slope));
        }

        Value[] floors = ErrorFloors(start);
        Value[] shares = new Value[_equations.Controlled];
        for (int i = 0; i < shares.Length; i++)
        {
            shares[i] = _end.Error[i] / floors[i].PlusProduct(_settings.Rtol, Size(start, i));
        }

        if (_equations.Loops is not null)
        {
            // A mean over thousands of cells would hide one town's error. The sum passes on any NaN.
            Value[] squares = Array.ConvertAll(shares, share => share * share);
            return Value.Greatest(squares) + (0 * Value.Sum(squares));
        }

        // Two sums halve the chain that the next step must wait for.
        Value[] sums = [start.Time.Code.Constant(0), start.Time.Code.Constant(0)];
        for (int i = 0; i < shares.Length; i++)
        {
            sums[i % 2] = sums[i % 2].PlusProduct(shares[i], shares[i]);
        }

        return (1.0 / _equations.Controlled) * (sums[0] + sums[1]);
    }

    private Value Size(StepStart start, int state)
    {
        Value atEnd = _end.State[state].Apply(Op.Abs);
        return start.State[state].With(Op.QuickMax, atEnd);
    }

    /// <summary>
    /// What feeds on itself can grow back from any level, so noise at <c>atol</c> would pass for a second wave. The floor of
    /// such a compartment sinks with its size. It rises as steps shorten, or nothing could start from zero.
    /// </summary>
    private Value[] ErrorFloors(StepStart start)
    {
        CodeBuilder code = start.Time.Code;
        Value usual = code.Constant(_settings.Atol);
        Value share = code.Constant(SunkFloor * _settings.Rtol).PlusProduct(_settings.Rtol * StepLengths.First, 1 / start.Length);
        Value[] floors = [.. start.State.Select(_ => usual)];
        foreach (int i in _solver.FeedingVariables(_equations).Order())
        {
            Value floor = code.Constant(StepLengths.Extinct).PlusProduct(share, Size(start, i));
            floors[i] = floor.With(Op.QuickMin, usual);
        }

        // What slides along 0 is rounding noise, which no step is short enough to follow.
        foreach (Surface surface in _solver.Equations.Surfaces.All.Where(surface => surface.Jumping.Count > 0))
        {
            foreach (int i in _solver.Equations.StatesIn(surface).Select(_equations.VariableOf).Distinct())
            {
                floors[i] = code.LoadFixed(surface.IsSliding).Select(usual, floors[i]);
            }
        }

        return floors;
    }
}
