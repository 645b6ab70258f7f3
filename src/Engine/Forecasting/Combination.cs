using ZikaCluster.Engine.Inference;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Engine.Forecasting;

/// <summary>Averages a model's forecast with the statistical one, quantile by quantile (Vincent 1912).</summary>
internal sealed class Combination(Fit fit, PooledRegression regression)
{
    // The average is too sure that counts will not fall, so its lower half is stretched, on the log scale.
    private const double LowerStretch = 1.1;
    private const int DrawsOfADay = 400;

    public Combination(Fit fit)
        : this(fit, PooledRegression.For(fit.Counts.Period.MeanDays))
    {
    }

    /// <summary>The same result with each of its forecasts combined, if the fit asks for that.</summary>
    public FitResult Amend(FitResult result)
    {
        if (fit.Forecast != ForecastMethod.Combined)
        {
            return result;
        }

        int fitted = fit.Observations.Count * Statistics.Length;
        double[] forecast = Combine(result);
        return result with
        {
            Predictions = [.. result.Predictions[..fitted], .. forecast],
            Samples = Reshaped(result.Samples!, forecast),
            PastForecasts = result.PastForecasts?.Select(Amend).ToArray(),
        };
    }

    /// <summary>The statistics of the counts in the periods that a fit forecasts.</summary>
    public double[] Combine(FitResult result)
    {
        double[] ofModel = result.Predictions[(fit.Observations.Count * Statistics.Length)..];
        double[] trusted = result.IsLost ? Array.ConvertAll(ofModel, _ => double.NaN) : ofModel;
        return Combine(fit.Observations.Count, fit.Targets, trusted);
    }

    private double[] Combine(int observations, IReadOnlyList<Observation> targets, double[] ofModel)
    {
        var counts = new RecentCounts([.. fit.Observations.Take(observations)], fit.ShareReported, fit.Counts.Period);
        var features = SeriesFeatures.Of(counts.Blocks());
        DailyNoise? noise = fit.Counts.Period.MeanDays < counts.BlockDays ? new DailyNoise(counts.Daily) : null;
        List<double> table = [];
        foreach ((int index, Observation target) in targets.Index())
        {
            // The model knows nothing of weekends.
            double weekday = target.Days == 1
                ? noise!.FactorAfter(target.Last.DayNumber - counts.Last.DayNumber)
                : 1;
            double[] model = Array.ConvertAll(Statistics.QuantilesAt(ofModel, index), count => weekday * count);
            double share = weekday * target.Days / counts.BlockDays;
            double[] statistical = Statistical(features, counts.HorizonOf(target), share, noise);
            table.AddRange(StatisticsOf(Average(model, statistical)));
        }

        return [.. table];
    }

    private static double[] Average(double[] model, double[] statistical)
    {
        double[] logs = new double[model.Length];
        for (int level = 0; level < logs.Length; level++)
        {
            double mean = double.IsNaN(model[level])
                ? statistical[level]
                : (model[level] + statistical[level]) / 2;
            logs[level] = Math.Log(1 + mean);
        }

        double middle = logs[logs.Length / 2];
        return Array.ConvertAll(logs, log =>
        {
            double stretched = log < middle ? middle - (LowerStretch * (middle - log)) : log;
            return Math.Round(Math.Max(0, Math.Exp(stretched) - 1));
        });
    }

    private static double[] StatisticsOf(double[] quantiles)
    {
        const int Points = 100;
        var shares = Enumerable.Range(0, Points).Select(point => (point + 0.5) / Points);
        double[] moments = Statistics.Of(shares.Select(share => CountAt(quantiles, share)));
        return [.. moments[..Statistics.FirstQuantile], .. quantiles];
    }

    /// <summary>Linear between the quantiles, and level past the outer ones.</summary>
    private static double CountAt(double[] quantiles, double level)
    {
        IReadOnlyList<double> levels = Statistics.Levels;
        int above = 1;
        while (above < levels.Count - 1 && levels[above] < level)
        {
            above++;
        }

        double share = (level - levels[above - 1]) / (levels[above] - levels[above - 1]);
        double within = Math.Clamp(share, 0, 1);
        return Math.Round(double.Lerp(quantiles[above - 1], quantiles[above], within));
    }

    /// <summary>
    /// Gives each period's samples the combined distribution, and keeps their ranks, so that they still rise and fall together
    /// as the model's do: ensemble copula coupling (Schefzik, Thorarinsdottir and Gneiting 2013).
    /// </summary>
    private double[] Reshaped(double[] samples, double[] forecast)
    {
        int periods = fit.Targets.Count;
        int count = samples.Length / periods;
        double[] reshaped = new double[samples.Length];
        for (int period = 0; period < periods; period++)
        {
            double[] quantiles = Statistics.QuantilesAt(forecast, period);
            IEnumerable<int> places = Enumerable.Range(0, count).Select(sample => (sample * periods) + period);

            // Ties broken in one order would tie the periods together.
            IOrderedEnumerable<int> bySize = places.OrderBy(place => samples[place]);
            int[] ranked = [.. bySize.ThenBy(place => Hashing.At(0, (ulong)place))];
            for (int rank = 0; rank < count; rank++)
            {
                reshaped[ranked[rank]] = CountAt(quantiles, (rank + 0.5) / count);
            }
        }

        return reshaped;
    }

    private PastForecast Amend(PastForecast past) =>
        past with { Predictions = Combine(past.Observations, fit.UsualTargets(past.Observations), past.Predictions) };

    /// <summary>The quantiles of a period that holds a share of its block's cases.</summary>
    private double[] Statistical(SeriesFeatures features, double horizon, double share, DailyNoise? noise)
    {
        if (noise is null)
        {
            return Array.ConvertAll(regression.Quantiles(features, horizon, Statistics.Levels), count => share * count);
        }

        var random = new RandomStream(fit.Arm.Seed, RandomStream.DailyNoiseRound, particle: 0);
        IEnumerable<double> levels = Enumerable.Range(0, DrawsOfADay).Select(draw => (draw + 0.5) / DrawsOfADay);
        double[] ofBlock = regression.Quantiles(features, horizon, levels);
        double[] counts = Array.ConvertAll(ofBlock, count => CountLikelihood.Draw(share * count, noise.Dispersion, random));
        return Statistics.QuantilesAt(Statistics.Of(counts), 0);
    }
}
