namespace ZikaCluster.Benchmarks.Races;

/// <summary>Whole stochastic runs of ours on one core, beside the loops of plain C++.</summary>
internal static class ChanceRace
{
    private const string Sir = """
        parameters: { N: 1000 }
        compartments: { S: N - I, I: { initial: 10, infected: true }, R: 0 }
        flows:
          infection: { from: S, to: I, rate: 0.3 * S * I / N, infection: true }
          recovery: { from: I, to: R, rate: 0.2 * I }
        outputs: { infections: incidence(infection) }
        """;

    public static void Run(Bench bench)
    {
        bench.Write("sir.yaml", Sir);
        bench.Time(cores: 2, "g++", "-O3", "-march=native", Path.GetFullPath("benchmarks/peers/chance.cpp"), "-o", "chance");
        Race(bench, "sir", "steps", people: 1_000_000, members: 200_000, target: 3);
        Race(bench, "outbreak-counted", "steps", people: 100_000, members: 50_000, target: 3);
        Race(bench, "sir", "exact", people: 10_000, members: 100_000, target: 2);
        Race(bench, "outbreak-counted", "exact", people: 1_000, members: 10_000, target: 2);
    }

    private static void Race(Bench bench, string model, string method, int people, int members, double target)
    {
        string scenario = bench.Write(
            "chance.yaml",
            $$"""
            model: {{(model == "sir" ? "sir.yaml" : model)}}
            parameters: { N: {{people}} }
            stochastic: { method: {{method}} }
            members: {{members}}
            outputs: [infections]
            measures: { size: total(infections) }
            """
        );
        const int PeerShare = 4;
        double theirs = 0;
        Measurement[] runs =
            Bench.Medians(($"{model}, {method}, {members} members", bench.Zika(scenario, cores: 1)), ("C++", Peer));
        Dictionary<string, string> ours = bench.Table("chance.csv")[0];
        double errors = (Bench.Number(ours["mean"]) - theirs) / (Bench.Number(ours["se"]) * Math.Sqrt(1 + PeerShare));
        bench.Within("difference in mean infections, in standard errors", errors, -4, 4);
        bench.AtLeast("times as fast", runs[1].Seconds / runs[0].Seconds, target);

        Measurement Peer()
        {
            string[] printed =
                bench.Time(cores: 1, "./chance", model, method, $"{members / PeerShare}", $"{people}").Output.Split(' ');
            theirs = Bench.Number(printed[1]);
            return new Measurement(PeerShare * Bench.Number(printed[0]), Megabytes: 0, Output: "");
        }
    }
}
