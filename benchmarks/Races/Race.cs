using System.Runtime.Intrinsics;

namespace ZikaCluster.Benchmarks.Races;

/// <summary>Whole runs of ours on one core, beside the loops of other solvers. CASES picks cases by name.</summary>
internal static class Race
{
    private const string Seasonal = """
        model: outbreak
        parameters:
          beta_h: uniform(0.25, 0.6) * (1 + 0.5 * cos(2 * pi * t / 365))
          gamma: 1 / uniform(4, 7)
        outputs: [cases]
        """;

    private const string Stiff = "model: immigration-scaled\npreset: case-2\nparameters: { b: uniform(0.25, 0.35) }";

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
        (string Name, string Scenario, int Members, double Target)[] cases =
        [
            ("standard", standard, 2_000_000, 6),
            ("spells", standard + WhatIf.Spells, 2_000_000, 3),
            ("seasonal", Seasonal, 500_000, 4),
            .. BuiltIn.Select(one => (one.Model, $"model: {one.Model}\nparameters: {{ {one.Parameters} }}", 2_000_000, 3.0)),
            ("towns", Towns.Scenario(bench, compartments: 200), 500_000, 2),
        ];
        string[]? chosen = Environment.GetEnvironmentVariable("CASES")?.Split(',');
        if (chosen?.Except(cases.Select(one => one.Name)).FirstOrDefault() is { } unknown)
        {
            throw new InvalidOperationException($"CASES names '{unknown}', which is no case.");
        }

        Console.WriteLine("  Microseconds a member, with the error and the peer's settings in brackets.");
        cases = Array.FindAll(cases, one => chosen is null || chosen.Contains(one.Name));
        foreach ((string name, string scenario, int members, double target) in cases)
        {
            var heat = new Heat(bench, name, scenario, members);
            heat.Against("Boost.odeint", heat.Contest.BuildBoost(isNarrow: false), target, "dopri5");
            if (Vector512.IsHardwareAccelerated)
            {
                (heat with { IsNarrow = true }).Against(
                    "Boost.odeint", heat.Contest.BuildBoost(isNarrow: true), target, "dopri5"
                );
            }
        }
    }

    /// <summary>The peers that are slow to build or to tune, on two cases.</summary>
    public static void RunOthers(Bench bench)
    {
        var standard = new Heat(bench, "standard", File.ReadAllText(StandardJob.File), Members: 2_000_000);
        if (standard.Contest.BuildHeyoka() is { } heyoka)
        {
            standard.Against("heyoka", heyoka, target: 1, "4", "8", "16");
        }
        else
        {
            Console.WriteLine("  Skipped: heyoka is not installed.");
        }

        standard.Against("deSolve", Contest.DeSolve, target: 10, "lsoda", "adams");
        standard.Against("SciPy", Contest.SciPy, target: 10, "lsoda");

        // Boost's explicit method cannot finish this one.
        new Heat(bench, "stiff", Stiff, Members: 200_000).Against("deSolve", Contest.DeSolve, target: 10, "lsoda", "bdf");
    }
}
