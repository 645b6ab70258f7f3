using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>
/// Has the JIT compile the engine and an arm's kernels while something else, such as a silo's start, is awaited.
/// </summary>
internal static class WarmUp
{
    private const int MostSteps = 500;

    public static void Run(Arm arm)
    {
        Arm small = arm with { Members = Batch.Size, Trajectories = 1, Solver = arm.Solver with { MaxSteps = MostSteps } };
        var ensemble = new Ensemble(small);
        ensemble.Accept(EnsembleWork.Run(new CompiledArm(small), range: 0, CancellationToken.None));
        ensemble.Finish();
    }
}
