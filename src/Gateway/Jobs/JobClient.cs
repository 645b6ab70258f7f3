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
    private const int SubmitAttempts = 12;

    public IArchiveGrain Archive => grains.GetGrain<IArchiveGrain>(0);

    public async Task<Job> Submit(Models.Scenarios.ScenarioSource source, string requestId, bool useCache)
    {
        ScenarioRequests.Require(source, cache);
        string id = JobIds.For(requestId);
        string request = StoredJson.Write(source);
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return await Ask(id, job => job.Submit(request, useCache));
            }
            catch (TimeoutException) when (attempt < SubmitAttempts)
            {
                // A busy silo may still be planning it, and will store it, so the caller must learn of it.
            }
            catch (ServiceException error) when (error.Code == Findings.CodeOf(nameof(Findings.RequestIdReused)))
            {
                throw RpcErrors.Invalid("request_id", error.ToFinding());
            }
            catch (ServiceException error) when (error.Code == Findings.CodeOf(nameof(Findings.TooLargeForMemory)))
            {
                throw RpcErrors.Invalid("source", error.ToFinding());
            }
        }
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

    public async Task<JobReader> OpenFinished(string id)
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
    public async Task<JobReader> Open(string id)
    {
        StoredJob stored = await Archive.ReadJob(id) ?? throw RpcErrors.NoSuchJob(id);
        return new JobReader(id, stored, Archive);
    }

    public IJobGrain GrainOf(string id) =>
        JobIds.IsValid(id) ? grains.GetGrain<IJobGrain>(id) : throw RpcErrors.NoSuchJob(id);

    public async Task<Job> Ask(string id, Func<IJobGrain, Task<JobStatus?>> call) =>
        Messages.Of(await call(GrainOf(id)) ?? throw RpcErrors.NoSuchJob(id));
}
