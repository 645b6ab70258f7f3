namespace ZikaCluster.Engine.Solvers;

/// <summary>
/// The slots in which a step finds its instructions and leaves its outcome. Time and state have the model's own.
/// </summary>
internal sealed class SolverSlots(SlotCounter slots, int states, int compartments, int strands)
{
    public const int PerStrand = 5;

    /// <summary>A mask: set while the lane has steps to take.</summary>
    public int Running { get; } = slots.Take();

    /// <summary>The day that the lane must stop at.</summary>
    public int Stop { get; } = slots.Take();

    public int Length { get; } = slots.Take();

    public int Steps { get; } = slots.Take();

    /// <summary>The count of steps at which the lane pauses.</summary>
    public int Budget { get; } = slots.Take();

    /// <summary>Of the last step tried.</summary>
    public int SquaredError { get; } = slots.Take();

    /// <summary>A mask: set if the last step tried took a compartment or a parameter out of its range.</summary>
    public int OutOfRange { get; } = slots.Take();

    /// <summary>A mask: set if the lane is at an edge, where its slope must be worked out afresh.</summary>
    public int AtEdge { get; } = slots.Take();

    /// <summary>
    /// The least that all infection together has fallen to, and the least of those from which it has grown back.
    /// </summary>
    public int Lowest { get; } = slots.Take();

    public int Trough { get; } = slots.Take();

    public int[] Slope { get; } = slots.Take(states);

    /// <summary>The most that each compartment has held, which sets how far below zero noise can take it.</summary>
    public int[] Peak { get; } = slots.Take(compartments);

    /// <summary>
    /// The day on which the last step began, one over its length, and how many rows lie before the lane's day now.
    /// </summary>
    public int StepStart { get; } = slots.Take();

    public int StepScale { get; } = slots.Take();

    public int RowsPassed { get; } = slots.Take();

    /// <summary>For each state that rows need, in adjacent slots: its start, its change and its bends.</summary>
    public int[] Curves { get; } = slots.Take(PerStrand * strands);
}
