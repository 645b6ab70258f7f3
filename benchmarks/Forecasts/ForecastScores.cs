using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Engine.Inference;
using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Benchmarks;

/// <summary>
/// Scores the scenario of <c>zika forecast</c> on real outbreaks. Each is forecast with a regression that was fitted to the
/// others alone. docs/forecasting.md defines the score.
/// </summary>
internal static class ForecastScores
{
    private const int WeeksBetweenOrigins = 4;

    public static void Run(Bench bench)
    {
        RealSeries[] all = RealSeries.All();
        if (all.Length == 0)
        {
            return;
        }

        PooledRegression[] weekly = [.. all.AsParallel().AsOrdered().Select(one => PooledFit.Of(all.Except([one]), Period.Week))];
        RelativeScores whole = Score("Weekly", all, weekly, lastShare: 1);
        bench.AtMost("Relative WIS", whole.OnCounts, 0.84);
        bench.AtMost("Relative WIS of the worst series", whole.Worst, 1.25);
        bench.Within("Counts within the 50 % limits", whole.Within50, 42, 60);
        bench.Within("Counts within the 95 % limits", whole.Within95, 90, 98);
        bench.AtMost("Relative WIS with the last week half reported", Score("Half reported", all, weekly, 0.5).OnCounts, 0.92);

        RealSeries[] longer = Array.FindAll(all, series => series.ByMonth(0).Origins.Any());
        PooledRegression[] monthly = Array.ConvertAll(longer, one => PooledFit.Of(all.Except([one]), Period.Month));
        Score("Monthly", Array.ConvertAll(longer, series => series.ByMonth(0)), monthly, lastShare: 1);
    }

    private static RelativeScores Score(string label, RealSeries[] all, PooledRegression[] regressions, double lastShare)
    {
        Outcome[][] outcomes = [.. all.Zip(regressions, (series, pooled) => Forecasts(series, pooled, lastShare).ToArray())];
        var combined = RelativeScores.Of(outcomes, outcome => outcome.Combined);
        int forecasts = outcomes.Sum(ofSeries => ofSeries.Length) / RealSeries.Horizons;
        Console.WriteLine($"  {label}: {forecasts} forecasts of {all.Length} series");
        Console.WriteLine($"    combined      {combined}");
        Console.WriteLine($"    filter alone  {RelativeScores.Of(outcomes, outcome => outcome.Model)}");
        return combined;
    }

    private static IEnumerable<Outcome> Forecasts(RealSeries series, PooledRegression regression, double lastShare)
    {
        ReadOnlyMemory<byte> handover = default;
        int gap = series.Period == Period.Week ? WeeksBetweenOrigins : 1;
        foreach (int known in series.Origins.Where((_, index) => index % gap == 0))
        {
            var counts = new SourceFile("cases.csv", series.Text(known, lastShare));
            var options = new ForecastOptions(series.Population, $"{{ forecast: model, reported: {Wording.Exact(lastShare)} }}");
            var problems = new ProblemList();
            Fit fit = ForecastScenario.For(counts, counts.Name, "", options, problems)!.Resolve(problems)!.Fit!;
            FitResult result = LocalFit.Run(fit, ref handover);
            double[] model = result.Predictions[(fit.Observations.Count * Statistics.Length)..];
            double[] combined = new Combination(fit, regression).Combine(result);
            double[][] baseline = HubBaseline.Of([.. series.Rows.Take(known).Select(row => (int)row.Count)]);
            for (int ahead = 0; ahead < RealSeries.Horizons; ahead++)
            {
                double count = series.Rows[known + ahead].Count;
                double[] ofModel = Statistics.QuantilesAt(model, ahead);
                yield return new Outcome(count, baseline[ahead], ofModel, Statistics.QuantilesAt(combined, ahead));
            }
        }
    }
}
