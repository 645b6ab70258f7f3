using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Gateway.Results;

/// <summary>
/// Sees when an arm has only put its outbreak off past the end of the run, which its effects would pass for prevention.
/// </summary>
internal static class Delays
{
    public const string Warning =
        "the outbreak is still going when the run ends, though the baseline's is over, so some of the effect is only delay; "
        + "raise 'time.days'";

    private const double Over = 0.2;
    private const double StillGoing = 0.1;

    public static bool IsPutOff(ArmResult arm, ArmResult baseline, string output) =>
        (CurveOf(baseline, output), CurveOf(arm, output)) is ([_, .., var ended] before, [_, .., var going] after)
        && after.Sum() < before.Sum()
        && ended < Over * before.Max()
        && going > 2 * ended
        && going > StillGoing * after.Max()
        && going > StillGoing * StillGoing * before.Max();

    // The mean, without the last row, whose incidence may cover only part of a step.
    private static double[] CurveOf(ArmResult result, string output)
    {
        int rows = result.Days.Length,
            first = Array.IndexOf(result.Outputs, output) * rows;
        return result.Bands.Length > 0
            ? [.. Enumerable.Range(first, rows - 1).Select(cell => result.Bands[(cell * Statistics.Length) + Statistics.Mean])]
            : [.. result.Trajectories.Skip(first).Take(rows - 1)];
    }
}
