namespace ZikaCluster.Benchmarks;

/// <summary>The standard job beside Boost.odeint: speed per core, a second thread, and memory.</summary>
internal static class StandardJob
{
    public const string File = "examples/standard-job.yaml";

    public static void Run(Bench bench)
    {
        Measurement[] runs = Bench.Medians(
            ("Boost.odeint, 1,000,000 members, one core", () => bench.Time(cores: 1, "artifacts/boost-standard-job", "1000000")),
            ("ZikaCluster, one core", bench.Zika(File, cores: 1)),
            ("ZikaCluster, two cores", bench.Zika(File, cores: 2))
        );
        (Measurement boost, Measurement one, Measurement two) = (runs[0], runs[1], runs[2]);

        // The two draw different members, so their means differ by sampling error: about 0.1 %.
        double[] ours = [.. bench.Table("measures.csv").Select(row => Bench.Number(row["mean"]))];
        double disagreement = boost
            .Output.Split(' ')
            .Zip(ours, (theirs, mean) => Math.Abs((Bench.Number(theirs) / mean) - 1))
            .Max();

        Measurement tenfold = bench.Zika(File, cores: 2, "--members", "10000000")();
        Console.WriteLine(
            $"  {"ZikaCluster, 10,000,000 members, two cores, one run",-58}{tenfold.Seconds,8:F2} s{tenfold.Megabytes,7:F0} MB"
        );
        bench.AtMost("Relative difference of the measures' means", disagreement, 0.004);
        bench.AtLeast("Speed per core, over Boost.odeint's", boost.Seconds / one.Seconds, 2);
        bench.AtLeast("Two threads over one", one.Seconds / two.Seconds, 1.7);
        bench.AtMost("Peak memory in MB", Math.Max(one.Megabytes, two.Megabytes), 600);
        bench.AtMost("Memory for ten times the members, as a ratio", tenfold.Megabytes / two.Megabytes, 1.2);
    }
}
