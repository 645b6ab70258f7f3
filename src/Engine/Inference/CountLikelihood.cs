using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Inference;

/// <summary>
/// The probability of some counts, given their means: negative binomial with variance mean + mean² / dispersion, or Poisson
/// where the dispersion is infinite.
/// </summary>
internal sealed class CountLikelihood
{
    /// <summary>Keeps a case on a day when the model has none unlikely, and not impossible, so a fit can find its way.</summary>
    public const double LeastMean = 1e-10;

    private const double LargestPoissonMean = 1e8;
    private static readonly int Width = Vector<double>.Count;

    private readonly double[] _counts;
    private readonly double[] _weights;
    private readonly KeyValuePair<double, int>[] _distinct;
    private readonly double _constant;

    public CountLikelihood(IReadOnlyList<double> counts)
    {
        int padding = (Width - (counts.Count % Width)) % Width;
        _counts = [.. counts, .. new double[padding]];
        _weights = [.. counts.Select(_ => 1.0), .. new double[padding]];
        IEnumerable<double> positive = counts.Where(count => count > 0);
        _distinct = [.. positive.CountBy(count => count).OrderBy(entry => entry.Key)];
        _constant = -counts.Sum(count => SpecialFunctions.GammaLn(count + 1));
    }

    /// <summary>How many means it takes: the counts, padded to whole vectors with any finite numbers.</summary>
    public int Length => _counts.Length;

    /// <summary>Of one count, but for the logarithm of its factorial, which is the same whatever the mean.</summary>
    public static double LogKernel(double count, double mean, double dispersion)
    {
        mean = Math.Max(mean, LeastMean);
        if (double.IsPositiveInfinity(dispersion))
        {
            return (count * Math.Log(mean)) - mean;
        }

        double ofNone = -dispersion * Math.Log(1 + (mean / dispersion));
        if (count == 0)
        {
            return ofNone;
        }

        double risingFactorial = SpecialFunctions.GammaLn(count + dispersion) - SpecialFunctions.GammaLn(dispersion);
        return ofNone + risingFactorial + (count * Math.Log(mean / (mean + dispersion)));
    }

    public static double Draw(double mean, double dispersion, RandomStream random)
    {
        // The negative binomial is a Poisson whose rate has a gamma distribution.
        double factor = double.IsFinite(dispersion) ? Gamma.Sample(random, dispersion, dispersion) : 1;
        double rate = Math.Max(mean, LeastMean) * factor;
        if (rate > LargestPoissonMean)
        {
            return Math.Round(rate + (Math.Sqrt(rate) * random.NextNormal()));
        }

        return rate > 0 ? Poisson.Sample(random, rate) : rate;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Log(ReadOnlySpan<double> means, double dispersion)
    {
        bool isPoisson = double.IsPositiveInfinity(dispersion);
        Vector<double> sum = Vector<double>.Zero;
        Vector<double> size = Vector.Create(dispersion);
        Vector<double> logSize = Vector.Create(Math.Log(dispersion));
        Vector<double> leastMean = Vector.Create(LeastMean);
        for (int row = 0; row < _counts.Length; row += Width)
        {
            Vector<double> count = Vector.Create<double>(_counts.AsSpan(row));
            Vector<double> mean = Vector.Max(Vector.Create(means[row..]), leastMean);
            Vector<double> loss = mean;
            if (!isPoisson)
            {
                Vector<double> logTotal = Vector.Log(mean + size);
                loss = (count * logTotal) + (size * (logTotal - logSize));
            }

            Vector<double> weight = Vector.Create<double>(_weights.AsSpan(row));
            sum += weight * ((count * Vector.Log(mean)) - loss);
        }

        double total = _constant + Vector.Sum(sum) + (isPoisson ? 0 : LogRisingFactorials(dispersion));
        return double.IsFinite(total) ? total : double.NegativeInfinity;
    }

    // The sum of log Γ(count + k) / Γ(k). Between near counts a product is quicker than the gamma function.
    private double LogRisingFactorials(double size)
    {
        const int Near = 12;
        double sum = 0;
        double rising = 0;
        double reached = 0;
        double atSize = SpecialFunctions.GammaLn(size);
        foreach ((double count, int times) in _distinct)
        {
            double product = 1;
            bool isNear = count - reached <= Near;
            while (isNear && reached < count)
            {
                product *= size + reached;
                reached++;
            }

            rising = reached == count ? rising + Math.Log(product) : SpecialFunctions.GammaLn(count + size) - atSize;
            sum += times * rising;
            reached = count;
        }

        return sum;
    }
}
