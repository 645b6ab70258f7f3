using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Outputs;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Simulation;

/// <summary>An arm, ready to run on any number of threads. The constructor lists the compiler's passes in order.</summary>
internal sealed class CompiledArm
{
    private volatile object? _isSingle;

    public CompiledArm(Arm arm, VectorWidth? width = null, Posterior? posterior = null, bool? hasLoops = null)
    {
        Width = width ??= VectorWidth.Widest;
        Arm = arm;
        Reductions = [.. arm.Model.Symbols.Where(symbol => symbol.IsReduction)];
        Expr[] rowValues =
        [
            .. arm.Outputs.Select(output => new Variable(output.Slot)),
            .. Reductions.Select(symbol => symbol.Definition),
        ];
        var slots = new SlotCounter(arm.Model.Symbols.Count);
        Equations equations = Equations = new Equations(arm.Model, rowValues, slots, hasLoops, arm.Stochastic);
        Rows = new RowProgram(equations, rowValues, new RowLayout(arm.Days), width);
        Simulator = arm.Stochastic is null
            ? new CompiledSolver(arm, equations, Rows.InterpolatedStates, Rows.SwitchColumns, slots, width)
            : new CompiledChance(arm, equations, Rows, slots, width);
        Sampler = new Sampler(arm, posterior);
        ModelDerivatives = arm.Model.NeedsR0 ? new ModelDerivatives(arm.Model) : null;
    }

    public Arm Arm { get; }

    /// <summary>Their columns follow the outputs' in <see cref="RowProgram.Starts"/>.</summary>
    public Symbol[] Reductions { get; }

    public Equations Equations { get; }

    public RowProgram Rows { get; }

    public VectorWidth Width { get; }

    public ICompiledSimulator Simulator { get; }

    /// <summary>The method that members start with, but for single precision. Chance takes no notice of it.</summary>
    public MethodKind UsualMethod => (Simulator as CompiledSolver)?.FirstMethod ?? MethodKind.Explicit;

    public Sampler Sampler { get; }

    /// <summary>The method that members start with. Any thread or silo that works it out finds the same.</summary>
    public MethodKind FirstMethod(CancellationToken cancellation)
    {
        if (Simulator is not CompiledSolver { MayBeSingle: true })
        {
            return UsualMethod;
        }

        // It is no Lazy, since a pilot gives way to other jobs and may be cancelled.
        _isSingle ??= PrecisionPilot.Passes(this, cancellation);
        return (bool)_isSingle ? MethodKind.SingleSeries : UsualMethod;
    }

    /// <summary>Null unless a measure uses <c>r0</c>.</summary>
    public ModelDerivatives? ModelDerivatives { get; }
}
