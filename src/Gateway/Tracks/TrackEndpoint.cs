using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Gateway.Capacity;
using ZikaCluster.Gateway.Jobs;
using ZikaCluster.Gateway.Results;
using ZikaCluster.Gateway.Scenarios;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Results;
using ZikaCluster.Grains.Tracks;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Tables;
using ZikaCluster.Models.Text;

using Problem = ZikaCluster.Models.Text.Problem;
using TrackChange = ZikaCluster.Api.V1.TrackChange;

namespace ZikaCluster.Gateway.Tracks;

internal sealed class TrackEndpoint(IGrainFactory grains, ScenarioCache cache, JobClient jobs, GatewayCapacity capacity)
    : TrackService.TrackServiceBase
{
    private const int LongestName = 100;

    public override async Task<TrackChange> CreateTrack(CreateTrackRequest request, ServerCallContext context)
    {
        if (!IsName(request.Name))
        {
            throw RpcErrors.Invalid("name", Findings.BadTrackName(LongestName));
        }

        (Models.Scenarios.ScenarioSource source, Models.Scenarios.Fit fit) = await ReadFit(request.Source, context);
        string withCounts = StoredJson.Write(source.With(fit.Counts));
        Grains.Tracks.TrackChange change = await GrainOf(request.Name).Create(withCounts);
        return change.Version is not null
            ? new TrackChange { Version = Messages.Of(change.Version), IsNew = change.IsNew }
            : throw RpcErrors.Of(StatusCode.AlreadyExists, Findings.TrackExists(request.Name));
    }

    public override async Task<TrackChange> UpdateTrack(UpdateTrackRequest request, ServerCallContext context)
    {
        string update = StoredJson.Write(await UpdateOf(request, context.CancellationToken));
        Grains.Tracks.TrackChange change =
            await GrainOf(request.Name).Update(update, request.ValidateOnly) ?? throw NoSuchTrack(request.Name);
        IReadOnlyList<Problem> problems = StoredJson.Read<IReadOnlyList<Problem>>(change.Problems);
        if (change.Version is null && !request.ValidateOnly)
        {
            throw RpcErrors.Invalid(problems, place => FieldOf(place, request), lister: "validate_only");
        }

        return new TrackChange
        {
            Version = change.Version is null ? null : Messages.Of(change.Version),
            IsNew = change.IsNew,
            Problems = { problems.Select(ScenarioRequests.ToMessage) },
        };
    }

    public override async Task<Track> GetTrack(GetTrackRequest request, ServerCallContext context)
    {
        Track track = TrackOf(request.Name, await VersionsOf(request.Name));
        track.Reading = await GrainOf(request.Name).Reading() ?? "";
        return track;
    }

    public override async Task<ListTracksResponse> ListTracks(ListTracksRequest request, ServerCallContext context)
    {
        int size = Pagination.SizeOf(request.PageSize);
        VersionStatus[] latest =
            request.PageToken.Length == 0 || IsName(request.PageToken)
                ? await jobs.Archive.ListTracks(size + 1, after: request.PageToken)
                : throw RpcErrors.BadPageToken();
        return new ListTracksResponse
        {
            Tracks = { latest.Take(size).Select(version => TrackOf(version.Track, [version])) },
            NextPageToken = latest.Length > size ? latest[size - 1].Track : "",
        };
    }

    public override async Task<Empty> DeleteTrack(DeleteTrackRequest request, ServerCallContext context) =>
        await GrainOf(request.Name).Delete() ? new Empty() : throw NoSuchTrack(request.Name);

    public override async Task<Scores> ScoreTrack(ScoreTrackRequest request, ServerCallContext context)
    {
        VersionStatus[] versions = await VersionsOf(request.Name);
        int number = request.Version == 0 ? versions.Length : request.Version;
        VersionStatus truth = versions.ElementAtOrDefault(number - 1)
            ?? throw RpcErrors.NotFound(Findings.NoSuchVersion(request.Version, versions.Length));
        JobReader ofTruth = await jobs.Open(truth.Job.Id);
        IReadOnlyList<Models.Cases.Observation> known = ofTruth.Manifest.Fit!.Observations;
        List<Scorecard> cards = [];
        foreach (VersionStatus earlier in versions.Take(truth.Number - 1))
        {
            Job job = await jobs.UntilEnded(earlier.Job.Id, context.CancellationToken);
            JobReader opened = await jobs.Open(job.Id);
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
        (Models.Scenarios.ScenarioSource source, Models.Scenarios.Fit fit) = await ReadFit(request.Source, context);
        await Backtests.Run(source, fit, request, jobs, responseStream, context.CancellationToken);
    }

    private static string FieldOf(Place place, UpdateTrackRequest request)
    {
        if (place is { File: "", Field: "drop" })
        {
            return "drop";
        }

        bool isOfCounts = request.Source is null
            || place.File == "--fit"
            || place.File == request.Counts?.Name;
        return isOfCounts ? "counts" : "source";
    }

    private static bool IsName(string name) =>
        name.Length is > 0 and <= LongestName
        && name == name.Trim().Trim('.')
        && !name.Any(letter => char.IsControl(letter) || letter is '/' or '\\');

    private static Track TrackOf(string name, VersionStatus[] versions) =>
        new() { Name = name, Versions = { versions.Select(Messages.Of) } };

    private static RpcException NoSuchTrack(string name) => RpcErrors.NotFound(Findings.NoSuchTrack(name));

    private async Task<Models.Scenarios.TrackUpdate> UpdateOf(UpdateTrackRequest request, CancellationToken cancellation)
    {
        if (request is { Counts: null, Source: null, Drop.Count: 0 })
        {
            throw RpcErrors.Invalid("counts", Findings.RequestWithoutCounts());
        }

        string? reading = request.Counts is null ? null : await GrainOf(request.Name).Reading();
        return await capacity.Checks.Run(_ => ReadUpdate(request, reading), cancellation);
    }

    private static Models.Scenarios.TrackUpdate ReadUpdate(UpdateTrackRequest request, string? reading)
    {
        Models.Scenarios.ScenarioSource? changed = request.Source is null ? null : ScenarioRequests.ToSource(request.Source);
        SourceFile? file = request.Counts is null ? null : ScenarioRequests.ToFile(request.Counts, "counts");
        if (file is UserFile bytes && reading is not null)
        {
            ScenarioFile? scenario = changed is null ? null : ScenarioFile.Read(changed.Scenario, new ProblemList());
            file = StoredJson.Read<Models.Scenarios.TrackReading>(reading).Under(scenario).Condense(bytes, request.FitKeys);
        }

        return new Models.Scenarios.TrackUpdate(file, request.FitKeys, [.. request.Drop], changed);
    }

    private Task<(Models.Scenarios.ScenarioSource, Models.Scenarios.Fit)> ReadFit(
        ScenarioSource? message,
        ServerCallContext context
    )
    {
        return capacity.Checks.Run(_ => Read(), context.CancellationToken);

        (Models.Scenarios.ScenarioSource, Models.Scenarios.Fit) Read()
        {
            Models.Scenarios.ScenarioSource source = ScenarioRequests.ToSource(message);
            Models.Scenarios.Fit? fit = ScenarioRequests.Require(source, cache).Fit;
            if (fit is { Locations.Length: > 0 })
            {
                throw RpcErrors.Invalid("source", Findings.NotWithFitByCell("a track or a backtest"));
            }

            return (source, fit ?? throw RpcErrors.Invalid("source", Findings.NoCountsToFollow()));
        }
    }

    private ITrackGrain GrainOf(string name) => IsName(name) ? grains.GetGrain<ITrackGrain>(name) : throw NoSuchTrack(name);

    private async Task<VersionStatus[]> VersionsOf(string name) =>
        await GrainOf(name).Versions() is { Length: > 0 } versions ? versions : throw NoSuchTrack(name);
}
