using Orleans.Concurrency;
using ZikaCluster.Grains.Workers;

namespace ZikaCluster.Grains.Scenarios;

/// <summary>
/// Members so far. <c>Resumed</c> of them came from the store, and were not computed now. Only an ensemble has any; the
/// other kinds say what they are doing instead. <c>WasStored</c> is true if the store had the whole result.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record ComputationProgress(
    int Done = 0,
    int Failed = 0,
    int Resumed = 0,
    bool IsFinished = false,
    string Activity = "",
    bool WasStored = false
);

/// <summary>Owns one model and parameter set, and is keyed by their hash, so equal requests share one computation.</summary>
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

[Reentrant]
internal sealed class ScenarioGrain(ScenarioCache cache, IComputationStore store, IWorkers workers, TimeProvider clock)
    : Grain,
        IScenarioGrain
{
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(60);
    private readonly HashSet<string> _jobs = [];
    private Attempt? _attempt;

    public async Task<ComputationProgress> Advance(ComputationRequest request, string job)
    {
        _jobs.Add(job);
        Attempt attempt = _attempt ??= Start(request);
        attempt.Stop.CancelAfter(Lease);
        if (await attempt.Task.AtMost(Waiting.Poll, clock))
        {
            // The store is the cache. Holding a result here would hide the deletion of its last job.
            Forget(attempt);
            _jobs.Remove(job);
            await attempt.Task;
        }

        return attempt.Run.Progress;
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
        Scenario scenario = cache.ScenarioOf(request);
        int members = request.Kind == ComputationKind.Ensemble ? scenario.Baseline.Members : 0;
        var run = new ComputationRun(request, ComputationKinds.Start(request, scenario), members, store, workers, clock);
        var stop = new CancellationTokenSource();
        return new Attempt(run, run.Run(stop.Token), stop);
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

    private sealed record Attempt(ComputationRun Run, Task Task, CancellationTokenSource Stop);
}
