namespace ZikaCluster.Engine.Simulation;

/// <summary>One method's machine code for a model. It holds no values, so arms and threads can share it.</summary>
internal sealed class Stepper
{
    private readonly int _firstCurveSlot;

    public Stepper(CompiledSolver compiled, MethodKind kind, IStepControl control)
    {
        VectorWidth width = compiled.Width;
        Kind = kind;
        Curve = control.Curve;
        FirstLength = control.FirstLength;
        _firstCurveSlot = compiled.SharedSlots;
        int halves = Curve.IsSingle ? 2 : 1;
        Lanes = halves * width.Lanes;

        // Kernels count in vectors, of which a slot has two in single precision.
        var vectors = new SlotCounter(halves * FirstSlotOf(curve: compiled.InterpolatedStates.Length));
        (Routine prelude, Routine step) = ForFrame(new StepWriter(compiled, control).Write()).FinishHoisted(vectors.Take);
        Prelude = Kernel.Compile(prelude, width, width.Lanes);
        Start = Kernel.Compile(ForFrame(control.WriteStart()).Finish(), width, width.Lanes);
        Step = Kernel.Compile(step, width, width.Lanes);
        Rows = Kernel.CompileForRows(ForRows(DenseOutput.Write(compiled, this)).Finish(), width, Lanes);
        SlotCount = (vectors.Count + halves - 1) / halves;

        CodeBuilder ForFrame(CodeBuilder code) => Finished(code, (slot, half) => (2 * slot) + half);

        CodeBuilder ForRows(CodeBuilder code) => Finished(code, (start, half) => start + (half * width.Lanes));
    }

    /// <summary>The members of a bundle.</summary>
    public int Lanes { get; }

    public MethodKind Kind { get; }

    public CurveForm Curve { get; }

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

    /// <summary>Each state that rows need has its coefficients in adjacent slots, after those that all methods share.</summary>
    public int FirstSlotOf(int curve) => _firstCurveSlot + (curve * Curve.Coefficients);

    private CodeBuilder Finished(CodeBuilder code, Func<int, int, int> slotOfHalf) =>
        Curve.IsSingle ? SinglePrecision.Rewritten(code, slotOfHalf) : Elementary.Inlined(code);
}
