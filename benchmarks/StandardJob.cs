namespace ZikaCluster.Benchmarks;

/// <summary>How the standard job's time and memory follow threads, members, rows and flows.</summary>
internal static class StandardJob
{
    public static string File { get; } = Path.GetFullPath("examples/standard-job.yaml");

    public static void Run(Bench bench)
    {
        Measurement[] threads = Bench.Medians(
            ("2,000,000 members, one core", bench.Zika(File, cores: 1, "--members", "2000000")),
            ("2,000,000 members, two cores", bench.Zika(File, cores: 2, "--members", "2000000")),
            ("10,000,000 members, one core", bench.Zika(File, cores: 1, "--members", "10000000")),
            ("10,000,000 members, two cores", bench.Zika(File, cores: 2, "--members", "10000000"))
        );

        // Starting takes a third of the shorter run on two cores.
        bench.AtLeast("Two threads over one, on the longer run", threads[2].Seconds / threads[3].Seconds, 1.85);

        Measurement[] sizes = Bench.Medians(
            ("1,000,000 members, two cores", bench.Zika(File, cores: 2)),
            ("Ten times the members", bench.Zika(File, cores: 2, "--members", "10000000")),
            (
                "Ten times the rows",
                bench.Zika(bench.Write("rows.yaml", System.IO.File.ReadAllText(File) + "time: { step: 0.1 }"), cores: 2)
            ),
            (
                "20 flows, 200,000 members",
                bench.Zika(bench.Write("few.yaml", Towns.Scenario(bench, 20)), cores: 2, "--members", "200000")
            ),
            ("200 flows", bench.Zika(bench.Write("many.yaml", Towns.Scenario(bench, 200)), cores: 2, "--members", "200000"))
        );
        bench.AtMost("Time for ten times the members, as a ratio", sizes[1].Seconds / sizes[0].Seconds, 10);
        bench.AtMost("Time for ten times the rows", sizes[2].Seconds / sizes[0].Seconds, 10);
        bench.AtMost("Time for ten times the flows", sizes[4].Seconds / sizes[3].Seconds, 10);
        bench.AtMost("Peak memory in MB", sizes[0].Megabytes, 600);
        bench.AtMost("Memory for ten times the members", sizes[1].Megabytes / sizes[0].Megabytes, 1.2);
    }
}
