using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains.Jobs;

/// <summary>One job, keyed by its id. Every call may be repeated, and gives null if there is no such job.</summary>
internal interface IJobGrain : IGrainWithStringKey
{
    /// <summary>Stores the job, then starts it. The request is a checked scenario source, in JSON.</summary>
    Task<JobStatus?> Submit(string request, bool useCache);

    Task<JobStatus?> Get();

    /// <summary>Sets an unfinished job going, if it is not.</summary>
    Task<JobStatus?> Resume();

    /// <summary>Resumes the job, and waits a moment for it to end.</summary>
    Task<JobStatus?> Watch();

    Task<JobStatus?> Cancel();

    Task<bool> Delete();
}

/// <summary>The store holds the truth about a job. This grain adds only the live progress of the run that it drives.</summary>
[Reentrant]
internal sealed partial class JobGrain(
    IJobStore store,
    JobPlanner planner,
    JobLoader loader,
    Quarantine quarantine,
    IWorkers workers,
    ILocalSiloDetails silo,
    JobPolicy policy,
    TimeProvider clock,
    ILogger<JobGrain> logger
) : Grain, IJobGrain
{
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(2);

    private Driving? _driving;

    private Task _adding = Task.CompletedTask;

    private string Id => this.GetPrimaryKeyString();

    private bool IsDriving => _driving is { Task.IsCompleted: false };

    public async Task<JobStatus?> Submit(string request, bool useCache)
    {
        // A retry waits for the call before it, and does not plan the job a second time.
        while (!_adding.IsCompleted)
        {
            await _adding.Ended();
        }

        await (_adding = Add(request, useCache));
        return await Resume();
    }

    public async Task<JobStatus?> Get()
    {
        JobRow? job = await store.Find(Id);
        if (job is { Progress.HasEnded: false } && _driving is { Run.Progress.State: not JobState.Queued })
        {
            job = job with { Progress = LiveProgress(_driving) };
        }

        return job is null ? null : JobStatus.Of(job);
    }

    public async Task<JobStatus?> Resume()
    {
        JobStatus? status = await Get();
        if (status is { HasEnded: false } && !IsDriving)
        {
            var scenarios = new ScenarioCalls(Id, GrainFactory, silo.SiloAddress);
            var run = new JobRun(Id, store, planner, loader, quarantine, scenarios, workers, clock);
            var stop = new CancellationTokenSource();
            _driving = new Driving(run, Drive(run, stop.Token), stop);
        }

        return status;
    }

    public async Task<JobStatus?> Watch()
    {
        if (!IsDriving)
        {
            await Resume();
        }

        await (_driving?.Task ?? Task.CompletedTask).AtMost(Waiting.Poll, clock);
        return await Get();
    }

    public async Task<JobStatus?> Cancel()
    {
        if (await Get() is { HasEnded: false } status)
        {
            await store.Update(
                Id,
                new JobProgress(JobState.Cancelled, status.Done, status.Failed, status.Resumed),
                clock.GetUtcNow()
            );
            LogCancelled(Id);
            await Stop();
        }

        return await Get();
    }

    public async Task<bool> Delete()
    {
        if (await store.TrackOf(Id) is { } track)
        {
            throw new ServiceException(Findings.JobBelongsToTrack(track), isTransient: false);
        }

        await Cancel();
        _driving = null;
        bool wasThere = await store.Delete(Id);
        if (wasThere)
        {
            LogDeleted(Id);
        }

        DeactivateOnIdle();
        return wasThere;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (_driving is { } driving)
        {
            // The run has only to note that it stopped in good order, but a call to a lost silo could hold it up.
            await driving.Stop.CancelAsync();
            await driving.Task.AtMost(LongestStop, clock);
        }
    }

    // A job has ended only once the store says so, unless the store has refused its failure for good.
    private static JobProgress LiveProgress(Driving driving)
    {
        JobProgress progress = driving.Run.Progress;
        bool isUnstorable = driving.Task.IsCompleted && progress.State == JobState.Failed;
        return isUnstorable ? progress : progress with { State = JobState.Running, Cached = false, Error = "", ErrorCode = "" };
    }

    private async Task Add(string request, bool useCache)
    {
        if (await store.ReadDocuments(Id) is { } earlier)
        {
            // An earlier release may have written the same request in other words.
            if (earlier.Request != request && StoredJson.Write(StoredJson.Read<ScenarioSource>(earlier.Request)) != request)
            {
                throw new ServiceException(Findings.RequestIdReused(), isTransient: false);
            }

            return;
        }

        policy.RequireRoom(await store.CountUnfinished());
        PreparedJob plan = await planner.Plan(Id, request, useCache);
        await store.Add(plan.ToRow(Id, clock.GetUtcNow()), plan.ToDocuments(request), plan.Computations);
    }

    private async Task Drive(JobRun run, CancellationToken cancellation)
    {
        DelayDeactivation(TimeSpan.FromDays(30));
        using Activity? span = Telemetry.Traces.StartActivity("job")?.SetTag("zika.job", Id);
        LogStarted(Id);
        await run.Run(cancellation);
        span?.SetStatus(run.Progress.State == JobState.Failed ? ActivityStatusCode.Error : ActivityStatusCode.Unset);
        LogLeft(Id, run.Progress.State, run.Progress.Done, run.Progress.Error);
        DelayDeactivation(TimeSpan.Zero);
    }

    [LoggerMessage(LogLevel.Information, "Job {JobId} is running")]
    private partial void LogStarted(string jobId);

    [LoggerMessage(LogLevel.Information, "Job {JobId} is no longer run here: {State} after {Members} members. {Error}")]
    private partial void LogLeft(string jobId, JobState state, long members, string error);

    [LoggerMessage(LogLevel.Information, "Job {JobId} is cancelled")]
    private partial void LogCancelled(string jobId);

    [LoggerMessage(LogLevel.Information, "Job {JobId} is deleted")]
    private partial void LogDeleted(string jobId);

    private async Task Stop()
    {
        if (_driving is { } driving)
        {
            await driving.Stop.CancelAsync();
            await driving.Task.Ended();
            await driving.Run.ReleaseComputations();
        }
    }

    private sealed record Driving(JobRun Run, Task Task, CancellationTokenSource Stop);
}
