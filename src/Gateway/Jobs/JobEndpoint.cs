using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.Results;
using ZikaCluster.Gateway.Scenarios;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Jobs;

internal sealed class JobEndpoint(JobClient jobs) : JobService.JobServiceBase
{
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
        jobs.Submit(ScenarioRequests.ToSource(request.Source), request.RequestId, useCache: !request.NoCache);

    public override async Task<ForecastResponse> Forecast(ForecastRequest request, ServerCallContext context)
    {
        Models.Scenarios.ScenarioSource source = ForecastRequests.ToSource(request);
        Job job = await jobs.Submit(source, request.RequestId, useCache: true);
        return new ForecastResponse { Job = job, Source = ScenarioRequests.ToMessage(source) };
    }

    public override async Task<CompareJobResponse> CompareJob(CompareJobRequest request, ServerCallContext context)
    {
        FinishedJob earlier = await jobs.OpenFinished(request.Id);
        if (request.Arms.Count == 0)
        {
            throw RpcErrors.Invalid("arms", Findings.RequestWithoutArms());
        }

        int members = earlier.Manifest.Members;
        Models.Scenarios.ScenarioSource source = ScenarioRequests.WithArms(earlier.Source, request.Arms, members);
        Job job = await jobs.Submit(source, request.RequestId, useCache: true);
        var response = new CompareJobResponse { Job = await jobs.UntilEnded(job.Id, context.CancellationToken) };
        HashSet<string> wanted = [Models.Scenarios.Arm.Baseline];
        wanted.UnionWith(request.Arms.Select(arm => arm.Name));
        await foreach (ResultPart part in ResultParts.Of(await jobs.OpenFinished(job.Id), withRows: false))
        {
            if (part.Overview is { } overview)
            {
                response.Warnings.AddRange(overview.Warnings);
                response.Findings.AddRange(overview.Findings);
            }
            else if (part.Measures is { } measures)
            {
                response.Measures.AddRange(measures.Rows.Where(row => wanted.Contains(row.Arm)));
            }
            else if (part.Effects is { } effects)
            {
                response.Effects.AddRange(effects.Rows.Where(row => wanted.Contains(row.Arm)));
            }
        }

        return response;
    }

    public override Task<Job> GetJob(GetJobRequest request, ServerCallContext context) => jobs.Ask(request.Id, job => job.Get());

    public override async Task<ListJobsResponse> ListJobs(ListJobsRequest request, ServerCallContext context)
    {
        int size = Pagination.SizeOf(request.PageSize);
        (DateTimeOffset? created, string id) = JobIds.ReadPageToken(request.PageToken);
        JobStatus[] found = await jobs.Archive.ListJobs(size + 1, created, id);
        return new ListJobsResponse
        {
            Jobs = { found.Take(size).Select(Messages.Of) },
            NextPageToken = found.Length > size ? JobIds.PageTokenAfter(found[size - 1]) : "",
        };
    }

    public override async Task WatchJob(
        WatchJobRequest request,
        IServerStreamWriter<Job> responseStream,
        ServerCallContext context
    )
    {
        await foreach (Job job in jobs.Follow(request.Id, context.CancellationToken))
        {
            await responseStream.WriteAsync(job);
        }
    }

    public override Task<Job> CancelJob(CancelJobRequest request, ServerCallContext context) =>
        jobs.Ask(request.Id, job => job.Cancel());

    public override async Task<Empty> DeleteJob(DeleteJobRequest request, ServerCallContext context) =>
        await jobs.GrainOf(request.Id).Delete() ? new Empty() : throw RpcErrors.NoSuchJob(request.Id);

    public override async Task StreamResults(
        StreamResultsRequest request,
        IServerStreamWriter<ResultPart> responseStream,
        ServerCallContext context
    )
    {
        await foreach (ResultPart part in ResultParts.Of(await jobs.OpenFinished(request.Id), withRows: true))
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
        FinishedJob job = await jobs.OpenFinished(request.Id);
        await foreach (MemberRows rows in MemberParts.Of(job, request, context.CancellationToken))
        {
            await responseStream.WriteAsync(rows, context.CancellationToken);
        }
    }
}
