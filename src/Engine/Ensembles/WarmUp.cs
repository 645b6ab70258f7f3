using ZikaCluster.Models.Resolution;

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
        var reader = new ByteReader(PieceRun.Run(new CompiledArm(small), piece: 0, CancellationToken.None).Tally.Span);
        var tally = new Tally(small);
        tally.Merge(ref reader);
        tally.Finish();
    }
}
