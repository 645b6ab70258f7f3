using Google.Protobuf;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.InProcess;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Http;

/// <summary>
/// Every RPC as JSON over HTTP. The routes are here and not in the .proto files, where they would make every client's compiler
/// need Google's annotation files.
/// </summary>
internal static class JsonRoutes
{
    public static void MapJson(this IEndpointRouteBuilder routes)
    {
        var calls = new DirectCalls(routes.ServiceProvider);
        var jobs = new JobService.JobServiceClient(calls);
        var tracks = new TrackService.TrackServiceClient(calls);
        var models = new ModelService.ModelServiceClient(calls);
        var analyses = new AnalysisService.AnalysisServiceClient(calls);

        Unary<ListModelsRequest, ListModelsResponse>("GET", "models", models.ListModelsAsync);
        Unary<GetModelRequest, Model>("GET", "models/{name}", models.GetModelAsync);
        Unary<DescribeScenarioRequest, ScenarioDescription>("POST", "scenarios:describe", models.DescribeScenarioAsync);
        Unary<ValidateScenarioRequest, ValidateScenarioResponse>("POST", "scenarios:validate", jobs.ValidateScenarioAsync);
        Unary<AnalyzeRequest, Analysis>("POST", "scenarios:analyze", analyses.AnalyzeAsync);
        Stream<BacktestRequest, BacktestProgress>("POST", "scenarios:backtest", tracks.Backtest);

        Unary<DescribeCountsRequest, CountsDescription>("POST", "counts:describe", models.DescribeCountsAsync);
        Unary<ForecastRequest, ForecastResponse>("POST", "forecasts", jobs.ForecastAsync);

        Unary<SubmitJobRequest, Job>("POST", "jobs", jobs.SubmitJobAsync);
        Unary<ListJobsRequest, ListJobsResponse>("GET", "jobs", jobs.ListJobsAsync);
        Unary<GetJobRequest, Job>("GET", "jobs/{id}", jobs.GetJobAsync);
        Unary<DeleteJobRequest, Google.Protobuf.WellKnownTypes.Empty>("DELETE", "jobs/{id}", jobs.DeleteJobAsync);
        Unary<CancelJobRequest, Job>("POST", "jobs/{id}/cancel", jobs.CancelJobAsync);
        Unary<CompareJobRequest, CompareJobResponse>("POST", "jobs/{id}/compare", jobs.CompareJobAsync);
        Stream<WatchJobRequest, Job>("GET", "jobs/{id}/watch", jobs.WatchJob);
        Stream<StreamResultsRequest, ResultPart>("GET", "jobs/{id}/results", jobs.StreamResults);
        Stream<StreamMembersRequest, MemberRows>("GET", "jobs/{id}/members", jobs.StreamMembers);
        Downloads downloads = ActivatorUtilities.CreateInstance<Downloads>(routes.ServiceProvider, jobs, tracks);
        Map("GET", "jobs/{id}/files/{file}", context => downloads.Send(context));

        Unary<CreateTrackRequest, TrackChange>("POST", "tracks", tracks.CreateTrackAsync);
        Unary<ListTracksRequest, ListTracksResponse>("GET", "tracks", tracks.ListTracksAsync);
        Unary<GetTrackRequest, Track>("GET", "tracks/{name}", tracks.GetTrackAsync);
        Unary<DeleteTrackRequest, Google.Protobuf.WellKnownTypes.Empty>("DELETE", "tracks/{name}", tracks.DeleteTrackAsync);
        Unary<UpdateTrackRequest, TrackChange>("POST", "tracks/{name}/update", tracks.UpdateTrackAsync);
        Unary<ScoreTrackRequest, Scores>("GET", "tracks/{name}/scores", tracks.ScoreTrackAsync);

        routes.Map("/v1/{**unknown}", context =>
            JsonErrors.Guarded(context, _ =>
                throw RpcErrors.NotFound(Findings.NoSuchRoute())
            )
        );

        void Map(string verb, string path, RequestDelegate answer) =>
            routes.MapMethods($"/v1/{path}", [verb], context => JsonErrors.Guarded(context, answer));

        void Unary<TRequest, TReply>(string verb, string path, Func<TRequest, CallOptions, AsyncUnaryCall<TReply>> call)
            where TRequest : IMessage, new()
            where TReply : IMessage =>
            Map(verb, path, async context =>
                await JsonMessages.Write(context, await call(await JsonMessages.Read<TRequest>(context), Options(context)))
            );

        void Stream<TRequest, TReply>(
            string verb,
            string path,
            Func<TRequest, CallOptions, AsyncServerStreamingCall<TReply>> call
        )
            where TRequest : IMessage, new()
            where TReply : IMessage => Map(verb, path, async context =>
            {
                using AsyncServerStreamingCall<TReply> replies = call(
                    await JsonMessages.Read<TRequest>(context),
                    Options(context)
                );
                await foreach (TReply reply in replies.ResponseStream.ReadAllAsync(context.RequestAborted))
                {
                    await JsonMessages.Write(context, reply, JsonMessages.Lines);
                }
            });
    }

    private static CallOptions Options(HttpContext context) => new(cancellationToken: context.RequestAborted);
}
