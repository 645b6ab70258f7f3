using ZikaCluster.Engine.Computations;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>
/// An arm's members, as one round. Its ranges have fixed bounds and merge in order; a checkpoint is the first so many.
/// </summary>
internal sealed class Ensemble(Arm arm) : IComputation
{
    private readonly MemberRanges _ranges = MemberRanges.Of(arm);
    private readonly EnsembleAccumulator _merged = new(arm);

    public WorkDone Done => new(_merged.Members, _merged.Failed);

    public long Position => _merged.Members;

    public IReadOnlyList<WorkItem> NextRound() => WorkItem.Range(_ranges.CountBefore(_merged.Members), _ranges.Count);

    public void Accept(WorkResult result) => Restore(result.Outcome.Span);

    public void Checkpoint(ByteWriter writer) => _merged.Write(writer);

    public void Restore(ReadOnlySpan<byte> checkpoint)
    {
        var reader = new ByteReader(checkpoint);
        _merged.Merge(ref reader);
    }

    public ComputationResult Finish() => new(_merged.Finish());
}
