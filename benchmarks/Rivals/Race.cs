namespace ZikaCluster.Benchmarks.Rivals;

/// <summary>Whole runs of ours on one core, beside the loops of Boost.odeint, deSolve and SciPy.</summary>
internal static class Race
{
    private const string Seasonal = """
        model: outbreak
        parameters:
          beta_h: uniform(0.25, 0.6) * (1 + 0.5 * cos(2 * pi * t / 365))
          gamma: 1 / uniform(4, 7)
        outputs: [cases]
        """;

    private static readonly (string Model, string Parameters)[] BuiltIn =
    [
        ("outbreak", "beta_h: uniform(0.25, 0.6), gamma: 1 / uniform(4, 7)"),
        ("isolation", "alpha_1: uniform(0.3, 0.7), rho: uniform(0, 0.4), mu_2: uniform(0.02, 0.07)"),
        ("direct-transmission", "beta_1: uniform(0.3, 0.5), gamma: uniform(0.15, 0.25)"),
        ("immigration", "b: uniform(0.25, 0.35), delta: uniform(0.18, 0.25)"),
        ("immigration-scaled", "b: uniform(0.25, 0.35), delta: uniform(0.18, 0.25)"),
        ("age-structured", "g: uniform(0.8, 1.2), mu_m: uniform(0.045, 0.065)"),
        ("men-women-children", "beta_1: uniform(0.0001, 0.0002), tau_1: uniform(0.07, 0.11)"),
    ];

    public static void Run(Bench bench)
    {
        string standard = File.ReadAllText(StandardJob.File);
        Console.WriteLine("  Microseconds a member, with the error and the peer's settings in brackets.");
        Run(bench, "standard job", standard, members: 2_000_000, target: 5);
        Run(bench, "ten spells", standard + WhatIf.Spells, members: 2_000_000, target: null);
        Run(bench, "seasonal", Seasonal, members: 500_000, target: null);
        foreach ((string model, string parameters) in BuiltIn)
        {
            Run(bench, model, $"model: {model}\nparameters: {{ {parameters} }}", members: 2_000_000, target: 2.5);
        }

        Run(bench, "200 compartments", Towns.Scenario(bench, compartments: 200), members: 500_000, target: 2);
        Run(
            bench,
            "stiff",
            "model: immigration-scaled\npreset: case-2\nparameters: { b: uniform(0.25, 0.35) }",
            members: 200_000,
            target: 10,
            isStiff: true
        );
    }

    private static void Run(Bench bench, string name, string scenario, int members, double? target, bool isStiff = false)
    {
        string file = bench.Write("race.yaml", scenario);
        bench.Zika(file, cores: 1, "--members", $"{ModelInC.Kept}")();
        Models.Scenarios.Arm arm = Bench.Resolve(file);
        double[] rows =
        [
            .. bench
                .Table("series.csv")
                .Take(ModelInC.Kept * arm.Days.Length)
                .SelectMany(row => arm.Outputs.Select(output => Bench.Number(row[output.Name]))),
        ];
        var contest = new Contest(bench, arm);
        double error = contest.ErrorOf(rows);
        if (error is not < 1e-3)
        {
            throw new InvalidOperationException(
                $"We and the peers do not solve the same problem in '{name}': the error is {error}."
            );
        }

        // Boost's explicit method cannot finish the stiff case.
        Showing? boost = isStiff ? null : contest.Best(Contest.Boost, error, "dopri5");
        Showing deSolve = contest.Best(Contest.DeSolve, error, "lsoda", isStiff ? "bdf" : "adams"),
            sciPy = contest.Best(Contest.SciPy, error, "lsoda");

        // We and the peer to beat take turns, so that a slow spell of the machine falls on both.
        Showing rival = boost ?? deSolve;
        (double Ours, double Theirs)[] rounds =
        [
            .. Enumerable
                .Range(0, Bench.Repeats)
                .Select(_ => (bench.Zika(file, cores: 1, "--members", $"{members}")().Seconds / members, contest.Repeat(rival))),
        ];
        double ours = Median(rounds.Select(round => round.Ours));
        rival = rival with { Seconds = Median(rounds.Select(round => round.Theirs)) };
        (boost, deSolve) = isStiff ? (boost, rival) : (rival, deSolve);
        Console.WriteLine(
            $"\n  {name}, {members:N0} members: ours {1e6 * ours:F2} ({error:0.0e0}); Boost {Describe(boost)}; deSolve "
                + $"{Describe(deSolve)}; SciPy {Describe(sciPy)}"
        );
        if (target is { } least)
        {
            bench.AtLeast(
                $"Speed over {(isStiff ? "deSolve" : "Boost.odeint")}'s",
                rival.Seconds / ours,
                least * Bench.WidthAllowance
            );
        }
    }

    private static double Median(IEnumerable<double> rounds) => rounds.Order().ElementAt(Bench.Repeats / 2);

    private static string Describe(Showing? peer) =>
        peer is null ? "not run" : $"{1e6 * peer.Seconds:F1} ({peer.Error:0.0e0}; {peer.Method}, rtol {peer.Rtol:0.0e0})";
}
