using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains.Results;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Storage;

namespace ZikaCluster.Grains.Scenarios;

/// <summary>Takes one arm from whatever the store holds to its stored result.</summary>
internal sealed class ArmRun(ArmRequest request, Arm arm, IComputationStore store, IWorkers workers, TimeProvider clock)
    : IComputationRun
{
    // A checkpoint waits for many times what the last one cost, so that saving stays a small share of the work.
    private const int WorkPerSave = 40;
    private static readonly TimeSpan LeastSaveGap = TimeSpan.FromSeconds(1);

    private readonly PiecePlan _plan = PiecePlan.Of(arm);
    private readonly List<Chunk> _unsavedMembers = [];
    private Task _saving = Task.CompletedTask;
    private DateTimeOffset _nextSave;

    public ArmProgress Progress { get; private set; } = new(0, 0, 0, IsFinished: false);

    public async Task Run(CancellationToken cancellation)
    {
        if (await store.FindFailed(request.Computation) is { } failed)
        {
            Telemetry.CacheHits.Add(1);
            Progress = new ArmProgress(arm.Members, (int)failed, arm.Members, IsFinished: true);
            return;
        }

        var merged = MergedPieces.Restore(arm, await store.ReadCheckpoint(request.Computation));
        Progress = new ArmProgress(merged.Tally.Members, merged.Tally.Failed, merged.Tally.Members, IsFinished: false);
        try
        {
            await Compute(merged, cancellation);
        }
        catch (OperationCanceledException)
        {
            await _saving.Ended();
            await (Progress.Done > Progress.Resumed ? Save(merged) : Task.CompletedTask);
            throw;
        }

        await _saving.Ended();
        byte[] result = StoredJson.WriteBytes(new StoredArm(merged.Tally.Finish(), merged.Silos.Members));
        await store.Finish(request.Computation, result, merged.Tally.Failed, _unsavedMembers);
        Progress = Progress with { IsFinished = true };
    }

    private async Task Compute(MergedPieces merged, CancellationToken cancellation)
    {
        _nextSave = clock.GetUtcNow() + LeastSaveGap;
        using var pieces = new PieceDispatcher(
            (worker, piece, stop) => worker.Run(request, piece, stop),
            merged.Count,
            _plan.Count,
            workers,
            clock
        );
        while (merged.Count < _plan.Count)
        {
            PieceReply reply = await pieces.Next(cancellation);
            if (reply.Members.Length > 0)
            {
                _unsavedMembers.Add(new Chunk(_plan.FirstOf(merged.Count), reply.Members));
            }

            merged.Add(reply);
            Progress = Progress with { Done = merged.Tally.Members, Failed = merged.Tally.Failed };
            if (_saving.IsCompleted && clock.GetUtcNow() >= _nextSave && merged.Count < _plan.Count)
            {
                await _saving;
                _saving = Save(merged);
            }
        }
    }

    private async Task Save(MergedPieces merged)
    {
        DateTimeOffset start = clock.GetUtcNow();
        Chunk[] members = [.. _unsavedMembers];
        try
        {
            await store.SaveCheckpoint(request.Computation, merged.ToCheckpoint(), members);
            _unsavedMembers.RemoveRange(0, members.Length);
            _nextSave = start + TimeSpan.FromTicks(Math.Max(LeastSaveGap.Ticks, WorkPerSave * (clock.GetUtcNow() - start).Ticks));
        }
        catch (StoreException error) when (error.IsTransient)
        {
            // The work goes on in memory, and the next checkpoint carries these members too.
            _nextSave = clock.GetUtcNow() + LeastSaveGap;
        }
    }
}
