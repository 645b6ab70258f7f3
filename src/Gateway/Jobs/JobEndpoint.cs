using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.Capacity;
using ZikaCluster.Gateway.Results;
using ZikaCluster.Gateway.Scenarios;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Jobs;

internal sealed class JobEndpoint(JobClient jobs, ResultStreams results, ScenarioCache cache, GatewayCapacity capacity)
    : JobService.JobServiceBase
{
    public override Task<ValidateScenarioResponse> ValidateScenario(ValidateScenarioRequest request, ServerCallContext context) =>
        capacity.Checks.Run(_ => Validate(request), context.CancellationToken);

    public override async Task<Job> SubmitJob(SubmitJobRequest request, ServerCallContext context)
    {
        Models.Scenarios.ScenarioSource source = await Checked(() => ScenarioRequests.ToSource(request.Source), context);
        return await jobs.Submit(source, request.RequestId, useCache: !request.NoCache);
    }

    public override async Task<ForecastResponse> Forecast(ForecastRequest request, ServerCallContext context)
    {
        Models.Scenarios.ScenarioSource source = await Checked(() => ForecastRequests.ToSource(request), context);
        Job job = await jobs.Submit(source, request.RequestId, useCache: true);
        return new ForecastResponse { Job = job, Source = ScenarioRequests.ToMessage(source) };
    }

    public override async Task<CompareJobResponse> CompareJob(CompareJobRequest request, ServerCallContext context)
    {
        Models.Scenarios.ScenarioSource source = await WithArms(request, context);
        Job job = await jobs.Submit(source, request.RequestId, useCache: true);
        var response = new CompareJobResponse { Job = await jobs.UntilEnded(job.Id, context.CancellationToken) };

        HashSet<string> wanted = [Models.Scenarios.Arm.Baseline];
        wanted.UnionWith(request.Arms.Select(arm => arm.Name));
        var parts = PartChoice.Of("overview,measures,effects", isSizeLimited: false);
        await results.SendResults(job.Id, parts, Add, context.CancellationToken);
        return response;

        Task Add(ResultPart part)
        {
            response.Warnings.AddRange(part.Overview?.Warnings ?? []);
            response.Findings.AddRange(part.Overview?.Findings ?? []);
            response.Measures.AddRange(part.Measures?.Rows.Where(row => wanted.Contains(row.Arm)) ?? []);
            response.Effects.AddRange(part.Effects?.Rows.Where(row => wanted.Contains(row.Arm)) ?? []);
            return Task.CompletedTask;
        }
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

    public override Task StreamResults(
        StreamResultsRequest request,
        IServerStreamWriter<ResultPart> responseStream,
        ServerCallContext context
    )
    {
        // Only gRPC's clients limit the size of a message.
        var parts = PartChoice.Of(request.Only, isSizeLimited: context is not DirectContext);
        CancellationToken cancellation = context.CancellationToken;
        return results.SendResults(request.Id, parts, part => responseStream.WriteAsync(part, cancellation), cancellation);
    }

    public override Task StreamMembers(
        StreamMembersRequest request,
        IServerStreamWriter<MemberRows> responseStream,
        ServerCallContext context
    )
    {
        CancellationToken cancellation = context.CancellationToken;
        return results.SendMembers(request, rows => responseStream.WriteAsync(rows, cancellation), cancellation);
    }

    private static ValidateScenarioResponse Validate(ValidateScenarioRequest request)
    {
        var problems = new ProblemList();
        bool valid = ScenarioRequests.ToSource(request.Source).Resolve(problems) is not null;
        return new ValidateScenarioResponse
        {
            Valid = valid,
            Problems = { problems.InFileOrder().Select(ScenarioRequests.ToMessage) },
        };
    }

    private async Task<Models.Scenarios.ScenarioSource> WithArms(CompareJobRequest request, ServerCallContext context)
    {
        JobReader earlier = await jobs.OpenFinished(request.Id);
        if (request.Arms.Count == 0)
        {
            throw RpcErrors.Invalid("arms", Findings.RequestWithoutArms());
        }

        return await Checked(() => ScenarioRequests.WithArms(earlier.Source, request.Arms, earlier.Manifest.Members), context);
    }

    // The check is cached, so submitting does not repeat it.
    private Task<Models.Scenarios.ScenarioSource> Checked(Func<Models.Scenarios.ScenarioSource> read, ServerCallContext context)
    {
        return capacity.Checks.Run(_ => Check(read()), context.CancellationToken);

        Models.Scenarios.ScenarioSource Check(Models.Scenarios.ScenarioSource source)
        {
            ScenarioRequests.Require(source, cache);
            return source;
        }
    }
}
