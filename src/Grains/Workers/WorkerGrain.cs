using System.Diagnostics;
using Orleans.Concurrency;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Ensembles;

namespace ZikaCluster.Grains.Workers;

/// <summary>A <see cref="WorkResult"/> as it crosses the network, with the silo that computed it.</summary>
[GenerateSerializer, Immutable]
internal sealed record WorkReply(string Silo, ReadOnlyMemory<byte> Outcome, long Runs, double[]? Members, int FirstMember)
{
    public static WorkReply Of(string silo, WorkResult result) =>
        new(silo, result.Outcome, result.Runs, result.Members, result.FirstMember);
}

/// <summary>One on each silo, keyed by its address. It keeps no state, so any call may be repeated anywhere.</summary>
internal interface IWorkerGrain : IGrainWithStringKey
{
    Task<int> CountThreads();

    [ResponseTimeout("12:00:00")]
    Task<WorkReply> Run(ComputationRequest request, int index, ReadOnlyMemory<byte> task, CancellationToken cancellation);

    [ResponseTimeout("00:10:00")]
    Task<double[]> Replay(ComputationRequest request, int first, int count, CancellationToken cancellation);
}

[Reentrant, OwnSiloPlacement]
internal sealed class WorkerGrain(
    ComputePool pool,
    HeadStart headStart,
    ScenarioCache cache,
    MemoryBudget memory,
    IComputationStore store,
    WorkMeter meter,
    ILocalSiloDetails silo
) : Grain, IWorkerGrain
{
    public Task<int> CountThreads() => Task.FromResult(pool.Threads);

    public async Task<WorkReply> Run(
        ComputationRequest request,
        int index,
        ReadOnlyMemory<byte> task,
        CancellationToken cancellation
    )
    {
        Scenario scenario = await cache.ScenarioOf(request, cancellation);
        bool isOfBaseline = request is { Kind: ComputationKind.Ensemble, Index: 0 };
        Task<WorkResult>? begun = isOfBaseline ? headStart.Take(scenario.Baseline, index) : null;
        using IDisposable room = await memory.ForItem(ComputationKinds.FootprintOf(request, scenario), cancellation);
        WorkResult result = await (begun?.WaitAsync(cancellation) ?? pool.Run(request.Job, Compute, cancellation));
        meter.CountMembers((int)result.Runs);
        return WorkReply.Of(silo.Name, result);

        WorkResult Compute()
        {
            using Activity? span = Telemetry.Traces.StartActivity("piece");
            span?.SetTag("zika.computation", request.Key).SetTag("zika.piece", index);
            var context = new WorkContext(request, cache, store, cancellation);
            return ComputationKinds.Run(context, new WorkItem(index, task));
        }
    }

    public Task<double[]> Replay(ComputationRequest request, int first, int count, CancellationToken cancellation)
    {
        var context = new WorkContext(request, cache, store, cancellation);
        return pool.Run(job: request.Key, Compute, cancellation);

        double[] Compute() => EnsembleWork.Replay(cache.CompileArm(context), first, count, cancellation);
    }
}
