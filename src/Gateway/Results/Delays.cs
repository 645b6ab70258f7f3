using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Gateway.Results;

/// <summary>
/// Sees when an arm has only put its outbreak off past the end of the run, which its effects would pass for prevention.
/// </summary>
internal static class Delays
{
    // As shares of a curve's peak.
    private const double Over = 0.2;
    private const double StillGoing = 0.1;
    private const double Notable = 0.01;

    public static bool IsPutOff(ArmResult arm, ArmResult baseline, string output)
    {
        double[] before = CurveOf(baseline, output);
        double[] after = CurveOf(arm, output);
        if (before.Length < 2 || after.Length < 2)
        {
            return false;
        }

        double peak = before.Max();
        double last = after[^1];
        bool seemsToPrevent = after.Sum() < before.Sum();
        bool isBaselineOver = before[^1] < Over * peak;
        bool isNotable = last > 2 * before[^1] && last > Notable * peak;
        bool isStillGoing = last > StillGoing * after.Max();
        return seemsToPrevent && isBaselineOver && isNotable && isStillGoing;
    }

    // The mean, without the last row, whose incidence may cover only part of a step.
    private static double[] CurveOf(ArmResult result, string output)
    {
        int rows = result.Days.Length;
        int first = Array.IndexOf(result.Outputs, output) * rows;
        if (result.Bands.Length == 0)
        {
            return [.. result.Trajectories.Skip(first).Take(rows - 1)];
        }

        double[] means = new double[rows - 1];
        for (int row = 0; row < means.Length; row++)
        {
            means[row] = result.Bands[((first + row) * Statistics.Length) + Statistics.Mean];
        }

        return means;
    }
}
