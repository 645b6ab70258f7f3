using Microsoft.Extensions.Logging;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains.Tracks;

/// <summary>
/// What came of a request to a track. There is no version if it was refused. The problems are a list in JSON.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record TrackChange(VersionStatus? Version, bool IsNew, string Problems = "[]");

/// <summary>One track, keyed by its name. Every call may be repeated.</summary>
internal interface ITrackGrain : IGrainWithStringKey
{
    /// <summary>The request is a scenario source that carries its counts. It is refused if another track has the name.</summary>
    Task<TrackChange> Create(string request);

    /// <summary>The update is a <see cref="TrackUpdate"/> in JSON. Null if there is no such track.</summary>
    Task<TrackChange?> Update(string update, bool onlyChecks);

    /// <summary>A <see cref="TrackReading"/> in JSON. Null if there is no such track.</summary>
    Task<string?> Reading();

    /// <summary>Oldest first.</summary>
    Task<VersionStatus[]> Versions();

    Task<bool> Delete();
}

/// <summary>It takes one call at a time, and the store settles a race with another process.</summary>
internal sealed partial class TrackGrain(
    TrackStore tracks,
    IJobStore jobs,
    JobPlanner planner,
    ScenarioCache cache,
    JobPolicy policy,
    TimeProvider clock,
    ILogger<TrackGrain> logger
) : Grain, ITrackGrain
{
    private string Name => this.GetPrimaryKeyString();

    public async Task<TrackChange> Create(string request)
    {
        if (await Add(request, former: null, before: []) is { } added)
        {
            return new TrackChange(added, IsNew: true);
        }

        // The name is taken. That is no refusal if this is a retry of the request that took it.
        if (await tracks.Versions(Name) is [var only] && await RequestOf(only) == request)
        {
            return new TrackChange(VersionStatus.Of(only), IsNew: false);
        }

        return new TrackChange(null, IsNew: false);
    }

    public async Task<TrackChange?> Update(string update, bool onlyChecks)
    {
        while (await tracks.Versions(Name) is [.., var latest] && await RequestOf(latest) is { } request)
        {
            var problems = new ProblemList();
            ScenarioSource track = StoredJson.Read<ScenarioSource>(request);
            ScenarioSource? next = StoredJson.Read<TrackUpdate>(update).ApplyTo(track, problems);
            var change = new TrackChange(
                next is null ? null : VersionStatus.Of(latest),
                IsNew: false,
                StoredJson.Write(problems.InFileOrder())
            );
            Counts before = track.Adjustments.Counts!;

            // The same counts again give a version that has no results another try.
            bool mayHaveResults = latest.Job.Progress.State <= JobState.Succeeded;
            if (next is null || onlyChecks || (mayHaveResults && TrackUpdate.ChangesNothing(track, next)))
            {
                return change;
            }

            if (await Add(StoredJson.Write(next), latest, before.Reports) is { } added)
            {
                return change with { Version = added, IsNew = true };
            }
        }

        return null;
    }

    public async Task<string?> Reading()
    {
        if (await tracks.Versions(Name) is not [.., var latest] || await RequestOf(latest) is not { } request)
        {
            return null;
        }

        return StoredJson.Write(TrackReading.Of(StoredJson.Read<ScenarioSource>(request)));
    }

    public async Task<VersionStatus[]> Versions()
    {
        IEnumerable<VersionRow> rows = await tracks.Versions(Name);
        return [.. rows.Select(VersionStatus.Of)];
    }

    public async Task<bool> Delete()
    {
        await Task.WhenAll(
            (await tracks.Versions(Name))
                .Where(version => !version.Job.Progress.HasEnded)
                .Select(version => JobOf(version).Cancel())
        );
        VersionStatus[] versions = await Versions();
        bool wasThere = await tracks.Delete(Name);
        foreach (VersionStatus version in versions)
        {
            LogDeleted(version.Job.Id, Name);
        }

        return wasThere;
    }

    [LoggerMessage(LogLevel.Information, "Job {JobId} is deleted with its track, {Track}")]
    private partial void LogDeleted(string jobId, string track);

    private IJobGrain JobOf(VersionRow version) => GrainFactory.GetGrain<IJobGrain>(version.Job.Id);

    private async Task<string?> RequestOf(VersionRow version) => (await jobs.ReadDocuments(version.Job.Id))?.Request;

    private async Task<VersionStatus?> Add(string request, VersionRow? former, IReadOnlyList<Report> before)
    {
        policy.RequireRoom(await jobs.CountUnfinished());
        string id = JobStatus.NewId();
        PreparedJob plan = await planner.Plan(id, request, useCache: true);

        if (former is not null && await jobs.ReadDocuments(former.Job.Id) is { } documents)
        {
            plan = plan.After(StoredJson.Read<JobManifest>(documents.Manifest));
        }

        var version = new VersionRow(
            Name,
            (former?.Number ?? 0) + 1,
            StoredJson.Write(VersionSummary.Of(cache.Resolve(request).Fit!, before)),
            plan.ToRow(id, clock.GetUtcNow())
        );
        if (!await tracks.Add(version, former?.Job.Id, plan.ToDocuments(request), plan.Computations))
        {
            return null;
        }

        await JobOf(version).Resume();
        return VersionStatus.Of(version);
    }
}
