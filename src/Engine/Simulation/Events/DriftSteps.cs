using ZikaCluster.Engine.Sampling;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Engine.Simulation;

/// <summary>One week's move of a drifting parameter: an autoregression of its logarithm, with rare jumps.</summary>
internal static class DriftSteps
{
    // One that never reverts must still stay a number.
    private const double FarthestLog = 50;

    /// <summary>The factor for a week, from that of the week before. The key is this parameter's own.</summary>
    public static double Next(DriftSizes sizes, double factor, int week, ulong key)
    {
        double score = Hashing.NormalScore(Hashing.At(key, 0));
        if (week == 0)
        {
            return Math.Exp(sizes.SdAtStart * score);
        }

        bool jumps = Hashing.Level(Hashing.At(key, 1)) < sizes.Jumps;
        double sd = jumps ? double.Hypot(sizes.Sd, sizes.JumpSd) : sizes.Sd;
        double log = ((1 - sizes.Reverts) * Math.Log(factor)) + (sd * score);
        return Math.Exp(Math.Clamp(log, -FarthestLog, FarthestLog));
    }
}
