using Orleans.Concurrency;
using ZikaCluster.Grains.Fits;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Storage;

namespace ZikaCluster.Grains.Scenarios;

/// <summary>
/// Names one arm of a stored request, or its fit. Every silo resolves the request for itself, with the one validator.
/// <c>Posterior</c> is the computation of the fit that the arm draws from.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record ArmRequest(string Computation, string Request, int Arm, string Engine, string? Posterior = null)
{
    /// <summary>Stands for the fit, in place of an arm's index.</summary>
    public const int Fit = -1;
}

/// <summary>
/// Members so far. <c>Resumed</c> of them came from the store, and were not computed now. A fit has none, and says what it is
/// doing instead.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record ArmProgress(int Done, int Failed, int Resumed, bool IsFinished, string Activity = "");

/// <summary>The work of an arm or of a fit.</summary>
internal interface IComputationRun
{
    ArmProgress Progress { get; }

    Task Run(CancellationToken cancellation);
}

/// <summary>Owns one model and parameter set, and is keyed by their hash, so equal requests share one computation.</summary>
internal interface IScenarioGrain : IGrainWithStringKey
{
    /// <summary>
    /// Starts, resumes or joins the computation, and waits a moment for it. It goes on for as long as some job keeps
    /// asking.
    /// </summary>
    Task<ArmProgress> Advance(ArmRequest request, string job);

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

    public async Task<ArmProgress> Advance(ArmRequest request, string job)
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

    public Task Release(string job) => _jobs.Remove(job) && _jobs.Count == 0 ? Stop() : Task.CompletedTask;

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => Stop();

    private Attempt Start(ArmRequest request)
    {
        IComputationRun run =
            request.Arm == ArmRequest.Fit
                ? new FitRun(request, cache.ScenarioOf(request).Fit!, store, workers, clock)
                : new ArmRun(request, cache.ArmOf(request), store, workers, clock);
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

    private sealed record Attempt(IComputationRun Run, Task Task, CancellationTokenSource Stop);
}
