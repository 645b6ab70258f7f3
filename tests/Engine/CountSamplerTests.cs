using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Tests.Engine;

/// <summary>
/// A draw by inversion is exact in distribution if its level lies within its count's step of the distribution function.
/// </summary>
public class CountSamplerTests
{
    [Theory]
    [InlineData(1, 0.3)]
    [InlineData(7, 0.5)]
    [InlineData(19, 0.52)]
    [InlineData(20, 0.5)]
    [InlineData(25, 0.41)]
    [InlineData(60, 0.97)]
    [InlineData(100, 0.1)]
    [InlineData(1_000, 0.0099)]
    [InlineData(1_000, 0.03)]
    [InlineData(3_000, 0.75)]
    [InlineData(100_000, 1e-8)]
    [InlineData(100_000, 0.002)]
    [InlineData(1_000_000, 0.25)]
    [InlineData(1e12, 4e-12)]
    [InlineData(1e12, 4e-11)]
    [InlineData(1e9, 0.2)]
    public void Binomial_draws_invert_the_distribution_function(double trials, double chance) =>
        AssertInverts(trials * chance, chance, level => CountSampler.Binomial(trials, chance, level));

    [Theory]
    [InlineData(1e-7)]
    [InlineData(0.3)]
    [InlineData(4)]
    [InlineData(9.99)]
    [InlineData(10)]
    [InlineData(37.5)]
    [InlineData(2_000)]
    [InlineData(5e7)]
    public unsafe void Poisson_draws_do_too(double mean)
    {
        var sampler = new CountSampler(capacity: 1);
        AssertInverts(mean, chance: 0, level =>
        {
            double count = 0;
            sampler.AddPoisson(mean, level, &count);
            sampler.Finish();
            return count;
        });
    }

    [Fact]
    public void A_huge_mean_has_normal_quantiles()
    {
        foreach (double level in (double[])[1e-12, 0.01, 0.4, 0.999])
        {
            double score = (CountSampler.Binomial(4e14, 0.5, level) - 2e14) / 1e7;
            Near.Equal(Normal.InvCDF(0, 1, level), score, 1e-6);
        }
    }

    [Fact]
    public void A_count_never_falls_as_its_chance_rises()
    {
        foreach (double level in (double[])[0.001, 0.3, 0.8, 0.9999])
        {
            double[] counts = [.. Enumerable.Range(0, 1_001).Select(step => CountSampler.Binomial(90, step / 1_000.0, level))];
            Assert.Equal(counts.Order(), counts);
            Assert.Equal((0, 90), (counts[0], counts[^1]));
        }
    }

    /// <summary>The probabilities come from their ratios, outwards from the mode, and are scaled to add up to 1.</summary>
    private static void AssertInverts(double mean, double chance, Func<double, double> draw)
    {
        int reach = 60 + (int)(12 * Math.Sqrt(mean));
        int first = Math.Max(0, (int)mean - reach);
        double[] masses = new double[(int)mean + reach - first];
        masses[(int)mean - first] = 1;
        for (int i = (int)mean - first; i + 1 < masses.Length; i++)
        {
            masses[i + 1] = masses[i] * Rise(first + i);
        }

        for (int i = (int)mean - first; i > 0; i--)
        {
            masses[i - 1] = masses[i] / Rise(first + i - 1);
        }

        double total = masses.Sum();
        double sum = 0;
        double[] atMost = [.. masses.Select(mass => sum += mass / total)];
        IEnumerable<double> tails = Enumerable.Range(0, 400).Select(step => Math.Pow(10, -1 - (step / 40.0)));
        IEnumerable<double> middle = Enumerable.Range(1, 20_000).Select(step => step * Constants.GoldenRatio % 1);
        foreach (double level in tails.Concat(tails.Select(tail => 1 - tail)).Concat(middle))
        {
            int index = (int)draw(level) - first;
            double rounding = 1e-13 + (3e-8 * Math.Min(level, 1 - level));
            Assert.InRange(level, (index > 0 ? atMost[index - 1] : 0) - rounding, atMost[index] + rounding);
        }

        double Rise(double count) => Math.Max(0, mean - (count * chance)) / ((count + 1) * (1 - chance));
    }
}
