using ZikaCluster.Engine.Outputs;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>All that integrating an arm's members needs and that threads can share.</summary>
internal sealed class CompiledSolver
{
    private readonly Lazy<Stepper?> _stiffStepper;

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
        Feedback = new Feedback(arm.Model);
        Guards = new StepGuards(arm, equations);
        ClosedTotals = new ClosedTotals(arm);
        Slots = new SolverSlots(counter, equations, interpolated.Length, Feedback.Chains.Length);
        SharedSlots = counter.Count;
        SavedSlots = [.. Enumerable.Range(0, SharedSlots).Where(MustBeSaved)];
        Stepper = Compile(
            arm.Solver.Method switch
            {
                SolverMethod.Rk4 => ExplicitMethod.Rk4,
                SolverMethod.Stiff => new Rosenbrock(),
                SolverMethod.Auto or SolverMethod.DormandPrince => ExplicitMethod.DormandPrince,
                _ => throw new NotSupportedException($"No step method is given for {arm.Solver.Method}."),
            }
        );
        _stiffStepper = new Lazy<Stepper?>(() =>
        {
            try
            {
                return Compile(new Rosenbrock());
            }
            catch (CodeTooLargeException)
            {
                return null;
            }
        });

        Stepper Compile(IStepMethod method) => new(this, method, counter);
    }

    public Arm Arm { get; }

    public Equations Equations { get; }

    /// <summary>The states that rows need.</summary>
    public int[] InterpolatedStates { get; }

    public EventCode Events { get; }

    /// <summary>How many slots every step method has. Those after them are worked out afresh at each breakpoint.</summary>
    public int SharedSlots { get; }

    /// <summary>The slots that a stopped member needs to go on.</summary>
    public int[] SavedSlots { get; }

    /// <summary>Null if no rate jumps or bends with the state.</summary>
    public SurfaceCode? SurfaceCode { get; }

    public Feedback Feedback { get; }

    public StepGuards Guards { get; }

    public ClosedTotals ClosedTotals { get; }

    public VectorWidth Width { get; }

    public RowLayout Layout { get; }

    public SolverSlots Slots { get; }

    public Stepper Stepper { get; }

    /// <summary>
    /// What <c>auto</c> turns to. It is compiled when a member first needs it, and is null if the model is too large.
    /// </summary>
    public Stepper? StiffStepper => _stiffStepper.Value;

    private bool MustBeSaved(int slot)
    {
        if (slot < Arm.Model.Symbols.Count)
        {
            return Arm.Model.Symbols[slot].Kind is SymbolKind.Time or SymbolKind.Compartment or SymbolKind.Switch;
        }

        // Slopes and curves come with the next step.
        bool isSlope = slot >= Slots.Slope[0] && slot <= Slots.Slope[^1];
        return !isSlope && slot < Slots.StepStart;
    }
}
