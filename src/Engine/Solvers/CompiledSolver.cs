using ZikaCluster.Engine.Compiler;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Solvers;

/// <summary>All that integrating an arm's members needs and that threads can share.</summary>
internal sealed class CompiledSolver
{
    private readonly Lazy<Stepper?> _stiffStepper;

    public CompiledSolver(
        Arm arm,
        Equations equations,
        int[] strands,
        (int Slot, int Start)[] switchColumns,
        SlotCounter counter,
        VectorWidth width
    )
    {
        (Arm, Equations, Strands, Width) = (arm, equations, strands, width);
        SwitchColumns = switchColumns;
        Triggers = arm.Model.Triggers.Length > 0 ? new TriggerCode(equations, counter) : null;
        Layout = new RowLayout(arm.Days);
        SurfaceCode = equations.Surfaces.All.Count > 0 ? new SurfaceCode(equations) : null;
        Feedback = new Feedback(arm.Model);
        Guards = new StepGuards(arm, equations);
        ClosedTotals = new ClosedTotals(arm);
        Slots = new SolverSlots(counter, equations, strands.Length, Feedback.Chains.Length);
        Stepper = Compile(
            arm.Solver.Method switch
            {
                SolverMethod.Rk4 => ExplicitMethod.Rk4,
                SolverMethod.Stiff => new Rosenbrock(),
                _ => ExplicitMethod.DormandPrince,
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
    public int[] Strands { get; }

    /// <summary>The switches that rows need, and where their columns start.</summary>
    public (int Slot, int Start)[] SwitchColumns { get; }

    /// <summary>Null if no intervention has a <c>when</c>.</summary>
    public TriggerCode? Triggers { get; }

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
}
