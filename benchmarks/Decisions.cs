namespace ZikaCluster.Benchmarks;

/// <summary>A search over five choices, beside an ensemble of as many members as it runs.</summary>
internal static class Decisions
{
    private const string Scenario = """
        model: outbreak
        parameters: { beta_h: "uniform(0.3, 0.5)", beta_v: "uniform(0.2, 0.3)" }
        outputs: [cases]
        measures: { ill: total(cases) }

        """;

    private const string Decide = """
        decide:
          choices:
            start: { min: 0, max: 200 }
            length: { min: 0, max: 90 }
            kill: { min: 0, max: 3 }
            nets: { min: 0, max: 0.5 }
            isolate: { min: 0, max: 0.1 }
          interventions:
            spray: { from: start, for: length, multiply: { mu_v: 1 + kill }, cost: 200 * length * kill }
            protect: { multiply: { beta_h: 1 - nets }, add: { rho: isolate }, cost: 200000 * nets^2 + 4000000 * isolate^2 }
          minimise: mean(ill)
          budgets: 30000
        """;

    private const string OnePlan = """
        interventions:
          spray: { from: 140, for: 90, multiply: { mu_v: 2.25 } }
          protect: { multiply: { beta_h: 0.85 }, add: { rho: 0.03 } }
        """;

    public static void Run(Bench bench)
    {
        string search = bench.Write("search.yaml", Scenario + Decide);
        string ensemble = bench.Write("ensemble.yaml", Scenario);
        Measurement[] runs = Bench.Medians(
            ("five choices, 2,000 tries of 1,000 members", bench.Zika(search, cores: 2)),
            ("2,000,000 members", bench.Zika(ensemble, cores: 2, "--members", "2000000")),
            ("the same search of one member", bench.Zika(search, cores: 2, "--members", "1")),
            ("one member", bench.Zika(ensemble, cores: 2, "--members", "1")),
            ("2,000,000 under one plan", bench.Zika(bench.Write("plan.yaml", Scenario + OnePlan), 2, "--members", "2000000"))
        );
        bench.AtMost("the search, in ensembles with no interventions", runs[0].Seconds / runs[1].Seconds, 1);
        bench.AtMost("the search, in ensembles under one plan", runs[0].Seconds / runs[4].Seconds, 1);
        bench.AtMost("choosing plans, as a share of the search", (runs[2].Seconds - runs[3].Seconds) / runs[0].Seconds, 0.1);
    }
}
