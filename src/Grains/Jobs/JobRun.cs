using ZikaCluster.Grains.Scenarios;
using ZikaCluster.Grains.Workers;

namespace ZikaCluster.Grains.Jobs;

/// <summary>Drives a stored job's computations to their end, through any transient fault, and records how it went.</summary>
internal sealed class JobRun(
    string id,
    IJobStore store,
    JobPlanner planner,
    JobLoader loader,
    Quarantine quarantine,
    ScenarioCalls scenarios,
    IWorkers workers,
    TimeProvider clock
)
{
    // A large arm fills the cluster alone.
    private const int SmallArmMembers = 256;
    private const int SmallArmsPerThread = 3;
    private const int MostSmallArms = 96;
    private const int LargeArmsAtOnce = 2;
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan ReportGap = TimeSpan.FromSeconds(1);

    private bool _hasComputed;
    private bool _hasSaved;

    public JobProgress Progress { get; private set; } = new(JobState.Queued);

    /// <summary>Never throws. If it is cancelled, the job stays unfinished in the store.</summary>
    public async Task Run(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            if (await Retry(() => loader.Load(id, cancellation), cancellation) is { } job)
            {
                using IDisposable room = job.Room;
                await RunInQuarantine(job, stop);
                bool isCached = !_hasComputed && Progress.Resumed == Progress.Done;
                Progress = Progress with { State = JobState.Succeeded, Cached = isCached };
                await Report(cancellation);
            }
        }
        catch (OperationCanceledException)
        {
            // The job ended elsewhere, unless this silo is the one that is stopping it.
            if (!cancellation.IsCancellationRequested)
            {
                await ReleaseComputations();
            }
        }
        catch (Exception error)
        {
            // If even this cannot be stored, the job's watchers still learn it from here.
            var failure = error.ToFinding();
            Progress = Progress with { State = JobState.Failed, Error = failure.Text, ErrorCode = failure.Code };
            await Report(cancellation).Ended();
            await ReleaseComputations();
        }
    }

    /// <summary>
    /// Tells the running computations that this job no longer wants them. One that does not hear stops when its lease ends.
    /// </summary>
    public Task ReleaseComputations() => scenarios.ReleaseAll();

    private async Task RunInQuarantine(LoadedJob job, CancellationTokenSource stop)
    {
        Quarantine.Stay stay = await Retry(() => quarantine.Enter(id, stop.Token), stop.Token);
        try
        {
            await RunAndSaveProgress(job, stay, stop);
        }
        catch (OperationCanceledException)
        {
            await stay.Leave().Ended();
            throw;
        }
        finally
        {
            stay.Release();
        }
    }

    private async Task RunAndSaveProgress(LoadedJob job, Quarantine.Stay stay, CancellationTokenSource stop)
    {
        Progress = new JobProgress(JobState.Running);
        Task all = RunInOrder(job.Request, job.Manifest, stop);
        while (!await all.AtMost(ReportGap, clock))
        {
            if (_hasSaved)
            {
                await stay.Clear().Ended();
            }

            // Another process that shares the store may have cancelled or deleted the job.
            Task<bool> report = store.Update(id, Progress, clock.GetUtcNow());
            await report.Ended();
            if (report is { IsCompletedSuccessfully: true, Result: false })
            {
                await stop.CancelAsync();
            }
        }

        await all;
    }

    // Each computation starts once those that it reads are stored.
    private async Task RunInOrder(string request, JobManifest manifest, CancellationTokenSource stop)
    {
        if (manifest.Backtest is { } backtest)
        {
            await RunBacktest(request, manifest, backtest, stop.Token);
        }

        if (manifest.Fit is { } fit)
        {
            string[] earlier = fit.Earlier is null ? [] : [fit.Earlier];
            await Run(RequestFor(ComputationKind.Fit, fit.Computation, request, manifest, earlier), stop.Token);
        }

        if (manifest.Decision is { Plans: null } decision)
        {
            string[] inputs = manifest.Fit is null ? [] : [manifest.Fit.Computation];
            await Run(RequestFor(ComputationKind.Decision, decision.Computation, request, manifest, inputs), stop.Token);
            manifest = await Retry(() => AddWinners(request, manifest), stop.Token);
        }

        await RunArms(manifest.WithPlans(request), manifest, stop);
    }

    private static ComputationRequest RequestFor(
        ComputationKind kind, string key, string request, JobManifest manifest, string[] inputs
    ) => new(kind, key, request, manifest.Engine, Index: 0, inputs);

    private async Task RunBacktest(string request, JobManifest manifest, BacktestNote backtest, CancellationToken cancellation)
    {
        string[] earlier = [];
        foreach ((string key, string past) in backtest.Fits.Zip(JobPlanner.PastRequests(request)))
        {
            await RunPastFit(RequestFor(ComputationKind.Fit, key, past, manifest, earlier), cancellation);
            earlier = [key];
        }

        await Run(RequestFor(ComputationKind.Scoring, backtest.Scoring, request, manifest, backtest.Fits), cancellation);
    }

    private async Task RunArms(string request, JobManifest manifest, CancellationTokenSource stop)
    {
        var waiting = new Queue<ComputationRequest>();
        for (int arm = 0; arm < manifest.Arms.Count + manifest.Samples.Count; arm++)
        {
            waiting.Enqueue(manifest.EnsembleOf(arm, request));
        }

        string[] arms = [.. waiting.Select(arm => arm.Key)];
        int threads = Math.Max(1, workers.List().Sum(worker => worker.Threads));
        int smallAtOnce = Math.Min(SmallArmsPerThread * threads, MostSmallArms);
        int atOnce = manifest.Members <= SmallArmMembers ? smallAtOnce : LargeArmsAtOnce;
        await Task.WhenAll(Enumerable.Range(0, atOnce).Select(_ => TakeArms(waiting, stop)));
        if (manifest.Comparison is { } comparison)
        {
            await Run(RequestFor(ComputationKind.Comparison, comparison, request, manifest, arms), stop.Token);
            await Retry(DropPaired, stop.Token);
        }

        async Task<bool> DropPaired()
        {
            await planner.DropPaired(manifest);
            return true;
        }
    }

    private async Task<JobManifest> AddWinners(string request, JobManifest searched)
    {
        (JobManifest manifest, IReadOnlyList<Computation> computations) = await planner.WithWinners(id, request, searched);
        await store.Replan(id, StoredJson.Write(manifest), manifest.TotalMembers, computations);
        return manifest;
    }

    private async Task RunPastFit(ComputationRequest fit, CancellationToken cancellation)
    {
        try
        {
            await Run(fit, cancellation);
        }
        catch (ServiceException)
        {
            // The scores say which fits gave no result.
        }
    }

    private async Task TakeArms(Queue<ComputationRequest> waiting, CancellationTokenSource stop)
    {
        try
        {
            while (waiting.TryDequeue(out ComputationRequest? arm))
            {
                await Run(arm, stop.Token);
            }
        }
        catch (Exception)
        {
            await stop.CancelAsync();
            throw;
        }
    }

    private async Task Run(ComputationRequest computation, CancellationToken cancellation)
    {
        var seen = new ComputationProgress();
        while (!seen.IsFinished)
        {
            ComputationProgress now = await Retry(() => scenarios.Advance(computation).WaitAsync(cancellation), cancellation);
            _hasSaved |= now.HasSaved;
            if (!now.HasBegun)
            {
                Progress = Progress with { Activity = now.Activity };
                continue;
            }

            // What the store gave back after this job had seen it computed was not saved work.
            now = seen.Done > 0 ? now with { Resumed = seen.Resumed } : now;
            Progress = Progress with
            {
                Done = Progress.Done + now.Done - seen.Done,
                Failed = Progress.Failed + now.Failed - seen.Failed,
                Resumed = Progress.Resumed + now.Resumed - seen.Resumed,
                Activity = now.Activity,
            };
            seen = now;
        }

        _hasComputed |= !seen.WasStored;
    }

    private Task<bool> Report(CancellationToken cancellation) =>
        Retry(() => store.Update(id, Progress, clock.GetUtcNow()), cancellation);

    private async Task<T> Retry<T>(Func<Task<T>> attempt, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return await attempt();
            }
            catch (Exception error) when (error.IsTransient())
            {
                await Task.Delay(RetryDelay, clock, cancellation);
            }
        }
    }
}
