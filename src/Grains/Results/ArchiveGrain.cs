using Orleans.Concurrency;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Scenarios;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Storage;

namespace ZikaCluster.Grains.Results;

[GenerateSerializer, Immutable]
internal sealed record StoredJob(string Request, string Manifest);

/// <summary>Reads the store on a gateway's behalf, so that gateways need no database. Null means that it is gone.</summary>
internal interface IArchiveGrain : IGrainWithIntegerKey
{
    /// <summary>Newest first, from just after the given place.</summary>
    Task<JobStatus[]> ListJobs(int count, DateTimeOffset? afterCreated, string afterId);

    Task<StoredJob?> ReadJob(string job);

    /// <summary>A <see cref="StoredArm"/> or a comparison, in JSON.</summary>
    Task<Immutable<byte[]?>> ReadResult(string computation);

    /// <summary>The stored scalars of some members, who have so many each.</summary>
    Task<double[]?> ReadMembers(string computation, int first, int count, int scalars);

    /// <summary>The same for members that are not stored.</summary>
    [ResponseTimeout("00:10:00")]
    Task<double[]> ReplayMembers(ArmRequest request, int first, int count, CancellationToken cancellation);
}

[StatelessWorker(1), Reentrant]
internal sealed class ArchiveGrain(IJobStore jobs, IComputationStore computations, ClusterWorkers workers) : Grain, IArchiveGrain
{
    public async Task<JobStatus[]> ListJobs(int count, DateTimeOffset? afterCreated, string afterId) =>
        [.. (await jobs.List(count, afterCreated is { } created ? (created, afterId) : null)).Select(JobStatus.Of)];

    public async Task<StoredJob?> ReadJob(string job) =>
        await jobs.ReadDocuments(job) is { } documents ? new StoredJob(documents.Request, documents.Manifest) : null;

    public async Task<Immutable<byte[]?>> ReadResult(string computation) => new(await computations.ReadResult(computation));

    public Task<double[]?> ReadMembers(string computation, int first, int count, int scalars) =>
        computations.ReadScalars(computation, first, count, scalars);

    public Task<double[]> ReplayMembers(ArmRequest request, int first, int count, CancellationToken cancellation) =>
        workers.Replay(request, first, count, cancellation);
}
