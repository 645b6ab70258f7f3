using ZikaCluster.Engine.Outputs;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>All that integrating an arm's members needs and that threads can share.</summary>
internal sealed class CompiledSolver : ICompiledSimulator
{
    private static readonly Recent<Shape, Stepper> SeriesSteppers =
        new(64, (shape, _) => Kernel.BytesOf(shape.Outline) * shape.Order);

    private readonly MethodChoice _choice;

    // Each is compiled when a member first needs it.
    private readonly Lazy<Stepper>[] _steppers;

    public CompiledSolver(
        Arm arm,
        Equations equations,
        int[] interpolated,
        (int Slot, int Start)[] switchColumns,
        SlotCounter counter,
        VectorWidth width
    )
    {
        Arm = arm;
        Equations = equations;
        InterpolatedStates = interpolated;
        Width = width;
        Layout = new RowLayout(arm.Days);
        Events = new EventCode(arm, equations, switchColumns, counter);
        SurfaceCode = equations.Surfaces.All.Count > 0 ? new SurfaceCode(equations) : null;
        Feedback = Feedback.Of(arm.Model);
        Guards = new StepGuards(arm, equations);
        ClosedTotals = new ClosedTotals(arm);
        Slots = new SolverSlots(counter, equations, Feedback.Chains.Length);
        SharedSlots = counter.Count;
        SavedSlots = [.. Enumerable.Range(0, SharedSlots).Where(MustBeSaved)];
        StepEquations first = NewEquations(equations.HasLoops);
        _choice = new MethodChoice(equations, first);
        FirstMethod = _choice.First(arm.Solver);
        MethodKind[] kinds = Enum.GetValues<MethodKind>();
        _steppers = [.. kinds.Select(kind => new Lazy<Stepper>(() => Compile(kind, EquationsFor(kind))))];
        StepperOf(FirstMethod);

        // The stiff method factors a matrix, which takes code for each cell.
        StepEquations EquationsFor(MethodKind kind)
        {
            bool hasLoops = equations.HasLoops && kind != MethodKind.Stiff;
            return hasLoops && kind == FirstMethod ? first : NewEquations(hasLoops);
        }
    }

    public Arm Arm { get; }

    public Equations Equations { get; }

    /// <summary>The states that rows need.</summary>
    public int[] InterpolatedStates { get; }

    public EventCode Events { get; }

    /// <summary>How many slots every step method has. Those after them are worked out afresh at each breakpoint.</summary>
    public int SharedSlots { get; }

    public int[] SavedSlots { get; }

    /// <summary>Null if no rate jumps or bends with the state.</summary>
    public SurfaceCode? SurfaceCode { get; }

    /// <summary>True if a member may be taken back to a point within its last step.</summary>
    public bool MayRewind => Events.Triggers is not null || SurfaceCode is not null;

    public Feedback Feedback { get; }

    public StepGuards Guards { get; }

    public ClosedTotals ClosedTotals { get; }

    public VectorWidth Width { get; }

    public RowLayout Layout { get; }

    public SolverSlots Slots { get; }

    public MethodKind FirstMethod { get; }

    /// <summary>True if the arm's series can be taken in single precision, which a pilot must then show to be accurate.</summary>
    public bool MayBeSingle => FirstMethod == MethodKind.Series && !Equations.HasLoops && _choice.AllowsSingle(Arm);

    public bool VariesInTime => _choice.VariesInTime;

    /// <summary>False if the model is too large for the stiff method.</summary>
    public bool CanTurnStiff
    {
        get
        {
            try
            {
                return StepperOf(MethodKind.Stiff) is not null;
            }
            catch (CodeTooLargeException)
            {
                return false;
            }
        }
    }

    public ISimulator For(Member[] members) => new Integrator(this, members);

    public Stepper StepperOf(MethodKind kind) => _steppers[(int)kind].Value;

    /// <summary>The variables of which some cell feeds on itself.</summary>
    public HashSet<int> FeedingVariables(StepEquations equations) =>
        [.. Feedback.Compartments.Select(Equations.StateOf).Select(equations.VariableOf)];

    private StepEquations NewEquations(bool hasLoops) => new(Equations, hasLoops ? new LoopTables(SharedSlots) : null);

    private Stepper Compile(MethodKind kind, StepEquations equations)
    {
        if (kind.IsSeries())
        {
            return CompileSeries(kind, equations);
        }

        IStepMethod method = Arm.Solver.Method == SolverMethod.Rk4 ? ExplicitMethod.Rk4 : ExplicitMethod.DormandPrince;
        method = kind == MethodKind.Stiff ? new Rosenbrock() : method;
        return new Stepper(this, equations, kind, new ErrorControl(this, equations, method));
    }

    private Stepper CompileSeries(MethodKind kind, StepEquations equations)
    {
        int order = SeriesControl.OrderFor(Arm.Solver.Rtol);
        if (equations.Loops is not null)
        {
            return Whole();
        }

        // A step of order 1 is quick to write and holds all that shapes a longer one, so a sweep's arms can share the rest.
        SeriesControl first = ControlOf(1);
        var curves = new CurveSlots(this, equations, first.Curve);
        Routine outline = new StepWriter(this, equations, first, curves).Write().Finish();
        return SeriesSteppers.GetOrAdd(
            new Shape(outline, order, Width, Layout.Stride, string.Join(',', InterpolatedStates)), Whole
        );

        Stepper Whole() => new(this, equations, kind, ControlOf(order));

        SeriesControl ControlOf(int terms) => new(this, equations, terms, kind == MethodKind.SingleSeries, _choice.MayPulse);
    }

    private bool MustBeSaved(int slot)
    {
        if (slot < Arm.Model.Symbols.Count)
        {
            return Arm.Model.Symbols[slot].ChangesInRun;
        }

        // Slopes and the step's own figures come with the next step.
        bool isSlope = slot >= Slots.Slope[0] && slot <= Slots.Slope[^1];
        return !isSlope && slot < Slots.StepStart;
    }

    private sealed record Shape(Routine Outline, int Order, VectorWidth Width, int Stride, string Interpolated);
}
