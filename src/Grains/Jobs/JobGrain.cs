using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using ZikaCluster.Grains.Scenarios;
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
    JobPolicy policy,
    TimeProvider clock,
    ILogger<JobGrain> logger
) : Grain, IJobGrain
{
    private (JobRun Run, Task Task, CancellationTokenSource Stop)? _driving;

    private string Id => this.GetPrimaryKeyString();

    public async Task<JobStatus?> Submit(string request, bool useCache)
    {
        if (await store.Find(Id) is null)
        {
            policy.RequireRoom(await store.CountUnfinished());
            JobPlan plan = await planner.Plan(Id, request, useCache);
            JobRow row = plan.ToRow(Id, clock.GetUtcNow());
            await store.Add(row, plan.ToDocuments(request), plan.Computations);
        }

        return await Resume();
    }

    public async Task<JobStatus?> Get()
    {
        JobRow? job = await store.Find(Id);
        JobProgress? live = _driving?.Run.Progress;
        if (job is { Progress.HasEnded: false } && live is { State: JobState.Running or JobState.Failed })
        {
            job = job with { Progress = live };
        }

        return job is null ? null : JobStatus.Of(job);
    }

    public async Task<JobStatus?> Resume()
    {
        JobStatus? status = await Get();
        if (status is { HasEnded: false } && _driving is not { Task.IsCompleted: false })
        {
            var run = new JobRun(Id, store, planner, computation => GrainFactory.GetGrain<IScenarioGrain>(computation), clock);
            var stop = new CancellationTokenSource();
            _driving = (run, Drive(run, stop.Token), stop);
        }

        return status;
    }

    public async Task<JobStatus?> Watch()
    {
        if (_driving is not { Task.IsCompleted: false })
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
        return await store.Delete(Id);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        _driving?.Stop.CancelAsync() ?? Task.CompletedTask;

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

    private async Task Stop()
    {
        if (_driving is (JobRun run, Task task, CancellationTokenSource stop))
        {
            await stop.CancelAsync();
            await task.Ended();
            await run.ReleaseArms();
        }
    }
}
