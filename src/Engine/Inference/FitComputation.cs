using MemoryPack;
using ZikaCluster.Engine.Computations;

namespace ZikaCluster.Engine.Inference;

/// <summary>A fit: the sampler's rounds, then one of predictions. A checkpoint holds its last whole round.</summary>
internal sealed class FitComputation(Fit fit, Func<FitResult, FitResult> amend) : IComputation
{
    private readonly List<ParticleResult> _results = [];
    private SmcSampler _sampler = new(fit, checkpoint: []);
    private FitConclusion? _conclusion;
    private int _tasks;

    public WorkDone Done =>
        new(
            Activity: _sampler.State.RoundsPerSweep > 0
                ? $"fitting, sweep {_sampler.Draws.Count} of {SmcSampler.Sweeps}"
                : $"fitting, stage {_sampler.State.Stages}"
        );

    public long Position => _sampler.State.Round;

    public IReadOnlyList<WorkItem> NextRound()
    {
        if (_conclusion is not null)
        {
            return [];
        }

        _conclusion = _sampler.IsDone ? new FitConclusion(fit, _sampler) : null;
        ParticleTask[] tasks = _conclusion?.Tasks() ?? _sampler.NextRound();
        _tasks = tasks.Length;
        return [.. tasks.Select(ItemOf)];

        static WorkItem ItemOf(ParticleTask task, int index) => new(index, MemoryPackSerializer.Serialize(task));
    }

    public void Accept(WorkResult result)
    {
        _results.Add(MemoryPackSerializer.Deserialize<ParticleResult>(result.Outcome.Span)!);
        if (_conclusion is null && _results.Count == _tasks)
        {
            _sampler.Accept(_results);
            _results.Clear();
        }
    }

    public void Checkpoint(ByteWriter writer) => writer.Write<byte>(_sampler.ToCheckpoint());

    public void Restore(ReadOnlySpan<byte> checkpoint) => _sampler = new SmcSampler(fit, checkpoint);

    public ComputationResult Finish() => new(amend(_conclusion!.Finish(_results)), _conclusion.Posterior.ToStored());
}
