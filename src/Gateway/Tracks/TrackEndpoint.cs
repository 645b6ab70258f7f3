using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Gateway.Jobs;
using ZikaCluster.Gateway.Results;
using ZikaCluster.Gateway.Scenarios;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Results;
using ZikaCluster.Grains.Tracks;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.Text;
using Problem = ZikaCluster.Models.Text.Problem;
using TrackChange = ZikaCluster.Api.V1.TrackChange;

namespace ZikaCluster.Gateway.Tracks;

internal sealed class TrackEndpoint(IGrainFactory grains, ScenarioCache cache, JobClient jobs) : TrackService.TrackServiceBase
{
    private const int LongestName = 100;

    public override async Task<TrackChange> CreateTrack(CreateTrackRequest request, ServerCallContext context)
    {
        if (!IsName(request.Name))
        {
            throw RpcErrors.Invalid(
                "name",
                $"a track's name is one line of at most {LongestName} characters, with no slash, and no space or dot at either end"
            );
        }

        Models.Scenarios.ScenarioSource source = ScenarioRequests.ToSource(request.Source);
        Grains.Tracks.TrackChange change = await GrainOf(request.Name)
            .Create(StoredJson.Write(source.With(FitOf(source).Counts)));
        return change.Version is not null
            ? new TrackChange { Version = Messages.Of(change.Version), IsNew = change.IsNew }
            : throw new RpcException(
                new Status(
                    StatusCode.AlreadyExists,
                    $"there is a track {Wording.Quote(request.Name)} already; update it, or choose another name"
                )
            );
    }

    public override async Task<TrackChange> UpdateTrack(UpdateTrackRequest request, ServerCallContext context)
    {
        SourceFile file = ScenarioRequests.ToFile(
            request.Counts ?? throw RpcErrors.Invalid("counts", "the request has no counts; set them to a case file"),
            "counts"
        );
        Grains.Tracks.TrackChange change = await GrainOf(request.Name)
            .Update(file.Name, file.Text, request.FitKeys, request.ValidateOnly)
            ?? throw NoSuchTrack(request.Name);
        IReadOnlyList<Problem> problems = StoredJson.Read<IReadOnlyList<Problem>>(change.Problems);
        return change.Version is null && !request.ValidateOnly
            ? throw RpcErrors.Invalid(
                [
                    .. problems
                        .Where(problem => problem.Severity == Severity.Error)
                        .Select(problem => ("counts", problem.ToString())),
                ],
                "validate_only"
            )
            : new TrackChange
            {
                Version = change.Version is null ? null : Messages.Of(change.Version),
                IsNew = change.IsNew,
                Problems = { problems.Select(ScenarioRequests.ToMessage) },
            };
    }

    public override async Task<Track> GetTrack(GetTrackRequest request, ServerCallContext context) =>
        new() { Name = request.Name, Versions = { (await VersionsOf(request.Name)).Select(Messages.Of) } };

    public override async Task<ListTracksResponse> ListTracks(ListTracksRequest request, ServerCallContext context)
    {
        int size = Pagination.SizeOf(request.PageSize);
        VersionStatus[] latest =
            request.PageToken.Length == 0 || IsName(request.PageToken)
                ? await jobs.Archive.ListTracks(size + 1, after: request.PageToken)
                : throw RpcErrors.BadPageToken();
        return new ListTracksResponse
        {
            Tracks =
            {
                latest.Take(size).Select(version => new Track { Name = version.Track, Versions = { Messages.Of(version) } }),
            },
            NextPageToken = latest.Length > size ? latest[size - 1].Track : "",
        };
    }

    public override async Task<Empty> DeleteTrack(DeleteTrackRequest request, ServerCallContext context) =>
        await GrainOf(request.Name).Delete() ? new Empty() : throw NoSuchTrack(request.Name);

    public override async Task<Scores> ScoreTrack(ScoreTrackRequest request, ServerCallContext context)
    {
        VersionStatus[] versions = await VersionsOf(request.Name);
        VersionStatus truth = versions.ElementAtOrDefault(request.Version == 0 ? versions.Length - 1 : request.Version - 1)
            ?? throw new RpcException(
                new Status(StatusCode.NotFound, $"the track has no version {request.Version}; choose from 1 to {versions.Length}")
            );
        IReadOnlyList<Models.Cases.Observation> known = (await jobs.Open(truth.Job.Id)).Manifest.Fit!.Observations;
        List<Scorecard> cards = [];
        foreach (VersionStatus earlier in versions.Take(truth.Number - 1))
        {
            Job job = await jobs.Follow(earlier.Job.Id, context.CancellationToken).LastAsync(context.CancellationToken);
            FinishedJob opened = await jobs.Open(job.Id);
            StoredFit? stored = job.State == Job.Types.State.Succeeded ? await opened.ReadFit() : null;
            FitNote fit = opened.Manifest.Fit!;
            cards.Add(Scorecard.Of(fit.Observations, fit.Targets, stored?.Result, known));
        }

        return ScoreParts.Of(cards);
    }

    public override async Task Backtest(
        BacktestRequest request,
        IServerStreamWriter<BacktestProgress> responseStream,
        ServerCallContext context
    )
    {
        Models.Scenarios.ScenarioSource source = ScenarioRequests.ToSource(request.Source);
        await Backtests.Run(source, FitOf(source), request, jobs, responseStream, context.CancellationToken);
    }

    private static bool IsName(string name) =>
        name.Length is > 0 and <= LongestName
        && name == name.Trim().Trim('.')
        && !name.Any(letter => char.IsControl(letter) || letter is '/' or '\\');

    private static RpcException NoSuchTrack(string name) =>
        new(new Status(StatusCode.NotFound, $"there is no track {Wording.Quote(name)}; list the tracks to see their names"));

    private Models.Scenarios.Fit FitOf(Models.Scenarios.ScenarioSource source) =>
        ScenarioRequests.Require(source, cache).Fit
        ?? throw RpcErrors.Invalid("source", "the scenario has no counts to follow; add 'fit: { data: cases.csv }'");

    private ITrackGrain GrainOf(string name) => IsName(name) ? grains.GetGrain<ITrackGrain>(name) : throw NoSuchTrack(name);

    private async Task<VersionStatus[]> VersionsOf(string name) =>
        await GrainOf(name).Versions() is { Length: > 0 } versions ? versions : throw NoSuchTrack(name);
}
