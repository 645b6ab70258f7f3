namespace ZikaCluster.Engine.Forecasting;

/// <summary>
/// What the regression knows of a series: the logarithm of one more than its last count, its features, and from 0 to 1 how
/// steady it has been.
/// </summary>
internal sealed record SeriesFeatures(double Level, double[] Values, double Steadiness)
{
    public static IReadOnlyList<string> Names { get; } =
        ["constant", "last_change", "below_mean", "short_trend", "long_trend", "smallness", "roughness", "youth"];

    private const int Averaged = 3;
    private const int Bends = 6;
    private const int Longest = Averaged + 6;
    private const double YouthBlocks = 12;
    private const int SteadyBlocks = 12;
    private const double SteadyRange = 0.4;

    public double BelowMean => Values[2];

    /// <summary>Of counts in equal blocks, oldest first. Blocks before the first with cases take its count.</summary>
    public static SeriesFeatures Of(IEnumerable<double> blocks)
    {
        double[] since = [.. blocks.SkipWhile(count => count == 0)];
        double[] counts = [.. Enumerable.Repeat(since.FirstOrDefault(), Longest), .. since.TakeLast(Longest)];
        double roughness = Enumerable.Range(0, Bends).Average(Bend);
        double[] values =
        [
            1,
            Math.Tanh(Log(0) - Log(1)),
            LogMean(0) - Log(0),
            Math.Tanh(LogMean(0) - LogMean(2)),
            Math.Tanh((LogMean(0) - LogMean(6)) / 2),
            Math.Exp(-LogMean(0) / 2),
            roughness / (roughness + 0.5),
            Math.Exp(-since.Length / YouthBlocks),
        ];
        return new SeriesFeatures(Log(0), values, SteadinessOf(since));

        double Log(int back) => Math.Log(1 + counts[^(back + 1)]);

        double Bend(int back) => Math.Abs(Log(back) - (2 * Log(back + 1)) + Log(back + 2));

        double LogMean(int back) => Math.Log(1 + counts[^(back + Averaged)..^back].Average());
    }

    private static double SteadinessOf(double[] counts)
    {
        if (counts.Length < SteadyBlocks)
        {
            return 0;
        }

        IEnumerable<double[]> groups = counts[^SteadyBlocks..].Chunk(Averaged);
        double[] logs = [.. groups.Select(group => Math.Log(1 + group.Average()))];
        return Math.Exp(-Math.Pow((logs.Max() - logs.Min()) / SteadyRange, 2));
    }
}
