using System.Globalization;
using MathNet.Numerics.Distributions;

namespace ZikaCluster.Benchmarks;

/// <summary>What a fit costs, and whether its intervals are as wide as they should be.</summary>
internal static class Fitting
{
    private const int Outbreaks = 100;
    private static readonly string[] Fitted = ["beta_h", "reporting", "I_0", "dispersion"];

    public static void Speed(Bench bench)
    {
        string counts = Path.GetFullPath(Path.Combine(Bench.RealData, "girardot-2015.csv"));
        if (!File.Exists(counts))
        {
            Console.WriteLine("  Skipped: set REAL_DATA to the folder that holds girardot-2015.csv.");
            return;
        }

        string scenario = $$"""
            model: outbreak
            parameters: { N: 102225, beta_h: loguniform(0.05, 20), reporting: loguniform(0.001, 1), I_0: loguniform(0.1, 5000) }
            time: { start: 2015-09-01 }
            fit: { data: '{{counts}}' }
            """;
        Measurement[] runs = Bench.Medians(
            ("The Girardot fit, two cores", bench.Zika(bench.Write("girardot.yaml", scenario), cores: 2)),
            ("The standard job, 2,000,000 members, two cores", bench.Zika(StandardJob.File, cores: 2, "--members", "2000000"))
        );
        bench.AtMost("The fit over the standard job", runs[0].Seconds / runs[1].Seconds, 1);
    }

    /// <summary>
    /// Each outbreak is drawn from the priors that it is then fitted with, so nine in ten intervals should hold the truth.
    /// </summary>
    public static void Calibration(Bench bench)
    {
        const string Common = """
            model: outbreak
            parameters: { N: 50000, beta_h: loguniform(0.3, 1.5), reporting: loguniform(0.01, 0.3), I_0: loguniform(1, 100) }
            time: { start: 2026-01-04, days: 210, step: 7 }
            outputs: [cases]

            """;
        bench.Zika(bench.Write("truth.yaml", $"{Common}members: {Outbreaks}\ntrajectories: {Outbreaks}\nseed: 1"), cores: 2)();
        (Dictionary<string, string>[] truths, Dictionary<string, string>[] series) = (
            bench.Table("members.csv"),
            bench.Table("series.csv")
        );
        var random = new Random(1);
        int[] covered = new int[Fitted.Length];
        foreach (Dictionary<string, string> truth in truths)
        {
            double size = 3 * Math.Pow(20, random.NextDouble());
            truth["dispersion"] = size.ToString(CultureInfo.InvariantCulture);
            IEnumerable<string> rows = series
                .Where(row => row["member"] == truth["member"])
                .Skip(1)
                .Select(
                    (row, week) =>
                        $"{7 * week},{Poisson.Sample(random, Math.Max(1e-12, Gamma.Sample(random, size, size) * Bench.Number(row["cases"])))}\n"
                );
            bench.Write("counts.csv", $"day,cases\n{string.Concat(rows)}");
            bench.Zika(bench.Write("fit.yaml", Common + "fit: { data: counts.csv, dispersion: loguniform(3, 60) }"), cores: 2)();
            foreach (Dictionary<string, string> row in bench.Table("parameters.csv"))
            {
                double value = Bench.Number(truth[row["parameter"]]);
                covered[Array.IndexOf(Fitted, row["parameter"])] +=
                    Bench.Number(row["q0.05"]) <= value && value <= Bench.Number(row["q0.95"]) ? 1 : 0;
            }
        }

        foreach ((string name, int count) in Fitted.Zip(covered))
        {
            bench.Within($"90 % intervals of {name} that hold the truth", count, 82, 97);
        }
    }
}
