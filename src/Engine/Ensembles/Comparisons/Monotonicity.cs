using MathNet.Numerics.Statistics;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>
/// Looks for what makes a rank correlation mislead: an outcome that rises with an input and also falls with it. Ranks have
/// a mean of 0 and a variance of 1.
/// </summary>
internal static class Monotonicity
{
    // Chance alone passes five standard errors less than once in a million tries.
    private const double StandardErrors = 5;
    private const double NotableTurn = 0.2;
    private const double NotableCorrelation = 0.2;
    private const int MembersPerBin = 40;
    private const int FewestBins = 4;
    private const int MostBins = 12;

    /// <summary>True if the outcome's mean, in bins of the input, clearly goes both up and down.</summary>
    public static bool Turns(double[] input, double[] outcome)
    {
        int bins = Math.Clamp(input.Length / MembersPerBin, FewestBins, MostBins);
        double[] sorted = [.. outcome];
        Array.Sort([.. input], sorted);
        double[] means = new double[bins];
        double variance = 0;
        for (int bin = 0; bin < bins; bin++)
        {
            int first = bin * sorted.Length / bins;
            int end = (bin + 1) * sorted.Length / bins;
            double[] values = sorted[first..end];
            means[bin] = values.Mean();
            variance += values.Variance() / bins;
        }

        double rise = 0;
        double fall = 0;
        for (int bin = 1; bin < bins; bin++)
        {
            rise = Math.Max(rise, means[bin] - means[..bin].Min());
            fall = Math.Max(fall, means[..bin].Max() - means[bin]);
        }

        double error = Math.Sqrt(2 * variance * bins / input.Length);
        return Math.Min(rise, fall) > Math.Max(NotableTurn, StandardErrors * error);
    }

    /// <summary>True if the outcome goes one way with the input where another is low, and the other where that is high.</summary>
    public static bool TurnsWith(double[] input, double[] other, double[] outcome)
    {
        // Ranks this far from the middle are the outer thirds.
        const double Third = 0.577;
        double low = CorrelationWhere(rank => rank < -Third);
        double high = CorrelationWhere(rank => rank > Third);
        double least = Math.Max(NotableCorrelation, StandardErrors / Math.Sqrt(input.Length / 3.0));
        return low * high < 0 && Math.Min(Math.Abs(low), Math.Abs(high)) > least;

        double CorrelationWhere(Func<double, bool> test)
        {
            List<double> inputs = [];
            List<double> outcomes = [];
            for (int member = 0; member < input.Length; member++)
            {
                if (test(other[member]))
                {
                    inputs.Add(input[member]);
                    outcomes.Add(outcome[member]);
                }
            }

            return Correlation.Pearson(inputs, outcomes);
        }
    }
}
