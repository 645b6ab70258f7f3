using Orleans.Concurrency;

namespace ZikaCluster.Grains.Archive;

/// <summary>The work that the whole cluster has yet to do.</summary>
[GenerateSerializer, Immutable]
internal sealed record Backlog(long Jobs, long Members);

/// <summary>Tells probes and metrics how the store is.</summary>
internal interface IStoreGrain : IGrainWithIntegerKey
{
    /// <summary>Throws unless a write can be committed now.</summary>
    Task CheckWritable();

    Task<Backlog> CountBacklog();
}

[StatelessWorker(1), Reentrant]
internal sealed class StoreGrain(Database database, IJobStore jobs) : Grain, IStoreGrain
{
    public Task CheckWritable() => database.CheckWritable();

    public async Task<Backlog> CountBacklog() => new(await jobs.CountUnfinished(), await jobs.CountWaitingMembers());
}
