using Orleans.Concurrency;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Grains.Workers;

namespace ZikaCluster.Grains.Scenarios;

/// <summary>
/// Members so far. <c>Resumed</c> of them came from the store, and were not computed now. Only an ensemble has any; the
/// other kinds say what they are doing instead. <c>WasStored</c> is true if the store had the whole result. <c>HasBegun</c> is
/// false while it waits for memory, and <c>HasSaved</c> is true once the store holds more than it did.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record ComputationProgress(
    int Done = 0,
    int Failed = 0,
    int Resumed = 0,
    bool IsFinished = false,
    string Activity = "",
    bool WasStored = false,
    bool HasBegun = true,
    bool HasSaved = false
);

/// <summary>
/// Owns one computation on a model and a parameter set, such as an ensemble or a fit. Its key is their hash, so equal requests
/// share it.
/// </summary>
internal interface IScenarioGrain : IGrainWithStringKey
{
    /// <summary>
    /// Starts, resumes or joins the computation, and waits a moment for it. It goes on for as long as some job keeps
    /// asking.
    /// </summary>
    Task<ComputationProgress> Advance(ComputationRequest request, string job);

    /// <summary>If no other job wants the result, stops and saves a checkpoint.</summary>
    Task Release(string job);
}

[Reentrant, OwnSiloPlacement]
internal sealed class ScenarioGrain(
    ScenarioCache cache,
    MemoryBudget memory,
    ComputePool pool,
    IComputationStore store,
    IWorkers workers,
    TimeProvider clock
) : Grain, IScenarioGrain
{
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(60);
    private static readonly ComputationProgress Queued = new(Activity: "waiting for memory", HasBegun: false);

    private readonly HashSet<string> _jobs = [];
    private Attempt? _attempt;

    public async Task<ComputationProgress> Advance(ComputationRequest request, string job)
    {
        _jobs.Add(job);
        Attempt attempt = _attempt ??= Start(request with { Job = job });
        attempt.Stop.CancelAfter(Lease);
        if (await attempt.Task.AtMost(Waiting.Poll, clock))
        {
            // The store is the cache. Holding a result here would hide the deletion of its last job.
            Forget(attempt);
            _jobs.Remove(job);
            // A sweep's thousands of grains would otherwise linger for a quarter of an hour.
            if (_jobs.Count == 0)
            {
                DeactivateOnIdle();
            }

            await attempt.Task;
        }

        return attempt.Progress();
    }

    public async Task Release(string job)
    {
        if (_jobs.Remove(job) && _jobs.Count == 0)
        {
            await Stop();
        }
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => Stop();

    private Attempt Start(ComputationRequest request)
    {
        var attempt = new Attempt();
        attempt.Task = Run(request, attempt);
        return attempt;
    }

    private async Task Run(ComputationRequest request, Attempt attempt)
    {
        CancellationToken cancellation = attempt.Stop.Token;
        Scenario scenario = await cache.ScenarioOf(request, cancellation);
        int members = request.Kind == ComputationKind.Ensemble ? scenario.Baseline.Members : 0;

        // What the cache has needs no memory, so it does not queue.
        if (await ComputationRun.Stored(request, members, store) is { } stored)
        {
            Telemetry.CacheHits.Add(request.Kind == ComputationKind.Ensemble ? 1 : 0);
            attempt.Progress = () => stored;
            return;
        }

        Footprint footprint = ComputationKinds.FootprintOf(request, scenario);
        using IDisposable room = await memory.ForComputation(footprint, cancellation);
        var run = new ComputationRun(request, ComputationKinds.Start(request, scenario), members, store, workers, clock)
        {
            Concluding = work => pool.Run(request.Job, work, cancellation),
            MostAhead = memory.MostAhead(footprint),
            MayCheckpoint = MemoryBudget.MayCheckpoint(footprint),
        };
        attempt.Progress = () => run.Progress;
        try
        {
            await run.Run(cancellation);
        }
        finally
        {
            // The attempt outlives its room, so it must not keep what was gathered.
            ComputationProgress last = run.Progress;
            attempt.Progress = () => last;
        }
    }

    private async Task Stop()
    {
        if (_attempt is { } attempt)
        {
            await attempt.Stop.CancelAsync();
            await attempt.Task.Ended();
            Forget(attempt);
        }
    }

    private void Forget(Attempt attempt)
    {
        attempt.Stop.CancelAfter(Timeout.InfiniteTimeSpan);
        _attempt = ReferenceEquals(_attempt, attempt) ? null : _attempt;
    }

    private sealed class Attempt
    {
        public CancellationTokenSource Stop { get; } = new();

        public Task Task { get; set; } = Task.CompletedTask;

        public Func<ComputationProgress> Progress { get; set; } = () => Queued;
    }
}
