using System.Runtime.CompilerServices;
using Grpc.Core;
using Microsoft.Extensions.Hosting;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.Results;
using ZikaCluster.Gateway.Scenarios;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Archive;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.Text;
using ZikaCluster.Storage;

namespace ZikaCluster.Gateway.Jobs;

/// <summary>What the endpoints do with jobs: submit, follow and open them.</summary>
internal sealed class JobClient(IGrainFactory grains, ScenarioCache cache, IHostApplicationLifetime lifetime)
{
    public IArchiveGrain Archive => grains.GetGrain<IArchiveGrain>(0);

    public Task<Job> Submit(Models.Scenarios.ScenarioSource source, string requestId, bool useCache)
    {
        ScenarioRequests.Require(source, cache);
        return Ask(JobIds.For(requestId), job => job.Submit(StoredJson.Write(source), useCache));
    }

    public async IAsyncEnumerable<Job> Follow(string id, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (Job? sent = null; sent is not { State: >= Job.Types.State.Succeeded };)
        {
            // An open call would hold up the server's shutdown. This gives UNAVAILABLE, and the client asks again.
            lifetime.ApplicationStopping.ThrowIfCancellationRequested();
            cancellation.ThrowIfCancellationRequested();
            Job now = await Ask(id, job => sent is null ? job.Resume() : job.Watch());
            if (!now.Equals(sent))
            {
                yield return sent = now;
            }
        }
    }

    public ValueTask<Job> UntilEnded(string id, CancellationToken cancellation) =>
        Follow(id, cancellation).LastAsync(cancellation);

    public async Task<FinishedJob> OpenFinished(string id)
    {
        JobStatus status = await GrainOf(id).Get() ?? throw RpcErrors.NoSuchJob(id);
        if (status.State != JobState.Succeeded)
        {
            string state = Keywords.Of(status.State);
            throw RpcErrors.Of(StatusCode.FailedPrecondition, Findings.JobWithoutResults(id, state, status.Error));
        }

        return await Open(id);
    }

    /// <summary>In any state. Until it has succeeded, only its manifest can be read.</summary>
    public async Task<FinishedJob> Open(string id)
    {
        StoredJob stored = await Archive.ReadJob(id) ?? throw RpcErrors.NoSuchJob(id);
        return new FinishedJob(id, stored, Archive);
    }

    public IJobGrain GrainOf(string id) =>
        JobIds.IsValid(id) ? grains.GetGrain<IJobGrain>(id) : throw RpcErrors.NoSuchJob(id);

    public async Task<Job> Ask(string id, Func<IJobGrain, Task<JobStatus?>> call) =>
        Messages.Of(await call(GrainOf(id)) ?? throw RpcErrors.NoSuchJob(id));
}
