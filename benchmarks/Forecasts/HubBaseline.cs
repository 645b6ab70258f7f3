using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Benchmarks;

/// <summary>The forecast hubs' baseline: the last count plus a sum of past changes of either sign, cut at 0.</summary>
internal static class HubBaseline
{
    private const double Rounding = 1e-9;

    /// <summary>Its quantiles at each horizon, by exact convolution.</summary>
    public static double[][] Of(int[] counts)
    {
        int[] rises = [.. counts.Skip(1).Zip(counts, (after, before) => after - before)];
        int[] changes = [.. rises, .. rises.Select(rise => -rise)];
        SortedDictionary<int, double> chances = new() { [counts[^1]] = 1 };
        double[][] quantiles = new double[RealSeries.Horizons][];
        for (int ahead = 0; ahead < quantiles.Length; ahead++)
        {
            chances = AfterAChange(chances, changes);
            quantiles[ahead] = [.. Statistics.Levels.Select(Quantile)];
        }

        return quantiles;

        // A level that falls between two sums takes their middle, so that the median is the last count.
        double Quantile(double level) => Math.Max(0, (At(chances, level - Rounding) + At(chances, level + Rounding)) / 2);
    }

    private static SortedDictionary<int, double> AfterAChange(SortedDictionary<int, double> chances, int[] changes)
    {
        Dictionary<int, double> next = [];
        foreach ((int count, double chance) in chances)
        {
            foreach (int change in changes)
            {
                next[count + change] = next.GetValueOrDefault(count + change) + (chance / changes.Length);
            }
        }

        return new SortedDictionary<int, double>(next);
    }

    private static double At(SortedDictionary<int, double> chances, double level)
    {
        foreach ((int count, double chance) in chances)
        {
            level -= chance;
            if (level <= 0)
            {
                return count;
            }
        }

        return chances.Keys.Last();
    }
}
