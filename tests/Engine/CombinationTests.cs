using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Tests.Engine;

public class CombinationTests
{
    private static readonly DateOnly Sunday = new(2026, 1, 4);

    [Fact]
    public void The_regression_gives_the_quantiles_of_its_formula()
    {
        // Worked by hand: the last counts are e² − 1, so the level is 2, and every feature of change is 0.
        double count = Math.Exp(2) - 1;
        double[] coefficients = new double[32];
        (coefficients[0], coefficients[1], coefficients[2], coefficients[3]) = (0.1, -0.2, -1, -2);
        coefficients[5 * 4] = 0.5;

        var features = SeriesFeatures.Of([0, 0, .. Enumerable.Repeat(count, 12)]);
        double[] quantiles =
            new PooledRegression(coefficients).Quantiles(features with { Steadiness = 0 }, horizon: 4, [0.1, 0.5, 0.9]);

        double middle = 2 + 0.1 + (0.5 / Math.E) - (0.2 * Math.Log(4));
        Assert.All(
            features.Values.Zip([1, 0, 0, 0, 0, 1 / Math.E, 0, 1 / Math.E]), pair => Near.Equal(pair.Second, pair.First, 0, 1e-12)
        );
        Near.Equal(Math.Exp(middle - (Math.Exp(-1) * Math.Pow(4, 0.45) * Math.Log(9))) - 1, quantiles[0], 1e-12);
        Near.Equal(Math.Exp(middle) - 1, quantiles[1], 1e-12);
        Near.Equal(count, PooledRegression.For(7).Quantiles(features, horizon: 4, [0.5])[0], 1e-12, what: "steady counts stay");
        Near.Equal(Math.Exp(middle + (Math.Exp(-2) * Math.Pow(4, 0.28) * Math.Log(9))) - 1, quantiles[2], 1e-12);
    }

    [Fact]
    public void Blocks_bridge_a_gap_and_allow_for_late_reports()
    {
        Observation[] weeks = [Week(0, 70), Week(2, 140), Week(3, 35)];

        var counts = new RecentCounts(weeks, row => row == 2 ? 0.25 : 1, Period.Week);

        Assert.Equal([70, 105, 140, 140], counts.Blocks().Select(count => Math.Round(count, 9)));
        Assert.Equal(2, counts.HorizonOf(Week(5, 0)));
    }

    [Fact]
    public void Daily_counts_keep_their_weekends_and_their_weekly_total()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 70).Select(day => $"{day},{(day % 7 is 0 or 6 ? 10 : 100)}\n");
        string text = "parameters: { rate: 74 }\ntime: { start: 2026-01-04 }\nfit: { data: t.csv, drift: [rate], forecast: combined, horizons: 7 }";

        var fitted = new Fitted(Scenarios.Resolve(text, Fitted.Steady, $"day,cases\n{string.Concat(rows)}").Fit);

        double[] medians = [.. Enumerable.Range(70, 7).Select(day => Statistics.MedianAt(fitted.Result.Predictions, day))];
        Assert.All([medians[0], medians[6]], weekend => Assert.InRange(weekend, 5, 25));
        Assert.All(medians[1..6], weekday => Assert.InRange(weekday, 70, 120));
        Near.Equal(520, fitted.Result.Samples.Chunk(7).Select(week => week.Sum()).Order().ElementAt(100), 0.15);
    }

    [Theory]
    [InlineData("rate: 30", "drift: [rate]")]
    [InlineData("rate: 'uniform(10, 50)'", "particles: 512")]
    public void Samples_have_the_combined_quantiles(string rate, string keys)
    {
        int[] counts = [190, 230, 204, 188, 221, 215, 240, 199];

        var result = new Fitted(Fitted.Weekly(rate, counts, $"{keys}, forecast: combined, horizons: 3")).Result;

        Assert.All(Enumerable.Range(0, 3), ahead =>
        {
            double[] quantiles = Statistics.QuantilesAt(result.Predictions, counts.Length + ahead);
            double[] ofSamples = Statistics.QuantilesAt(
                Statistics.Of(result.Samples.Chunk(3).Select(course => course[ahead])), 0
            );
            Assert.All(quantiles.Zip(ofSamples).Skip(2).SkipLast(2), pair => Near.Equal(pair.First, pair.Second, 0.02));
            Assert.InRange(quantiles[11], 150, 230);
        });
    }

    [Fact]
    public void Late_reports_scale_a_fit_without_drift_too()
    {
        // The rate's posterior is gamma(2 + 105, 0.5 + 7 × 3.5).
        var fitted = new Fitted(Fitted.Weekly("rate: gamma(2, 2)", [30, 31, 29, 15], "likelihood: poisson, reported: [0.5]"));

        Near.Equal(MathNet.Numerics.Distributions.Gamma.InvCDF(107, 25, 0.5), fitted.Quantile("rate", 0.5), 0.01);
    }

    private static Observation Week(int index, double count) =>
        new(Sunday.AddDays(7 * index), Sunday.AddDays((7 * index) + 6), count);
}
