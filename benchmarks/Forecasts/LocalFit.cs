using System.Collections.Concurrent;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Engine.Inference;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Benchmarks;

/// <summary>Makes a fit in this process, since hundreds of them would spend most of their time starting.</summary>
internal static class LocalFit
{
    public static FitResult Run(Fit fit, ref ReadOnlyMemory<byte> handover)
    {
        IComputation computation = Fits.Start(fit);
        if (!handover.IsEmpty)
        {
            computation.TakeOver(handover.Span);
        }

        ConcurrentDictionary<Arm, CompiledArm> compiled = [];
        while (computation.NextRound() is { Count: > 0 } round)
        {
            foreach (WorkResult result in round.AsParallel().AsOrdered().Select(Do))
            {
                computation.Accept(result);
            }
        }

        ComputationResult finished = computation.Finish();
        handover = finished.Blocks.ElementAtOrDefault(ComputationResult.Handover);
        return (FitResult)finished.Value;

        WorkResult Do(WorkItem item) => Fits.Run(fit, item, arm => compiled.GetOrAdd(arm, _ => new CompiledArm(arm)), default);
    }
}
