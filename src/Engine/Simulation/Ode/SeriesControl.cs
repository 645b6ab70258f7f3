using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// The Taylor method's steps, after Jorba and Zou (2005). The last two terms say how long a step may be before it is taken, so
/// none is tried twice. A member whose step fails is left to Dormand–Prince, which can say why.
/// </summary>
internal sealed class SeriesControl : IStepControl
{
    // A wave needs no bound to be followed, but ranges are checked only where steps end.
    private const double WaveBound = 3;

    // A series sees a pulse only from the step's start, where stages would sample the whole step.
    private const double PulseBound = 0.25;

    private readonly CompiledSolver _compiled;
    private readonly Equations _equations;
    private readonly SolverSlots _slots;
    private readonly SolverSettings _solver;
    private readonly int _order;
    private readonly double _longest;
    private Value _wanted;

    public SeriesControl(CompiledSolver compiled, int order, bool mayPulse)
    {
        _compiled = compiled;
        _equations = compiled.Equations;
        _slots = compiled.Slots;
        _solver = compiled.Arm.Solver;
        _order = order;
        double bound = (mayPulse ? PulseBound : WaveBound) * StepLengths.BoundForPulses(compiled.Arm);
        _longest = _solver.MaxStep ?? (mayPulse || compiled.VariesInTime ? bound : double.MaxValue);
    }

    public CurveForm Curve => CurveForm.OfSeries(_order);

    /// <summary>The lane's length is that of its last step. Terms can vanish, so each step is at most ten times that.</summary>
    public double FirstLength => StepLengths.First / StepLengths.GreatestFactor;

    /// <summary>The order at which work for a tolerance is least.</summary>
    public static int OrderFor(double rtol) => Math.Clamp((int)Math.Ceiling(1 - (Math.Log(rtol) / 2)), 6, 14);

    public Routine WriteStart() => new([], []);

    public Trial Try(CodeBuilder code)
    {
        Value time = code.Load(Model.TimeSlot);
        Value stop = code.Load(_slots.Stop);
        Value[] state = _equations.LoadState(code);
        var series = new TaylorSeries(time, state, _equations.Derivatives(time, state));
        Value[][] terms = series.Expand(_order, dayAhead: 0.5 * (time + stop));

        Value most = (StepLengths.GreatestFactor * code.Load(_slots.Length)).With(Op.QuickMin, _longest);
        _wanted = most.With(Op.QuickMin, Reach(terms, Math.Max(1, _order - 1))).With(Op.QuickMin, Reach(terms, _order));
        (StepStart start, Value isLast) = StepLengths.FitBefore(stop, time, state, _wanted, StepLengths.Stretch);
        Value[] end = Array.ConvertAll(terms, ofState => Curve.At(ofState, start.Length, perLength: default));
        return new Trial(start, end, isLast, IsAccurate: Value.Sum(end).IsFinite(), i => terms[i]);
    }

    public Value Conclude(Trial trial, Value accepted, Value outOfRange)
    {
        accepted.Code.StoreIf(accepted, _slots.Length, _wanted);
        return accepted & StepLengths.IsLongEnough(_wanted, trial.Start.Time, _equations.Model);
    }

    /// <summary>The length at which term k of some state reaches its tolerance. The step's error is well under that.</summary>
    private Value Reach(Value[][] terms, int k)
    {
        Value[] shares = new Value[_equations.Controlled];
        for (int i = 0; i < shares.Length; i++)
        {
            // Good to an eighth, which the root makes less than 2 %.
            Value perTolerance = StepLengths.InverseRoot(Tolerance(i, terms[i][0]), degree: 1, scale: 1, places: 0);
            shares[i] = terms[i][k].Apply(Op.Abs) * perTolerance;
        }

        return StepLengths.InverseRoot(Value.Greatest(shares), degree: k, scale: 1, places: 8);
    }

    // What feeds on itself is followed however small it gets, once it has left zero.
    private Value Tolerance(int state, Value value)
    {
        CodeBuilder code = value.Code;
        Value size = value.Apply(Op.Abs);
        Value floor = code.Constant(_solver.Atol);
        Symbol[] compartments = _equations.Model.Compartments;
        if (state < compartments.Length && _compiled.Feedback.Compartments.Contains(compartments[state]))
        {
            Value sunk = code.Constant(StepLengths.Extinct).PlusProduct(_solver.Rtol, size);
            floor = (size <= 0).Select(floor, sunk.With(Op.QuickMin, floor));
        }

        return floor.PlusProduct(_solver.Rtol, size);
    }
}
