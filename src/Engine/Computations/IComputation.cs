namespace ZikaCluster.Engine.Computations;

/// <summary>One item of a round. It may run anywhere, and more than once.</summary>
internal readonly record struct WorkItem(int Index, ReadOnlyMemory<byte> Task = default)
{
    /// <summary>Items whose indices say all that a worker needs.</summary>
    public static WorkItem[] Range(int first, int end)
    {
        var items = new WorkItem[end - first];
        for (int index = first; index < end; index++)
        {
            items[index - first] = new WorkItem(index);
        }

        return items;
    }
}

/// <summary>What came of an item: its outcome, how many times it ran the model, and any members that are to be stored.</summary>
internal sealed record WorkResult(ReadOnlyMemory<byte> Outcome, long Runs = 0, double[]? Members = null, int FirstMember = 0);

/// <summary>Members so far, of those that results count. A computation with none says what it is doing instead.</summary>
internal readonly record struct WorkDone(int Members = 0, int Failed = 0, string Activity = "");

/// <summary>
/// A finished computation. A fit has no members of its own, and stores blocks in their place: its draws, and for a filter
/// what a later one can go on from.
/// </summary>
internal sealed record ComputationResult(object Value, params ReadOnlyMemory<byte>[] Blocks)
{
    public const int Draws = 0;
    public const int Handover = 1;
}

/// <summary>
/// Work that a cluster can share: rounds of items, whose results are taken in order. It does no I/O. Since it depends on its
/// results alone, threads, silos and restarts change no bit.
/// </summary>
internal interface IComputation
{
    WorkDone Done { get; }

    /// <summary>Grows as the work goes on, so that a store can keep the furthest checkpoint.</summary>
    long Position { get; }

    /// <summary>Empty when the work is done. After a restore, it is what was left.</summary>
    IReadOnlyList<WorkItem> NextRound();

    /// <summary>Takes each of the round's results once, in order.</summary>
    void Accept(WorkResult result);

    void Checkpoint(ByteWriter writer);

    void Restore(ReadOnlySpan<byte> checkpoint);

    /// <summary>Takes up an earlier computation's work, but only if the result will be the same to the byte.</summary>
    void TakeOver(ReadOnlySpan<byte> handover)
    {
    }

    ComputationResult Finish();
}

/// <summary>The finished computations that an item reads, by their place among its inputs.</summary>
internal interface IInputs
{
    /// <summary>The scalars of some stored members, who have so many each.</summary>
    double[] Members(int input, int first, int count, int scalars);

    /// <summary>Null if that computation did not finish.</summary>
    T? Result<T>(int input)
        where T : class;
}
