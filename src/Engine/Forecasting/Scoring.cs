using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Engine.Forecasting;

/// <summary>How one forecast of one period turned out. A lower interval score is better.</summary>
internal readonly record struct Score(double Median, double IntervalScore, bool IsWithin50, bool IsWithin95);

/// <summary>Scores forecasts that are given as quantiles at <see cref="Statistics.Levels"/>.</summary>
internal static class Scoring
{
    private const int Middle = 11;

    /// <summary>The weighted interval score (Bracher et al. 2021) is twice the quantiles' mean pinball loss.</summary>
    public static Score Of(IReadOnlyList<double> quantiles, double count)
    {
        double loss = quantiles
            .Zip(Statistics.Levels, (quantile, level) => (count - quantile) * (level - (count < quantile ? 1 : 0)))
            .Average();
        return new Score(quantiles[Middle], 2 * loss, Within(Middle - 5), Within(1));

        bool Within(int lower) => quantiles[lower] <= count && count <= quantiles[^(lower + 1)];
    }

    /// <summary>
    /// The forecast that nothing changes: the last rate of cases, give or take its past changes from row to row, which grow with
    /// the root of the horizon as a random walk's do.
    /// </summary>
    public static double[] NoChange(IReadOnlyList<Observation> past, Observation target, int horizon)
    {
        double[] rates = [.. past.Select(row => row.Count * target.Days / row.Days)];
        double[] changes =
        [
            .. rates
                .Zip(rates.Skip(1))
                .SelectMany(pair => new[] { pair.Second - pair.First, pair.First - pair.Second })
                .DefaultIfEmpty()
                .Order(),
        ];
        return
        [
            .. Statistics.Levels.Select(level =>
                Math.Max(0, rates[^1] + (Math.Sqrt(horizon) * Statistics.Quantile(changes, level)))
            ),
        ];
    }

    /// <summary>Null unless some of the rows cover just that period.</summary>
    public static double? CountIn(Observation period, IEnumerable<Observation> known)
    {
        Observation[] within = [.. known.Where(row => row.First >= period.First && row.Last <= period.Last)];
        return within.Sum(row => row.Days) == period.Days ? within.Sum(row => row.Count) : null;
    }
}
