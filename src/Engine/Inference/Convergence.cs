using MathNet.Numerics.Statistics;

namespace ZikaCluster.Engine.Inference;

/// <summary>
/// Whether chains have forgotten where they began, for the worst of the coordinates and the log-likelihood. <c>Drift</c> is how
/// far the mean moves from the first sweep to the last, in standard errors.
/// </summary>
internal readonly record struct Convergence(double RHat, double EffectiveDraws, double Drift)
{
    private const double MostRHat = 1.1;
    private const double MostDrift = 5;
    private const double Hopeless = 1e3;

    public bool Holds => RHat <= MostRHat && Drift <= MostDrift;

    /// <summary>R-hat is Gelman and Rubin's (1992). With many short chains it measures how alike one chain's draws are.</summary>
    public static Convergence Of(IReadOnlyList<Particles> sweeps)
    {
        Convergence[] each =
        [
            .. Enumerable
                .Range(0, sweeps[0].Dimensions + 1)
                .Select(dimension => Of([.. sweeps.Select(sweep => sweep.Column(dimension))])),
        ];
        return new Convergence(each.Max(one => one.RHat), each.Min(one => one.EffectiveDraws), each.Max(one => one.Drift));
    }

    private static Convergence Of(double[][] sweeps)
    {
        int length = sweeps.Length,
            chains = sweeps[0].Length;
        (double Mean, double Variance)[] ofChains =
        [
            .. Enumerable
                .Range(0, chains)
                .Select(chain => ArrayStatistics.MeanVariance(Array.ConvertAll(sweeps, sweep => sweep[chain]))),
        ];
        double within = ofChains.Average(chain => chain.Variance),
            between = ofChains.Select(chain => chain.Mean).Variance();
        double total = ((length - 1) * within / length) + between;

        // A likelihood that no draw changes has nothing to converge.
        return total <= 1e-24 * (1 + Math.Pow(ofChains[0].Mean, 2))
            ? new Convergence(1, length * chains, 0)
            : new Convergence(
                Math.Min(Math.Sqrt(total / within), Hopeless),
                chains * Math.Min(length, total / between),
                Math.Abs(sweeps[^1].Mean() - sweeps[0].Mean()) / Math.Sqrt(2 * total / chains)
            );
    }
}
