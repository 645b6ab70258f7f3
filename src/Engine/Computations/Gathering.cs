using MemoryPack;

namespace ZikaCluster.Engine.Computations;

/// <summary>A computation of one round, whose parts are kept as they come and joined at the end.</summary>
internal sealed class Gathering<TPart>(int count, string activity, Func<List<TPart>, object> join) : IComputation
{
    private List<TPart> _parts = [];

    public WorkDone Done => new(Activity: activity);

    public long Position => _parts.Count;

    public IReadOnlyList<WorkItem> NextRound() => WorkItem.Range(_parts.Count, count);

    public void Accept(WorkResult result) => _parts.Add(MemoryPackSerializer.Deserialize<TPart>(result.Outcome.Span)!);

    public void Checkpoint(ByteWriter writer) => writer.Write<byte>(MemoryPackSerializer.Serialize(_parts));

    public void Restore(ReadOnlySpan<byte> checkpoint) => _parts = MemoryPackSerializer.Deserialize<List<TPart>>(checkpoint)!;

    public ComputationResult Finish() => new(join(_parts));
}
