using System.Runtime.CompilerServices;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Microsoft.Extensions.Hosting;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.Results;
using ZikaCluster.Gateway.Scenarios;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Results;
using ZikaCluster.Models.Text;
using ZikaCluster.Storage;

namespace ZikaCluster.Gateway.Jobs;

internal sealed class JobEndpoint(IGrainFactory grains, ScenarioCache cache, IHostApplicationLifetime lifetime)
    : JobService.JobServiceBase
{
    private const int DefaultPage = 50;
    private const int LargestPage = 1_000;

    private IArchiveGrain Archive => grains.GetGrain<IArchiveGrain>(0);

    public override Task<ValidateScenarioResponse> ValidateScenario(ValidateScenarioRequest request, ServerCallContext context)
    {
        var problems = new ProblemList();
        bool valid = ScenarioRequests.ToSource(request.Source).Resolve(problems) is not null;
        return Task.FromResult(
            new ValidateScenarioResponse
            {
                Valid = valid,
                Problems = { problems.InFileOrder().Select(ScenarioRequests.ToMessage) },
            }
        );
    }

    public override Task<Job> SubmitJob(SubmitJobRequest request, ServerCallContext context) =>
        Submit(ScenarioRequests.ToSource(request.Source), request.RequestId, useCache: !request.NoCache);

    public override async Task<CompareJobResponse> CompareJob(CompareJobRequest request, ServerCallContext context)
    {
        FinishedJob earlier = await OpenFinished(request.Id);
        Job job =
            request.Arms.Count > 0
                ? await Submit(
                    ScenarioRequests.WithArms(earlier.Source, request.Arms, earlier.Manifest.Members),
                    request.RequestId,
                    useCache: true
                )
                : throw Refusals.Invalid("arms", "there is nothing to compare; give at least one arm");
        var response = new CompareJobResponse { Job = await Follow(job.Id, context.CancellationToken).LastAsync() };
        HashSet<string> wanted = [Models.Resolution.Arm.Baseline, .. request.Arms.Select(arm => arm.Name)];
        await foreach (ResultPart part in ResultParts.Of(await OpenFinished(job.Id), withRows: false))
        {
            response.Warnings.AddRange(part.Overview?.Warnings ?? []);
            response.Measures.AddRange(part.Measures?.Rows.Where(row => wanted.Contains(row.Arm)) ?? []);
            response.Effects.AddRange(part.Effects?.Rows.Where(row => wanted.Contains(row.Arm)) ?? []);
        }

        return response;
    }

    public override Task<Job> GetJob(GetJobRequest request, ServerCallContext context) => Ask(request.Id, job => job.Get());

    public override async Task<ListJobsResponse> ListJobs(ListJobsRequest request, ServerCallContext context)
    {
        int size = request.PageSize switch
        {
            < 0 => throw Refusals.Invalid("page_size", "page_size cannot be negative"),
            0 => DefaultPage,
            _ => Math.Min(request.PageSize, LargestPage),
        };
        (DateTimeOffset? created, string id) = JobIds.ReadPageToken(request.PageToken);
        JobStatus[] jobs = await Archive.ListJobs(size + 1, created, id);
        return new ListJobsResponse
        {
            Jobs = { jobs.Take(size).Select(ToMessage) },
            NextPageToken = jobs.Length > size ? JobIds.PageTokenAfter(jobs[size - 1]) : "",
        };
    }

    public override async Task WatchJob(
        WatchJobRequest request,
        IServerStreamWriter<Job> responseStream,
        ServerCallContext context
    )
    {
        await foreach (Job job in Follow(request.Id, context.CancellationToken))
        {
            await responseStream.WriteAsync(job);
        }
    }

    public override Task<Job> CancelJob(CancelJobRequest request, ServerCallContext context) =>
        Ask(request.Id, job => job.Cancel());

    public override async Task<Empty> DeleteJob(DeleteJobRequest request, ServerCallContext context) =>
        await GrainOf(request.Id).Delete() ? new Empty() : throw Refusals.NoSuchJob(request.Id);

    public override async Task StreamResults(
        StreamResultsRequest request,
        IServerStreamWriter<ResultPart> responseStream,
        ServerCallContext context
    )
    {
        await foreach (ResultPart part in ResultParts.Of(await OpenFinished(request.Id), withRows: true))
        {
            await responseStream.WriteAsync(part, context.CancellationToken);
        }
    }

    public override async Task StreamMembers(
        StreamMembersRequest request,
        IServerStreamWriter<MemberRows> responseStream,
        ServerCallContext context
    )
    {
        await foreach (MemberRows rows in MemberParts.Of(await OpenFinished(request.Id), request, context.CancellationToken))
        {
            await responseStream.WriteAsync(rows, context.CancellationToken);
        }
    }

    private Task<Job> Submit(Models.ScenarioFiles.ScenarioSource source, string requestId, bool useCache)
    {
        ScenarioRequests.Require(source, cache);
        return Ask(JobIds.For(requestId), job => job.Submit(StoredJson.Write(source), useCache));
    }

    private async IAsyncEnumerable<Job> Follow(string id, [EnumeratorCancellation] CancellationToken cancellation)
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

    private async Task<FinishedJob> OpenFinished(string id)
    {
        JobStatus status = await GrainOf(id).Get() ?? throw Refusals.NoSuchJob(id);
        return status.State == JobState.Succeeded
            ? new FinishedJob(id, await Archive.ReadJob(id) ?? throw Refusals.NoSuchJob(id), Archive)
            : throw new RpcException(
                new Status(
                    StatusCode.FailedPrecondition,
                    $"job {id} has no results: its state is {Keywords.Of(status.State)}. {status.Error}".TrimEnd()
                )
            );
    }

    private IJobGrain GrainOf(string id) => JobIds.IsValid(id) ? grains.GetGrain<IJobGrain>(id) : throw Refusals.NoSuchJob(id);

    private async Task<Job> Ask(string id, Func<IJobGrain, Task<JobStatus?>> call) =>
        ToMessage(await call(GrainOf(id)) ?? throw Refusals.NoSuchJob(id));

    private static Job ToMessage(JobStatus job) =>
        new()
        {
            Id = job.Id,
            Name = job.Name,
            State = (Job.Types.State)job.State,
            CreateTime = job.Created.ToTimestamp(),
            EndTime = job.Ended?.ToTimestamp(),
            TotalMembers = job.Total,
            DoneMembers = job.Done,
            FailedMembers = job.Failed,
            ResumedMembers = job.Resumed,
            Cached = job.Cached,
            Error = job.Error,
        };
}
