using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>Chooses the method that an arm's members start with.</summary>
internal sealed class MethodChoice
{
    // Dormand–Prince takes about twice as many steps as the series, each of six stages.
    private const int StagesForOneSeries = 12;
    private const int PerCall = 30;

    // Instructions for each state, to add up a step and control it.
    private const int SeriesPerState = 20;
    private const int StagesPerState = 8;

    private readonly Equations _equations;
    private readonly TaylorSeries _series;

    private readonly int _variables;

    public MethodChoice(Equations equations, StepEquations stepped)
    {
        _equations = equations;
        _variables = stepped.Variables.Length;
        var code = new CodeBuilder();
        Value time = code.Load(Model.TimeSlot);
        Value[] state = stepped.LoadState(code);
        Value[] slope = stepped.Derivatives(time, state);
        _series = new TaylorSeries(time, state, slope);
        VariesInTime = code.Behind(slope).Contains(time.Id) || WatchedVaryInTime(equations);
    }

    /// <summary>True if a rate, or a parameter that has a range, changes between breakpoints.</summary>
    public bool VariesInTime { get; }

    public bool MayPulse => _series.MayPulse || _equations.Surfaces.MayRepeat;

    public bool HasSeries => _series.Exists && _equations.Surfaces.All.TrueForAll(surface => surface.Jumping.Count == 0);

    public MethodKind First(SolverSettings solver) =>
        solver.Method switch
        {
            SolverMethod.Stiff => MethodKind.Stiff,
            SolverMethod.Taylor when HasSeries => MethodKind.Series,
            SolverMethod.Auto when HasSeries && !MayPulse && IsSeriesFaster() => MethodKind.Series,
            _ => MethodKind.Explicit,
        };

    /// <summary>
    /// Only an arm whose statistics are approximate anyway, and that is paired with no other: its rounding would pass for an
    /// effect. Functions, time and the search along a step are written for doubles.
    /// </summary>
    public bool AllowsSingle(Arm arm)
    {
        bool isWanted = arm.Solver.Precision == Precision.Auto && arm.Solver.Rtol >= SolverSettings.Default.Rtol;
        bool isLargeAndAlone = arm.Members > Limits.StoredMembers && !arm.KeepsEveryMember;
        bool searchesSteps = arm.Model.Triggers.Length > 0 || _equations.Surfaces.All.Count > 0;
        return isWanted && isLargeAndAlone && !searchesSteps && !VariesInTime && _series.Size.Calls == 0;
    }

    private static bool WatchedVaryInTime(Equations equations)
    {
        if (!equations.Watched.Any(parameter => parameter.Uses.HasFlag(Uses.Time)))
        {
            return false;
        }

        var code = new CodeBuilder(mostInstructions: int.MaxValue);
        Value time = code.Load(Model.TimeSlot);
        Lowering values = equations.At(time, equations.LoadState(code));
        return code.Behind(equations.Watched.Select(parameter => values[parameter])).Contains(time.Id);
    }

    // A product of two series costs the square of the order, so a model of little else is better off with stages.
    private bool IsSeriesFaster()
    {
        int order = SeriesControl.OrderFor(SolverSettings.Default.Rtol);
        int perProduct = order * (order + 1) / 2;
        (int linear, int products, int calls) = _series.Size;
        int ofSeries = (order * linear) + (perProduct * (products + (3 * calls))) + (SeriesPerState * _variables);
        int ofStage = linear + products + (PerCall * calls) + (StagesPerState * _variables);
        return ofSeries < StagesForOneSeries * ofStage;
    }
}
