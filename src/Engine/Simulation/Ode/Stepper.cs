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
        var counter = new SlotCounter(FirstSlotOf(curve: compiled.InterpolatedStates.Length));
        CodeBuilder code = new StepWriter(compiled, control).Write();
        (Routine prelude, Routine step) = Elementary.Inlined(code).FinishHoisted(counter.Take);
        Prelude = Kernel.Compile(prelude, width, width.Lanes);
        Start = Kernel.Compile(control.WriteStart(), width, width.Lanes);
        Step = Kernel.Compile(step, width, width.Lanes);
        Rows = Kernel.CompileForRows(DenseOutput.Write(compiled, this), width);
        SlotCount = counter.Count;
    }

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
}
