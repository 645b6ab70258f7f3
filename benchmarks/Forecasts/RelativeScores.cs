using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Benchmarks;

/// <summary>A count, and the quantiles that each method forecast for it.</summary>
internal sealed record Outcome(double Count, double[] Baseline, double[] Model, double[] Combined);

/// <summary>One method's weighted interval scores over the baseline's, and the percentages of counts within its limits.</summary>
internal sealed record RelativeScores(double OnCounts, double OnLogs, double Worst, double Within50, double Within95)
{
    public static RelativeScores Of(Outcome[][] bySeries, Func<Outcome, double[]> forecast)
    {
        double[] onCounts = Array.ConvertAll(bySeries, outcomes => Ratio(outcomes, count => count));
        double[] onLogs = Array.ConvertAll(bySeries, outcomes => Ratio(outcomes, count => Math.Log(1 + count)));
        Outcome[] all = [.. bySeries.SelectMany(outcomes => outcomes)];
        return new RelativeScores(GeometricMean(onCounts), GeometricMean(onLogs), onCounts.Max(), Within(0.5), Within(0.95));

        double Ratio(Outcome[] outcomes, Func<double, double> scale)
        {
            double ours = outcomes.Sum(one => Wis(forecast(one), one.Count, scale));
            return ours / outcomes.Sum(one => Wis(one.Baseline, one.Count, scale));
        }

        double Within(double width) => 100 * all.Average(one => Coverage(forecast(one), one.Count, width));
    }

    public override string ToString() =>
        $"{OnCounts:F3} on counts, {OnLogs:F3} on logarithms, {Worst:F2} at worst; {Within50:F0} and {Within95:F0} % within";

    private static double GeometricMean(double[] values) => Math.Exp(values.Average(Math.Log));

    private static double Wis(double[] quantiles, double count, Func<double, double> scale) =>
        Scoring.Of([.. quantiles.Select(scale)], scale(count)).IntervalScore;

    // A count that ties with several quantiles is spread over their levels, or a run of zeros would lie within any limits.
    private static double Coverage(double[] quantiles, double count, double width)
    {
        double[] edges = [0, .. Statistics.Levels, 1];
        double first = edges[quantiles.Count(quantile => quantile < count)];
        double last = edges[quantiles.Count(quantile => quantile <= count) + 1];
        double inside = Math.Min(last, (1 + width) / 2) - Math.Max(first, (1 - width) / 2);
        return Math.Max(0, inside) / (last - first);
    }
}
