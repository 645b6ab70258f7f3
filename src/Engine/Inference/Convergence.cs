using MathNet.Numerics.Statistics;

namespace ZikaCluster.Engine.Inference;

/// <summary>
/// Whether chains have forgotten where they began, for the worst of the coordinates and the log-likelihood. <c>MeanShift</c> is
/// how far the mean moves from the first sweep to the last, in standard errors.
/// </summary>
internal readonly record struct Convergence(double RHat, double EffectiveDraws, double MeanShift)
{
    private const double MostRHat = 1.1;
    private const double MostMeanShift = 5;
    private const double Hopeless = 1e3;
    private const double NoVariance = 1e-24;

    public bool Holds => RHat <= MostRHat && MeanShift <= MostMeanShift;

    /// <summary>R-hat is Gelman and Rubin's (1992). With many short chains it measures how alike one chain's draws are.</summary>
    public static Convergence Of(IReadOnlyList<Particles> sweeps)
    {
        List<Convergence> each = [];
        for (int dimension = 0; dimension <= sweeps[0].Dimensions; dimension++)
        {
            double[][] columns = [.. sweeps.Select(sweep => sweep.Column(dimension))];
            each.Add(Of(columns));
        }

        double rHat = each.Max(one => one.RHat);
        double effectiveDraws = each.Min(one => one.EffectiveDraws);
        double meanShift = each.Max(one => one.MeanShift);
        return new Convergence(rHat, effectiveDraws, meanShift);
    }

    private static Convergence Of(double[][] sweeps)
    {
        int length = sweeps.Length;
        int chains = sweeps[0].Length;
        double[] means = new double[chains];
        double[] variances = new double[chains];
        for (int chain = 0; chain < chains; chain++)
        {
            double[] draws = Array.ConvertAll(sweeps, sweep => sweep[chain]);
            (means[chain], variances[chain]) = ArrayStatistics.MeanVariance(draws);
        }

        double within = variances.Average();
        double between = StreamingStatistics.Variance(means);
        double total = ((length - 1) * within / length) + between;

        // A likelihood that no draw changes has nothing to converge.
        if (total <= NoVariance * (1 + Math.Pow(means[0], 2)))
        {
            return new Convergence(RHat: 1, EffectiveDraws: length * chains, MeanShift: 0);
        }

        double rHat = Math.Min(Math.Sqrt(total / within), Hopeless);
        double effectiveDraws = chains * Math.Min(length, total / between);
        double shift = Math.Abs(sweeps[^1].Mean() - sweeps[0].Mean());
        return new Convergence(rHat, effectiveDraws, MeanShift: shift / Math.Sqrt(2 * total / chains));
    }
}
