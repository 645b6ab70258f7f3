using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Inference;
using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Engine.Forecasting;

/// <summary>Chooses how a fit is made: by the filter if anything drifts, and otherwise by the sampler.</summary>
internal static class Fits
{
    public static IComputation Start(Fit fit)
    {
        var combination = new Combination(fit);
        return fit.IsFiltered ? new FilterComputation(fit, combination.Amend) : new FitComputation(fit, combination.Amend);
    }

    public static WorkResult Run(
        Fit fit,
        WorkItem item,
        Func<Arm, CompiledArm> compile,
        CancellationToken cancellation
    ) =>
        fit.IsFiltered
            ? FilterComputation.Run(fit, item, compile, cancellation)
            : ParticleWork.Run(fit, item, compile, cancellation);
}
