namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// The slots in which a step finds its instructions and leaves its outcome. Time and state have the model's own.
/// </summary>
internal sealed class SolverSlots(SlotCounter slots, Equations equations, int chains)
{
    /// <summary>A mask: set while the lane has steps to take.</summary>
    public int Running { get; } = slots.Take();

    /// <summary>The day that the lane must stop at.</summary>
    public int Stop { get; } = slots.Take();

    /// <summary>The next row to write, while the member is stopped.</summary>
    public int NextRow { get; } = slots.Take();

    public int Length { get; } = slots.Take();

    public int Steps { get; } = slots.Take();

    /// <summary>The count of steps at which the lane pauses.</summary>
    public int Budget { get; } = slots.Take();

    /// <summary>A mask: set if the last step tried took a compartment or a parameter out of its range.</summary>
    public int OutOfRange { get; } = slots.Take();

    /// <summary>A mask: set if the lane is at a breakpoint, where its slope must be worked out afresh.</summary>
    public int AtBreakpoint { get; } = slots.Take();

    /// <summary>
    /// For each of <see cref="Feedback.Chains"/>: the least that it has fallen to, and the least from which it has grown back.
    /// </summary>
    public int[] Lowest { get; } = slots.Take(chains);

    public int[] Trough { get; } = slots.Take(chains);

    /// <summary>A mask: set if the last step may have crossed a surface.</summary>
    public int MayHaveCrossed { get; } = slots.Take();

    /// <summary>
    /// For a fixed step: one more than the index of a compartment that the last step threw off its course, or 0.
    /// </summary>
    public int Unstable { get; } = slots.Take();

    public int[] Slope { get; } = slots.Take(equations.StateSlots.Length);

    /// <summary>The most that each compartment has held, which sets how far below zero noise can take it.</summary>
    public int[] Peak { get; } = slots.Take(equations.Model.Compartments.Length);

    /// <summary>
    /// The day on which the last step began, one over its length, and how many rows lie before the lane's day now.
    /// </summary>
    public int StepStart { get; } = slots.Take();

    public int StepScale { get; } = slots.Take();

    public int RowsPassed { get; } = slots.Take();
}
