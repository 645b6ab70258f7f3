using System.Globalization;

namespace ZikaCluster.Engine.Forecasting;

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
