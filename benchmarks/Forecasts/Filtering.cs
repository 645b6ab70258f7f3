using ZikaCluster.Engine.Inference;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Benchmarks;

/// <summary>What a forecast costs, and whether the filter's bands are as wide as they should be.</summary>
internal static class Filtering
{
    private const int Outbreaks = 100;
    private const int Weeks = 26;

    private const string Drifting = """
        model: outbreak
        parameters: { N: 200000, beta_h: 0.15, reporting: "loguniform(0.02, 0.2)", I_0: "loguniform(30, 300)" }
        time: { start: 2026-01-04 }
        fit: { data: cases.csv, drift: [beta_h], dispersion: "loguniform(10, 100)", horizons: 4 }
        """;

    private static readonly DateOnly Start = new(2026, 1, 4);

    public static void Speed(Bench bench)
    {
        string small = bench.Write("small.yaml", "model: outbreak\nparameters: { beta_h: 'uniform(0.25, 0.6)' }\nmembers: 1000");
        Measurement[] runs = Bench.Medians(
            ("zika run with 1,000 members", bench.Zika(small, cores: 2)),
            ("zika forecast from 52 weeks", Forecast(weeks: 52, particles: 4_096)),
            ("The same from 156 weeks", Forecast(weeks: 156, particles: 4_096)),
            ("The same with 8 times the particles", Forecast(weeks: 156, particles: 32_768))
        );
        bench.AtMost("A year's forecast over the run", runs[1].Seconds / runs[0].Seconds, 2);
        bench.AtMost("Three times the rows", runs[2].Seconds / runs[1].Seconds, 3);
        bench.AtMost("Eight times the particles", runs[3].Seconds / runs[2].Seconds, 8);

        Func<Measurement> Forecast(int weeks, int particles)
        {
            var random = new RandomStream(seed: 1, round: 0, particle: 0);
            IEnumerable<double> means = Enumerable.Range(0, weeks).Select(week => 40 * Math.Exp(2 * Math.Sin(week / 8.3)));
            IEnumerable<double> counts = means.Select(mean => CountLikelihood.Draw(mean, dispersion: 30, random));
            string file = bench.Write($"cases{weeks}.csv", CaseFile(counts));
            return bench.Command(cores: 2, "forecast", file, "--population", "2000000", "--fit", $"particles: {particles}");
        }
    }

    /// <summary>Each outbreak is drawn from the model that then filters it, so nine in ten bands should hold the truth.</summary>
    public static void Calibration(Bench bench)
    {
        Fit whole = FitOf(Enumerable.Repeat(1.0, Weeks + 4));
        Arm ofTruth = whole.Arm with { Seed = 1 };
        var batch = new Batch(new CompiledArm(ofTruth));
        var random = new RandomStream(seed: 1, round: 0, particle: 0);
        OrderedDictionary<string, int> held = [];
        foreach (Member truth in batch.RunAll(0, Outbreaks, default))
        {
            IEnumerable<(double Mean, double Dispersion)> expected = whole.Observations.Select(week =>
                ParticleRunner.Expected(whole, batch, truth, week)
            );
            double[] counts = [.. expected.Select(week => CountLikelihood.Draw(week.Mean, week.Dispersion, random))];
            ReadOnlyMemory<byte> none = default;
            FitResult result = LocalFit.Run(FitOf(counts[..Weeks]), ref none);
            foreach (int week in (int[])[4, Weeks / 2, Weeks])
            {
                Judge($"rt in week {week}", result.Rt!.Statistics, week - 1, batch.Output(truth, 2)[(7 * week) - 4]);
            }

            Judge("next week's count", result.Predictions, Weeks, counts[Weeks]);
            Judge("the count four weeks on", result.Predictions, Weeks + 3, counts[Weeks + 3]);
        }

        foreach ((string what, int count) in held)
        {
            bench.Within($"90 % bands that hold {what}", count, 82, 97);
        }

        void Judge(string what, double[] table, int quantity, double truth)
        {
            double[] quantiles = Statistics.QuantilesAt(table, quantity);
            held[what] = held.GetValueOrDefault(what) + (quantiles[2] <= truth && truth <= quantiles[^3] ? 1 : 0);
        }
    }

    private static string CaseFile(IEnumerable<double> counts) =>
        "date,cases\n" + string.Concat(counts.Select((count, week) => $"{Start.AddDays(7 * week):O},{count}\n"));

    private static Fit FitOf(IEnumerable<double> counts)
    {
        var file = new SourceFile("cases.csv", CaseFile(counts));
        return ScenarioResolver.Resolve(new SourceFile("", Drifting), _ => file, new Adjustments(), new ProblemList())!.Fit!;
    }
}
