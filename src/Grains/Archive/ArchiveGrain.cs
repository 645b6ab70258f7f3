using Orleans.Concurrency;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Results;
using ZikaCluster.Grains.Tracks;
using ZikaCluster.Grains.Workers;

namespace ZikaCluster.Grains.Archive;

[GenerateSerializer, Immutable]
internal sealed record StoredJob(string Request, string Manifest);

/// <summary>Reads the store on a gateway's behalf, so that gateways need no database. Null means that it is gone.</summary>
internal interface IArchiveGrain : IGrainWithIntegerKey
{
    /// <summary>Newest first, from just after the given place.</summary>
    Task<JobStatus[]> ListJobs(int count, DateTimeOffset? afterCreated, string afterId);

    /// <summary>The latest version of each track whose name comes after the given one.</summary>
    Task<VersionStatus[]> ListTracks(int count, string after);

    Task<StoredJob?> ReadJob(string job);

    /// <summary>A computation's result, as <see cref="StoredResults"/> wrote it.</summary>
    Task<Immutable<byte[]?>> ReadResult(string computation);

    /// <summary>The stored scalars of some members, who have so many each.</summary>
    Task<double[]?> ReadMembers(string computation, int first, int count, int scalars);

    /// <summary>The same for members that are not stored.</summary>
    [ResponseTimeout("00:10:00")]
    Task<double[]> ReplayMembers(ComputationRequest request, int first, int count, CancellationToken cancellation);
}

[StatelessWorker(1), Reentrant]
internal sealed class ArchiveGrain(IJobStore jobs, TrackStore tracks, IComputationStore computations, ClusterWorkers workers)
    : Grain,
        IArchiveGrain
{
    public async Task<JobStatus[]> ListJobs(int count, DateTimeOffset? afterCreated, string afterId)
    {
        (DateTimeOffset, string)? after = afterCreated is { } created ? (created, afterId) : null;
        IReadOnlyList<JobRow> rows = await jobs.List(count, after);
        return [.. rows.Select(JobStatus.Of)];
    }

    public async Task<VersionStatus[]> ListTracks(int count, string after) =>
        [.. (await tracks.List(count, after)).Select(VersionStatus.Of)];

    public async Task<StoredJob?> ReadJob(string job) =>
        await jobs.ReadDocuments(job) is { } documents ? new StoredJob(documents.Request, documents.Manifest) : null;

    public async Task<Immutable<byte[]?>> ReadResult(string computation) => new(await computations.ReadResult(computation));

    public Task<double[]?> ReadMembers(string computation, int first, int count, int scalars) =>
        computations.ReadScalars(computation, first, count, scalars);

    public Task<double[]> ReplayMembers(ComputationRequest request, int first, int count, CancellationToken cancellation) =>
        workers.Replay(request, first, count, cancellation);
}
