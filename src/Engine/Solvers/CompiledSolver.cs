using ZikaCluster.Engine.Compiler;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Solvers;

/// <summary>All that integrating an arm's members needs and that threads can share.</summary>
internal sealed class CompiledSolver
{
    public CompiledSolver(Arm arm, Equations equations, int[] tracks, SlotCounter counter, VectorWidth width)
    {
        (Arm, Equations, Tracks, Width) = (arm, equations, tracks, width);
        Layout = new RowLayout(arm.Days);
        Slots = new SolverSlots(counter, equations.StateSlots.Length, arm.Model.Compartments.Length, tracks.Length);
        IStepMethod method = arm.Solver.Method == SolverMethod.Rk4 ? ExplicitMethod.Rk4 : ExplicitMethod.DormandPrince;
        Stepper = new Stepper(arm, equations, method, Slots, tracks, counter, width);
    }

    public Arm Arm { get; }

    public Equations Equations { get; }

    /// <summary>The states that rows need.</summary>
    public int[] Tracks { get; }

    public VectorWidth Width { get; }

    public RowLayout Layout { get; }

    public SolverSlots Slots { get; }

    public Stepper Stepper { get; }
}
