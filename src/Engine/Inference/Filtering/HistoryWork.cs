using MemoryPack;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Engine.Inference;

/// <summary>An item of a filter's last round: some of its draws, as a stored posterior.</summary>
[MemoryPackable]
internal sealed partial record HistoryTask(int Index, ReadOnlyMemory<byte> Draws);

/// <summary>Counts that the draws might have reported, and their <c>rt</c> in each period and then on the last day.</summary>
[MemoryPackable]
internal sealed partial record HistoryResult(double[][] Counts, double[][] Rt);

/// <summary>Runs some of a filter's draws again from day 0, to see how their whole histories sit with the counts.</summary>
internal static class HistoryWork
{
    // A count is far cheaper than a history.
    private const int CountsPerHistory = 2;

    public static HistoryResult Run(CompiledArm compiled, Fit fit, HistoryTask task, CancellationToken cancellation)
    {
        var posterior = Posterior.Read(fit, task.Draws.Span);
        var batch = new Batch(compiled);
        var random = new RandomStream(fit.Arm.Seed, RandomStream.HistoryRound, task.Index);
        List<double[]> counts = [];
        List<double[]> rts = [];
        foreach (Member member in batch.RunAll(0, posterior.Count, cancellation, new Sampler(fit.Arm, posterior)))
        {
            for (int repeat = 0; repeat < CountsPerHistory; repeat++)
            {
                counts.Add(Counts(fit, batch, member, random));
            }

            bool hasRt = fit.Arm.Outputs[^1].Kind == SymbolKind.Rt;
            int ofRt = fit.Arm.Outputs.Count - 1;
            rts.Add(hasRt ? RtByPeriod(fit, batch.Output(member, ofRt)) : [double.NaN]);
        }

        return new HistoryResult([.. counts], [.. rts]);
    }

    private static double[] Counts(Fit fit, Batch batch, Member member, RandomStream random)
    {
        double[] counts = new double[fit.Observations.Count];
        for (int row = 0; row < counts.Length; row++)
        {
            (double mean, double dispersion) = ParticleRunner.Expected(fit, batch, member, fit.Observations[row]);
            bool isKnown = member.Failure is null && double.IsFinite(mean);
            counts[row] = isKnown ? CountLikelihood.Draw(fit.ShareReported(row) * mean, dispersion, random) : double.NaN;
        }

        return counts;
    }

    private static double[] RtByPeriod(Fit fit, ReadOnlySpan<double> daily)
    {
        List<double> values = [];
        foreach (Observation period in fit.Observations)
        {
            int middle = fit.EndOf(period) - ((period.Days + 1) / 2);
            values.Add(daily[middle]);
        }

        return [.. values, daily[^1]];
    }
}
