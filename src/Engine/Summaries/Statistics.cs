namespace ZikaCluster.Engine.Summaries;

/// <summary>
/// The layout of one quantity's statistics: mean, standard deviation, then a quantile for each level. NaN is undefined.
/// </summary>
internal static class Statistics
{
    public const int Mean = 0;
    public const int Sd = 1;
    public const int FirstQuantile = 2;
    public const int Length = FirstQuantile + 23;

    public static IReadOnlyList<double> Levels { get; } =
    [0.01, 0.025, .. Enumerable.Range(1, 19).Select(twentieths => twentieths / 20.0), 0.975, 0.99];

    /// <summary>Of values that are all at hand. Those that are not finite are left out.</summary>
    public static double[] Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite)];
        Array.Sort(sorted);
        double mean = sorted.Length == 0 ? double.NaN : Math.Clamp(sorted.Average(), sorted[0], sorted[^1]);
        double sd =
            sorted.Length < 2
                ? double.NaN
                : Math.Sqrt(sorted.Sum(value => (value - mean) * (value - mean)) / (sorted.Length - 1));
        return [mean, sd, .. Levels.Select(level => Quantile(sorted, level))];
    }

    /// <summary>Linear between order statistics: type 7 of Hyndman and Fan (1996).</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double level)
    {
        double rank = level * (sorted.Length - 1);
        return sorted.IsEmpty ? double.NaN : Between(sorted[(int)rank], sorted[(int)Math.Ceiling(rank)], rank - (int)rank);
    }

    public static double Between(double low, double high, double share) => Math.Min(low + (share * (high - low)), high);
}
