using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ZikaCluster.Engine.Inference;

/// <summary>
/// The probability of some counts, given their means: negative binomial with variance mean + mean² / dispersion, or Poisson
/// where the dispersion is infinite.
/// </summary>
internal sealed class CountLikelihood
{
    /// <summary>Keeps a case on a day when the model has none unlikely, and not impossible, so a fit can find its way.</summary>
    public const double LeastMean = 1e-10;

    private const int Width = 8;
    private const double LargestPoissonMean = 1e8;

    private readonly double[] _counts;
    private readonly double[] _weights;
    private readonly (double Count, int Times)[] _distinct;
    private readonly double _constant;

    public CountLikelihood(IReadOnlyList<double> counts)
    {
        int padding = (Width - (counts.Count % Width)) % Width;
        _counts = [.. counts, .. new double[padding]];
        _weights = [.. counts.Select(_ => 1.0), .. new double[padding]];
        _distinct =
        [
            .. counts.Where(count => count > 0).CountBy(count => count).Select(entry => (entry.Key, entry.Value)).Order(),
        ];
        _constant = -counts.Sum(count => SpecialFunctions.GammaLn(count + 1));
    }

    /// <summary>How many means it takes: the counts, padded to whole vectors with any finite numbers.</summary>
    public int Length => _counts.Length;

    public static double Draw(double mean, double dispersion, RandomStream random)
    {
        double rate =
            Math.Max(mean, LeastMean) * (double.IsFinite(dispersion) ? Gamma.Sample(random, dispersion, dispersion) : 1);
        return rate > LargestPoissonMean ? Math.Round(rate + (Math.Sqrt(rate) * random.NextNormal()))
            : rate > 0 ? Poisson.Sample(random, rate)
            : rate;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Log(ReadOnlySpan<double> means, double dispersion)
    {
        bool isPoisson = double.IsPositiveInfinity(dispersion);
        Vector512<double> sum = Vector512<double>.Zero,
            size = Vector512.Create(dispersion),
            logSize = Vector512.Create(Math.Log(dispersion));
        for (int row = 0; row < _counts.Length; row += Width)
        {
            Vector512<double> count = Vector512.Create<double>(_counts.AsSpan(row));
            Vector512<double> mean = Vector512.Max(Vector512.Create(means[row..]), Vector512.Create(LeastMean));
            Vector512<double> loss = mean;
            if (!isPoisson)
            {
                Vector512<double> logTotal = Vector512.Log(mean + size);
                loss = (count * logTotal) + (size * (logTotal - logSize));
            }

            sum += Vector512.Create<double>(_weights.AsSpan(row)) * ((count * Vector512.Log(mean)) - loss);
        }

        double total = _constant + Vector512.Sum(sum) + (isPoisson ? 0 : LogRisingFactorials(dispersion));
        return double.IsFinite(total) ? total : double.NegativeInfinity;
    }

    // The sum of log Γ(count + k) / Γ(k). Between near counts a product is quicker than the gamma function.
    private double LogRisingFactorials(double size)
    {
        const int Near = 12;
        double sum = 0,
            rising = 0,
            reached = 0,
            atSize = SpecialFunctions.GammaLn(size);
        foreach ((double count, int times) in _distinct)
        {
            double product = 1;
            for (bool isNear = count - reached <= Near; isNear && reached < count; reached++)
            {
                product *= size + reached;
            }

            rising = reached == count ? rising + Math.Log(product) : SpecialFunctions.GammaLn(count + size) - atSize;
            (sum, reached) = (sum + (times * rising), count);
        }

        return sum;
    }
}
