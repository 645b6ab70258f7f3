using System.Globalization;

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

/// <summary>
/// A statistical forecast whose coefficients are pooled over many outbreaks. The logarithm of one more than a count is taken
/// to be logistic, with its own scale to either side. docs/forecasting.md has the formula.
/// </summary>
internal sealed record PooledRegression(double[] Coefficients)
{
    /// <summary>Each feature has a coefficient for the shift, the slope, and the logarithms of the two scales.</summary>
    public const int Terms = 4;

    private const double LowerGrowth = 0.45;
    private const double UpperGrowth = 0.28;

    // Blocks this long are more like months than weeks.
    private const double LeastMonth = 18;

    private static readonly Lazy<PooledRegression> Weekly = new(() => Shipped("weekly"));
    private static readonly Lazy<PooledRegression> Monthly = new(() => Shipped("monthly"));

    public static PooledRegression For(double blockDays) => (blockDays < LeastMonth ? Weekly : Monthly).Value;

    /// <summary>How far the logarithm at a level lies from the middle.</summary>
    public static double Spread(double[] terms, double horizon, double level)
    {
        double scale = level < 0.5
            ? Math.Exp(terms[2]) * Math.Pow(horizon, LowerGrowth)
            : Math.Exp(terms[3]) * Math.Pow(horizon, UpperGrowth);
        return scale * Math.Log(level / (1 - level));
    }

    /// <summary>
    /// The logarithm of one more than the median. Outbreaks teach that counts fall in the end, and nothing of those that stay
    /// level, so steady counts go to their recent mean instead.
    /// </summary>
    public static double Middle(SeriesFeatures features, double[] terms, double horizon)
    {
        double change = terms[0] + (terms[1] * Math.Log(horizon));
        return features.Level + double.Lerp(change, features.BelowMean, features.Steadiness);
    }

    public double[] TermsOf(SeriesFeatures features)
    {
        double[] terms = new double[Terms];
        for (int i = 0; i < Coefficients.Length; i++)
        {
            terms[i % Terms] += Coefficients[i] * features.Values[i / Terms];
        }

        return terms;
    }

    /// <summary>A block's count at each level, so many blocks ahead.</summary>
    public double[] Quantiles(SeriesFeatures features, double horizon, IEnumerable<double> levels)
    {
        double[] terms = TermsOf(features);
        double middle = Middle(features, terms, horizon);
        var logs = levels.Select(level => middle + Spread(terms, horizon, level));
        return [.. logs.Select(log => Math.Max(0, Math.Exp(log) - 1))];
    }

    private static PooledRegression Shipped(string table)
    {
        Stream resource = typeof(PooledRegression).Assembly.GetManifestResourceStream("pooled-coefficients.csv")!;
        using var file = new StreamReader(resource);
        IEnumerable<string[]> rows = file.ReadToEnd()
            .Split('\n')
            .Select(line => line.Split(','));
        IEnumerable<string> cells = rows.Where(row => row[0] == table)
            .SelectMany(row => row[^Terms..]);
        return new PooledRegression([.. cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))]);
    }
}
