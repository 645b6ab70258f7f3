using System.Collections.Concurrent;
using ZikaCluster.Engine.Computations;

namespace ZikaCluster.Grains.Workers;

/// <summary>A place where items can run.</summary>
internal interface IWorker
{
    int Threads { get; }

    /// <summary>The items that it has in hand from this silo, over all arms.</summary>
    int Load { get; }

    Task<WorkReply> Run(ComputationRequest request, WorkItem item, CancellationToken cancellation);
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

    public Task<double[]> Replay(ComputationRequest request, int first, int count, CancellationToken cancellation) =>
        GrainOn(local.SiloAddress).Replay(request, first, count, cancellation);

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

    private SiloWorker WorkerOn(SiloAddress silo)
    {
        int? knownThreads = silo.Equals(local.SiloAddress) ? pool.Threads : null;
        return _workers.GetOrAdd(silo, _ => new SiloWorker(GrainOn(silo), knownThreads));
    }

    private IWorkerGrain GrainOn(SiloAddress silo) => grains.GetGrain<IWorkerGrain>(OwnSiloDirector.KeyOn(silo));

    /// <summary>It counts as one thread until it has said how many it has.</summary>
    private sealed class SiloWorker(IWorkerGrain grain, int? threads) : IWorker
    {
        private int _load;

        public int Threads => threads ?? 1;

        public int Load => _load;

        public async Task<WorkReply> Run(ComputationRequest request, WorkItem item, CancellationToken cancellation)
        {
            Interlocked.Increment(ref _load);
            try
            {
                threads ??= await grain.CountThreads();
                return await grain.Run(request, item.Index, item.Task, cancellation);
            }
            finally
            {
                Interlocked.Decrement(ref _load);
            }
        }
    }
}
