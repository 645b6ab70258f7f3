using System.Runtime.InteropServices;
using MemoryPack;
using ZikaCluster.Engine;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Grains.Results;
using ZikaCluster.Grains.Workers;

namespace ZikaCluster.Grains.Scenarios;

/// <summary>Takes a computation of any kind from whatever the store holds to its stored result.</summary>
internal sealed class ComputationRun(
    ComputationRequest request,
    IComputation computation,
    int members,
    IComputationStore store,
    IWorkers workers,
    TimeProvider clock
)
{
    // A checkpoint waits for many times what the last one cost, so that saving stays a small share of the work.
    private const int WorkPerSave = 40;
    private static readonly TimeSpan LeastSaveGap = TimeSpan.FromSeconds(1);

    private readonly List<Chunk> _unsavedMembers = [];
    private readonly List<(string Silo, long Runs)> _uncounted = [];
    private Dictionary<string, long> _runsBySilo = [];
    private Task _saving = Task.CompletedTask;
    private DateTimeOffset _nextSave;
    private long _savedPosition;

    public int MostAhead { get; init; } = int.MaxValue;

    public bool MayCheckpoint { get; init; } = true;

    /// <summary>
    /// Where the result is worked out and written, which for many arms at once is as much work as their members.
    /// </summary>
    public Func<Func<byte[]>, Task<byte[]>> Concluding { get; init; } = work => Task.FromResult(work());

    public ComputationProgress Progress { get; private set; } = new(Activity: computation.Done.Activity);

    /// <summary>Null unless the store has the whole result.</summary>
    public static async Task<ComputationProgress?> Stored(ComputationRequest request, int members, IComputationStore store) =>
        await store.FindFailed(request.Key) is { } failed
            ? new ComputationProgress(members, (int)failed, Resumed: members, IsFinished: true, WasStored: true)
            : null;

    public async Task Run(CancellationToken cancellation)
    {
        if (await IsStored())
        {
            return;
        }

        if (await store.ReadCheckpoint(request.Key) is { } checkpoint)
        {
            Restore(checkpoint);
        }
        else if (request is { Kind: ComputationKind.Fit, Inputs: [var earlier] })
        {
            await TakeOver(earlier);
        }

        try
        {
            await Compute(cancellation);
        }
        catch (OperationCanceledException)
        {
            await _saving.Ended();
            await Save();
            throw;
        }
        catch (ServiceException)
        {
            // Another process may have finished the same computation, and dropped its inputs.
            if (await IsStored())
            {
                return;
            }

            throw;
        }

        await _saving.Ended();
        CountRuns();
        await store.Finish(request.Key, await Concluding(Conclude), Progress.Failed, _unsavedMembers);
        Progress = Progress with { IsFinished = true, Activity = "", HasSaved = true };
    }

    private byte[] Conclude()
    {
        ComputationResult result = computation.Finish();
        _unsavedMembers.AddRange(result.Blocks.Select((block, position) => new Chunk(position, block)));
        return StoredResults.Write(result.Value, _runsBySilo);
    }

    private async Task<bool> IsStored()
    {
        Progress = await Stored(request, members, store) ?? Progress;
        return Progress.IsFinished;
    }

    private async Task Compute(CancellationToken cancellation)
    {
        _nextSave = clock.GetUtcNow() + LeastSaveGap;
        while (computation.NextRound() is { Count: > 0 } round)
        {
            using var dispatcher = new WorkDispatcher(request, round, MostAhead, workers, clock);
            for (int item = 0; item < round.Count; item++)
            {
                Accept(await dispatcher.Next(cancellation));
                bool hasAllMembers = members > 0 && Progress.Done == members;
                if (_saving.IsCompleted && clock.GetUtcNow() >= _nextSave && !hasAllMembers)
                {
                    await _saving;
                    _saving = Save();
                }
            }
        }
    }

    private void Accept(WorkReply reply)
    {
        long position = computation.Position;
        computation.Accept(new WorkResult(reply.Outcome));
        Keep(reply.Members, reply.FirstMember);
        _uncounted.Add((reply.Silo, reply.Runs));

        // A checkpoint leaves out what came since the position last moved, and that work would be counted again.
        if (computation.Position != position)
        {
            CountRuns();
        }

        (int done, int failed, string activity) = computation.Done;
        Progress = Progress with { Done = done, Failed = failed, Activity = activity };
    }

    private void CountRuns()
    {
        _uncounted.ForEach(item => _runsBySilo[item.Silo] = _runsBySilo.GetValueOrDefault(item.Silo) + item.Runs);
        _uncounted.Clear();
    }

    private void Keep(double[]? scalars, int first)
    {
        if (scalars is { Length: > 0 })
        {
            _unsavedMembers.Add(new Chunk(first, MemoryMarshal.AsBytes(scalars.AsSpan()).ToArray()));
        }
    }

    private void Restore(Chunk checkpoint)
    {
        int length = MemoryPackSerializer.Deserialize(checkpoint.Data.Span, ref _runsBySilo!);
        computation.Restore(checkpoint.Data.Span[length..]);
        (int done, int failed, string activity) = computation.Done;
        Progress = new ComputationProgress(done, failed, Resumed: done, IsFinished: false, activity);
        _savedPosition = computation.Position;
    }

    private async Task TakeOver(string earlier)
    {
        if (await store.ReadBlock(earlier, ComputationResult.Handover) is { } handover)
        {
            computation.TakeOver(handover.Data.Span);
        }
    }

    private async Task Save()
    {
        if (computation.Position == _savedPosition || !MayCheckpoint)
        {
            return;
        }

        DateTimeOffset start = clock.GetUtcNow();
        var writer = new ByteWriter();
        writer.Write<byte>(MemoryPackSerializer.Serialize(_runsBySilo));
        computation.Checkpoint(writer);
        var checkpoint = new Chunk(computation.Position, writer.Written);
        Chunk[] chunks = [.. _unsavedMembers];
        try
        {
            await store.SaveCheckpoint(request.Key, checkpoint, chunks);
            _unsavedMembers.RemoveRange(0, chunks.Length);
            _savedPosition = checkpoint.Position;
            Progress = Progress with { HasSaved = true };
            TimeSpan gap = WorkPerSave * (clock.GetUtcNow() - start);
            _nextSave = start + (gap > LeastSaveGap ? gap : LeastSaveGap);
        }
        catch (StoreException error) when (error.IsTransient)
        {
            // The work goes on in memory, and the next checkpoint carries these members too.
            _nextSave = clock.GetUtcNow() + LeastSaveGap;
        }
    }
}
