namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// A step that was tried. The masks are set if it ends on the lane's stop, and if it is accurate enough to keep. The curve
/// gives a state's coefficients, in the control's <see cref="CurveForm"/>.
/// </summary>
internal sealed record Trial(StepStart Start, Value[] State, Value IsLast, Value IsAccurate, Func<int, Value[]> Curve);

/// <summary>
/// Writes the code that chooses a step's length and takes it. <see cref="StepWriter"/> decides whether it is kept.
/// </summary>
internal interface IStepControl
{
    CurveForm Curve { get; }

    /// <summary>What the lane's length is at the start of a run.</summary>
    double FirstLength { get; }

    /// <summary>What must be worked out afresh at a breakpoint.</summary>
    CodeBuilder WriteStart();

    Trial Try(CodeBuilder code);

    /// <summary>Stores what the next step needs. Returns a mask: set if there can be one.</summary>
    Value Conclude(Trial trial, Value accepted, Value outOfRange);
}
