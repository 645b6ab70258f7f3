namespace ZikaCluster.Engine.Simulation;

/// <summary>One method's machine code for a model. It holds no values, so arms and threads can share it.</summary>
internal sealed class Stepper
{
    public Stepper(CompiledSolver solver, StepEquations equations, MethodKind kind, IStepControl control)
    {
        VectorWidth width = solver.Width;
        Kind = kind;
        Curve = control.Curve;
        FirstLength = control.FirstLength;
        Curves = new CurveSlots(solver, equations, Curve);
        CodeBuilder written = new StepWriter(solver, equations, control, Curves).Write();
        if (equations.Loops is { } loops)
        {
            Lanes = 1;
            Start = LoopCompiler.Compile(Elementary.Inlined(control.WriteStart()).Finish(), loops, width);
            Step = LoopCompiler.Compile(Elementary.Inlined(written).Finish(), loops, width);
            Prelude = loops.Prelude();
            Rows = DenseOutput.ByLoop(solver, this);
            SlotCount = loops.SlotCount;
            return;
        }

        int halves = Curve.IsSingle ? 2 : 1;
        Lanes = halves * width.Lanes;

        // Kernels count in vectors, of which a slot has two in single precision.
        var vectors = new SlotCounter(halves * Curves.End);
        (Routine prelude, Routine step) = ForFrame(written).FinishHoisted(vectors.Take);
        Prelude = Kernel.Compile(prelude, width, width.Lanes);
        Start = Kernel.Compile(ForFrame(control.WriteStart()).Finish(), width, width.Lanes);
        Step = Kernel.Compile(step, width, width.Lanes);
        Rows = Kernel.CompileForRows(ForRows(DenseOutput.Write(solver, this)).Finish(), width, Lanes);
        SlotCount = (vectors.Count + halves - 1) / halves;

        CodeBuilder ForFrame(CodeBuilder code) => Finished(code, (slot, half) => (2 * slot) + half);

        CodeBuilder ForRows(CodeBuilder code) => Finished(code, (start, half) => start + (half * width.Lanes));
    }

    /// <summary>The members of a bundle. With loops there is one, whose cells fill the lanes.</summary>
    public int Lanes { get; }

    public MethodKind Kind { get; }

    public CurveForm Curve { get; }

    public CurveSlots Curves { get; }

    /// <summary>Works out what stays fixed between two breakpoints.</summary>
    public Kernel Prelude { get; }

    /// <summary>Works out the slope afresh.</summary>
    public Kernel Start { get; }

    public Kernel Step { get; }

    /// <summary>Writes one member's states on some rows of its last step.</summary>
    public Kernel Rows { get; }

    public int SlotCount { get; }

    public double FirstLength { get; }

    public int ScratchLength => new[] { Prelude, Start, Step, Rows }.Max(kernel => kernel.ScratchLength);

    private CodeBuilder Finished(CodeBuilder code, Func<int, int, int> slotOfHalf) =>
        Curve.IsSingle ? SinglePrecision.Rewritten(code, slotOfHalf) : Elementary.Inlined(code);
}
