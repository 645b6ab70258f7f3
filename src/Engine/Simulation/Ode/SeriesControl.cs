using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// The Taylor method's steps, after Jorba and Zou (2005). The last two terms say how long a step may be before it is taken, so
/// few are tried twice. A member whose step fails is left to Dormand–Prince, which can say why.
/// </summary>
internal sealed class SeriesControl : IStepControl
{
    private const double RetryShare = 0.5;

    // A wave needs no bound to be followed, but ranges are checked only where steps end.
    private const double WaveBound = 3;

    // A series sees a pulse only from the step's start, where stages would sample the whole step.
    private const double PulseBound = 0.25;

    // Under this tolerance the last terms are too small for floats, and the member starts again in double precision.
    private const double LeastSingleTolerance = 1e-21;

    private readonly Model _model;
    private readonly HashSet<int> _feeding;
    private readonly StepEquations _equations;
    private readonly SolverSlots _slots;
    private readonly SolverSettings _settings;
    private readonly int _order;
    private readonly double _longest;
    private Value _wanted;
    private Value _isTooLong;

    public SeriesControl(CompiledSolver solver, StepEquations equations, int order, bool isSingle, bool mayPulse)
    {
        _model = solver.Arm.Model;
        _feeding = solver.FeedingVariables(equations);
        _equations = equations;
        _slots = solver.Slots;
        _settings = solver.Arm.Solver;
        _order = order;
        Curve = CurveForm.OfSeries(order, isSingle);
        double bound = (mayPulse ? PulseBound : WaveBound) * StepLengths.BoundForPulses(solver.Arm);
        _longest = _settings.MaxStep ?? (mayPulse || solver.VariesInTime ? bound : double.MaxValue);
    }

    public CurveForm Curve { get; }

    /// <summary>The lane's length is that of its last step. Terms can vanish, so each step is at most ten times that.</summary>
    public double FirstLength => StepLengths.First / StepLengths.GreatestFactor;

    /// <summary>The order at which work for a tolerance is least.</summary>
    public static int OrderFor(double rtol)
    {
        double best = Math.Ceiling(1 - (Math.Log(rtol) / 2));
        return Math.Clamp((int)best, 6, 14);
    }

    /// <summary>
    /// A value that is too small for a float would pass for zero, so its lane is given no length to go on with.
    /// </summary>
    public CodeBuilder WriteStart()
    {
        var code = new CodeBuilder();
        if (Curve.IsSingle)
        {
            Value isTiny = code.Constant(0);
            foreach (Value value in _equations.LoadState(code).Where((_, i) => _feeding.Contains(i)))
            {
                Value size = value.Apply(Op.Abs);
                isTiny |= size <= LeastSingleTolerance & !(size <= 0);
            }

            code.StoreIf(isTiny, _slots.Length, code.Constant(0));
        }

        return code;
    }

    public Trial Try(CodeBuilder code)
    {
        Value time = code.Load(Model.TimeSlot);
        Value stop = code.Load(_slots.Stop);
        Value[] state = _equations.LoadState(code);
        Value[] working = Array.ConvertAll(state, AsWorking);
        var series = new TaylorSeries(time, working, _equations.Derivatives(time, working));
        Value[][] terms = series.Expand(_order, dayAhead: 0.5 * (time + stop));

        Value[] perTolerance = [.. working.Take(_equations.Controlled).Select(PerTolerance)];
        Value byLastButOne = Reach(terms, Math.Max(1, _order - 1), perTolerance);
        Value reach = byLastButOne.With(Op.QuickMin, Reach(terms, _order, perTolerance));
        Value grown = StepLengths.GreatestFactor * code.Load(_slots.Length);
        _wanted = grown.With(Op.QuickMin, _longest).With(Op.QuickMin, reach);
        (StepStart start, Value isLast) = StepLengths.FitBefore(stop, time, state, _wanted, StepLengths.Stretch);
        IEnumerable<Value[]> curves = state.Select((_, i) => CurveOf(i));
        Value[] end = [.. curves.Select(curve => Curve.At(curve, start.Length, perLength: default))];
        Value isAccurate = Value.Sum(end).IsFinite();
        isAccurate &= Curve.IsSingle ? AsDouble(Value.Greatest(perTolerance)) <= 1 / LeastSingleTolerance : code.True;
        _isTooLong = series.MaySteepen ? isAccurate & !MeetsSlope(start, terms, end, perTolerance) : code.Constant(0);
        return new Trial(start, end, isLast, isAccurate & !_isTooLong, CurveOf);

        // The state stays a double, so rounding is a share of each step's change and not of a total's size.
        Value[] CurveOf(int i) => [state[i], .. terms[i][1..].Select(AsWorking)];
    }

    public Value Conclude(Trial trial, Value accepted, Value outOfRange)
    {
        CodeBuilder code = accepted.Code;
        Value goesOn = accepted | (code.Load(_slots.Running) & _isTooLong);
        Value length = _isTooLong.Select(RetryShare / StepLengths.GreatestFactor * trial.Start.Length, _wanted);
        code.StoreIf(goesOn, _slots.Length, length);
        return goesOn & StepLengths.IsLongEnough(length, trial.Start.Time, _model);
    }

    /// <summary>
    /// A mask: set if the series ends with the slope that the equations give there, as far as the tolerance needs.
    /// </summary>
    private Value MeetsSlope(StepStart start, Value[][] terms, Value[] end, Value[] perTolerance)
    {
        Value[] slope = _equations.Derivatives(start.EndTime, end);
        Value[] misses = new Value[perTolerance.Length];
        for (int i = 0; i < perTolerance.Length; i++)
        {
            Value ofSeries = _order * terms[i][_order];
            for (int k = _order - 1; k > 0; k--)
            {
                ofSeries = (k * terms[i][k]).PlusProduct(start.Length, ofSeries);
            }

            misses[i] = (slope[i] - ofSeries).Apply(Op.Abs) * perTolerance[i];
        }

        // The miss grows as the power of the order, so this is its integral over the step.
        Value miss = _equations.Loops is null ? Value.Sum(misses) : Value.Greatest(misses);
        return miss * start.Length <= _order + 1;
    }

    /// <summary>The length at which term k of some state reaches its tolerance. The step's error is well under that.</summary>
    private Value Reach(Value[][] terms, int k, Value[] perTolerance)
    {
        IEnumerable<Value> sizes = perTolerance.Select((_, i) => terms[i][k].Apply(Op.Abs));
        Value[] shares = [.. sizes.Zip(perTolerance, (size, weight) => size * weight)];
        return StepLengths.InverseRoot(AsDouble(Value.Greatest(shares)), degree: k, scale: 1, places: 8);
    }

    private Value PerTolerance(Value value, int state)
    {
        CodeBuilder code = value.Code;
        Value size = value.Apply(Op.Abs);
        Value floor = code.Constant(_settings.Atol);
        if (_feeding.Contains(state))
        {
            // It is followed however small it gets, once it has left zero.
            Value sunk = code.Constant(StepLengths.Extinct).PlusProduct(_settings.Rtol, size);
            floor = (size <= 0).Select(floor, sunk.With(Op.QuickMin, floor));
        }

        // Doubles divide slowly. Their bits give the reciprocal to an eighth, which the root makes less than 2 %.
        Value tolerance = floor.PlusProduct(_settings.Rtol, size);
        return Curve.IsSingle ? 1 / tolerance : StepLengths.InverseRoot(tolerance, degree: 1, scale: 1, places: 0);
    }

    private Value AsWorking(Value value) =>
        Curve.IsSingle && value.Code[value.Id].Op != Op.ToSingle
            ? value.Apply(Op.ToSingle)
            : value;

    private Value AsDouble(Value value) => Curve.IsSingle ? value.Apply(Op.ToDouble) : value;
}
