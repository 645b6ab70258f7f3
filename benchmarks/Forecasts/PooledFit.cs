using System.Globalization;
using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Benchmarks;

/// <summary>
/// Fits the pooled regression by Adam (Kingma and Ba 2015). It minimises the mean, over outbreaks, of the logarithm of the
/// weighted interval score, so that a large outbreak counts for no more than a small one.
/// </summary>
internal static class PooledFit
{
    private const string File = "src/Engine/Forecasting/pooled-coefficients.csv";
    private const int Steps = 200;
    private const double FirstRate = 0.08;
    private const double MomentumKept = 0.85;
    private const double SizeKept = 0.99;

    // Scores on counts are all about the peaks, so part of the loss is on logarithms.
    private const double ShareOnLogs = 0.25;

    // Months give few examples, and follow them too closely unless they are held harder.
    private const double MonthlyStiffness = 15;

    // The ridge penalty of each term.
    private static readonly double[] Penalties = [0.008, 0.008, 0.002, 0.002];

    /// <summary>Rewrites the coefficients that the program ships.</summary>
    public static void Refit()
    {
        RealSeries[] all = RealSeries.All();
        List<string> lines = ["table,feature,shift,slope,lower,upper"];
        foreach (Period period in (Period[])[Period.Week, Period.Month])
        {
            string table = period == Period.Week ? "weekly" : "monthly";
            double[][] byFeature = [.. Of(all, period).Coefficients.Chunk(PooledRegression.Terms)];
            foreach ((string feature, double[] terms) in SeriesFeatures.Names.Zip(byFeature))
            {
                IEnumerable<string> cells = terms.Select(term => term.ToString("0.000", CultureInfo.InvariantCulture));
                lines.Add($"{table},{feature},{string.Join(',', cells)}");
            }
        }

        if (all.Length > 0)
        {
            System.IO.File.WriteAllText(File, string.Concat(lines.Select(line => $"{line}\n")));
            Console.WriteLine($"  Wrote {File} from {all.Length} series.");
        }
    }

    public static PooledRegression Of(IEnumerable<RealSeries> weekly, Period period)
    {
        Example[][] outbreaks = [.. weekly.Select(series => ExamplesOf(series, period)).Where(examples => examples.Length > 0)];
        int count = SeriesFeatures.Names.Count * PooledRegression.Terms;
        var regression = new PooledRegression(new double[count]);
        regression.Coefficients[2] = regression.Coefficients[3] = -1;
        double stiffness = period == Period.Week ? 1 : MonthlyStiffness;

        double[] momentum = new double[count];
        double[] size = new double[count];
        for (int step = 1; step <= Steps && outbreaks.Length > 0; step++)
        {
            double[][] gradients = Array.ConvertAll(outbreaks, examples => Gradient(regression, examples));
            double rate = FirstRate * (1.02 - ((double)step / Steps));
            for (int i = 0; i < count; i++)
            {
                double penalty = i < PooledRegression.Terms ? 0 : stiffness * Penalties[i % PooledRegression.Terms];
                double slope = gradients.Average(gradient => gradient[i]) + (penalty * regression.Coefficients[i]);
                momentum[i] = double.Lerp(slope, momentum[i], MomentumKept);
                size[i] = double.Lerp(slope * slope, size[i], SizeKept);
                double unbiased = momentum[i] / (1 - Math.Pow(MomentumKept, step));
                double spread = Math.Sqrt(size[i] / (1 - Math.Pow(SizeKept, step)));
                regression.Coefficients[i] -= rate * unbiased / (spread + 1e-9);
            }
        }

        return regression;
    }

    // Months are few, so each outbreak is cut into them in four ways.
    private static Example[] ExamplesOf(RealSeries weekly, Period period)
    {
        int[] daysLater = [0, 7, 14, 21];
        RealSeries[] cuts = period == Period.Week ? [weekly] : Array.ConvertAll(daysLater, weekly.ByMonth);
        List<Example> examples = [];
        foreach (RealSeries series in cuts)
        {
            foreach (int known in series.Origins)
            {
                var counts = new RecentCounts(series.Rows[..known], _ => 1, period);
                Observation[] next = series.Rows[known..(known + RealSeries.Horizons)];
                double[] blocks = Array.ConvertAll(next, row => row.Count * counts.BlockDays / row.Days);
                examples.Add(new Example(SeriesFeatures.Of(counts.Blocks()), blocks));
            }
        }

        return [.. examples];
    }

    /// <summary>Of one outbreak's loss.</summary>
    private static double[] Gradient(PooledRegression regression, Example[] examples)
    {
        var onCounts = new PinballLoss(regression.Coefficients.Length);
        var onLogs = new PinballLoss(regression.Coefficients.Length);
        foreach ((SeriesFeatures features, double[] next) in examples)
        {
            double[] terms = regression.TermsOf(features);
            for (int horizon = 1; horizon <= next.Length; horizon++)
            {
                double middle = PooledRegression.Middle(features, terms, horizon);
                double count = next[horizon - 1];
                foreach (double level in Statistics.Levels)
                {
                    double spread = PooledRegression.Spread(terms, horizon, level);
                    double log = Math.Max(0, middle + spread);

                    // How the logarithm moves with each term. It does not, where it is cut at 0.
                    double moves = 1 - features.Steadiness;
                    double lower = level < 0.5 ? spread : 0;
                    ReadOnlySpan<double> slopes = [moves, moves * Math.Log(horizon), lower, spread - lower];
                    double isFree = log > 0 ? 1 : 0;
                    onCounts.Add(level, Math.Exp(log) - 1 - count, isFree * Math.Exp(log), slopes);
                    onLogs.Add(level, log - Math.Log(1 + count), isFree, slopes);
                }
            }

            onCounts.EndExample(features);
            onLogs.EndExample(features);
        }

        return [.. onCounts.OfLogarithm().Zip(onLogs.OfLogarithm(), (a, b) => double.Lerp(a, b, ShareOnLogs))];
    }

    private sealed record Example(SeriesFeatures Features, double[] Next);

    /// <summary>A sum of pinball losses, with its gradient.</summary>
    private sealed class PinballLoss(int coefficients)
    {
        private readonly double[] _byTerm = new double[PooledRegression.Terms];
        private readonly double[] _gradient = new double[coefficients];
        private double _sum;

        public void Add(double level, double excess, double scale, ReadOnlySpan<double> slopes)
        {
            double slope = excess > 0 ? 1 - level : -level;
            _sum += slope * excess;
            for (int term = 0; term < slopes.Length; term++)
            {
                _byTerm[term] += slope * scale * slopes[term];
            }
        }

        public void EndExample(SeriesFeatures features)
        {
            for (int i = 0; i < _gradient.Length; i++)
            {
                _gradient[i] += _byTerm[i % _byTerm.Length] * features.Values[i / _byTerm.Length];
            }

            Array.Clear(_byTerm);
        }

        public IEnumerable<double> OfLogarithm() => _gradient.Select(slope => slope / _sum);
    }
}
