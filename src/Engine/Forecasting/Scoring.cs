using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Engine.Forecasting;

/// <summary>How one forecast of one period turned out. A lower interval score is better.</summary>
internal readonly record struct Score(double Median, double IntervalScore, bool IsWithin50, bool IsWithin95);

/// <summary>Scores forecasts that are given as quantiles at <see cref="Statistics.Levels"/>.</summary>
internal static class Scoring
{
    // Places among the levels.
    private const int Median = 11;
    private const int LowerOf50 = 6;
    private const int LowerOf95 = 1;

    /// <summary>The weighted interval score (Bracher et al. 2021) is twice the quantiles' mean pinball loss.</summary>
    public static Score Of(IReadOnlyList<double> quantiles, double count)
    {
        double loss = 0;
        for (int i = 0; i < quantiles.Count; i++)
        {
            double level = Statistics.Levels[i];
            double slope = count < quantiles[i] ? level - 1 : level;
            loss += (count - quantiles[i]) * slope;
        }

        double meanLoss = loss / quantiles.Count;
        return new Score(quantiles[Median], 2 * meanLoss, IsWithin(LowerOf50), IsWithin(LowerOf95));

        bool IsWithin(int lower)
        {
            int upper = quantiles.Count - 1 - lower;
            return quantiles[lower] <= count && count <= quantiles[upper];
        }
    }

    /// <summary>
    /// The forecast that nothing changes: the last rate of cases, give or take its past changes from row to row, which grow with
    /// the root of the horizon as a random walk's do.
    /// </summary>
    public static double[] NoChange(IReadOnlyList<Observation> past, Observation target, int horizon)
    {
        double[] rates = [.. past.Select(row => row.Count * target.Days / row.Days)];
        List<double> changes = rates.Length > 1 ? [] : [0];
        for (int row = 1; row < rates.Length; row++)
        {
            changes.Add(rates[row] - rates[row - 1]);
            changes.Add(rates[row - 1] - rates[row]);
        }

        double[] sorted = [.. changes.Order()];
        double[] quantiles = new double[Statistics.Levels.Count];
        for (int i = 0; i < quantiles.Length; i++)
        {
            double change = Math.Sqrt(horizon) * Statistics.Quantile(sorted, Statistics.Levels[i]);
            quantiles[i] = Math.Max(0, rates[^1] + change);
        }

        return quantiles;
    }

    /// <summary>Null unless some of the rows cover just that period.</summary>
    public static double? CountIn(Observation period, IEnumerable<Observation> known)
    {
        double days = 0;
        double count = 0;
        foreach (Observation row in known)
        {
            if (row.First >= period.First && row.Last <= period.Last)
            {
                days += row.Days;
                count += row.Count;
            }
        }

        return days == period.Days ? count : null;
    }
}
