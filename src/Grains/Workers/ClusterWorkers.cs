using System.Collections.Concurrent;
using Orleans.Runtime.Placement;
using ZikaCluster.Grains.Scenarios;

namespace ZikaCluster.Grains.Workers;

/// <summary>A place where pieces can run.</summary>
internal interface IWorker
{
    int Threads { get; }

    /// <summary>The pieces that it has in hand from this silo, over all arms.</summary>
    int Load { get; }

    Task<PieceReply> Run(ArmRequest request, int piece, CancellationToken cancellation);
}

internal interface IWorkers
{
    /// <summary>Those that can take work now. It never waits, and the same worker is always the same object.</summary>
    IReadOnlyList<IWorker> List();
}

/// <summary>The workers of the cluster's active silos, as this silo sees them.</summary>
internal sealed class ClusterWorkers(
    IClusterMembershipService membership,
    IGrainFactory grains,
    ILocalSiloDetails local,
    ComputePool pool
) : IWorkers
{
    private readonly ConcurrentDictionary<SiloAddress, SiloWorker> _workers = new();

    public IReadOnlyList<IWorker> List() => Active();

    public Task<double[]> Replay(ArmRequest request, int first, int count, CancellationToken cancellation) =>
        WorkerOn(local.SiloAddress).Call(worker => worker.Replay(request, first, count, cancellation));

    private SiloWorker[] Active()
    {
        SiloAddress[] active =
        [
            .. membership
                .CurrentSnapshot.Members.Values.Where(silo => silo.Status == SiloStatus.Active)
                .Select(silo => silo.SiloAddress),
        ];
        foreach (SiloAddress gone in _workers.Count > active.Length ? _workers.Keys.Except(active) : [])
        {
            _workers.TryRemove(gone, out _);
        }

        return [.. active.Select(WorkerOn)];
    }

    private SiloWorker WorkerOn(SiloAddress silo) =>
        _workers.GetOrAdd(silo, _ => new SiloWorker(
            silo,
            grains.GetGrain<IWorkerGrain>(silo.ToParsableString()),
            silo.Equals(local.SiloAddress) ? pool.Threads : null
        ));

    /// <summary>It counts as one thread until it has said how many it has.</summary>
    private sealed class SiloWorker(SiloAddress silo, IWorkerGrain grain, int? threads) : IWorker
    {
        private int _load;

        public int Threads => threads ?? 1;

        public int Load => _load;

        public async Task<PieceReply> Run(ArmRequest request, int piece, CancellationToken cancellation)
        {
            Interlocked.Increment(ref _load);
            try
            {
                threads ??= await Call(worker => worker.CountThreads());
                return await Call(worker => worker.Run(request, piece, cancellation));
            }
            finally
            {
                Interlocked.Decrement(ref _load);
            }
        }

        // Without the hint, Orleans would often start every worker on the caller's silo.
        public async Task<T> Call<T>(Func<IWorkerGrain, Task<T>> call)
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
            return await call(grain);
        }
    }
}
