namespace ZikaCluster.Benchmarks;

/// <summary>What interventions and many small arms cost.</summary>
internal static class WhatIf
{
    public const string Spells = "interventions:\n  rounds: { from: 30, for: 3, every: 14, until: 165, multiply: { mu_2: 4 } }\n";
    private const string OneMember = "model: isolation\noutputs: [I_s]\n";

    public static void Run(Bench bench)
    {
        string spells = File.ReadAllText(StandardJob.File) + Spells;
        Measurement[] runs = Bench.Medians(
            ("The standard job, two cores", bench.Zika(StandardJob.File, cores: 2)),
            ("The same with ten spells", bench.Zika(bench.Write("spells.yaml", spells), cores: 2)),
            ("One member, one output", bench.Zika(bench.Write("one.yaml", OneMember), cores: 2)),
            (
                "A sweep of 1,000 such arms",
                bench.Zika(bench.Write("sweep.yaml", OneMember + "sweep: { rho: range(0.001, 1, 0.001) }\n"), cores: 2)
            )
        );
        bench.AtMost("Ten spells over the baseline", runs[1].Seconds / runs[0].Seconds, 1.6);
        bench.AtMost("The sweep over one member", runs[3].Seconds / runs[2].Seconds, 3);
    }
}
