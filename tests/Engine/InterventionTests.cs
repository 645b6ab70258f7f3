namespace ZikaCluster.Tests.Engine;

public class InterventionTests
{
    // X gains f a day, so it is the integral of f as interventions leave it.
    private const string Linear = """
        parameters: { f: 1, g: f }
        compartments: { X: 0, A: 100, B: 0, G: 0 }
        flows: { fill: { to: X, rate: f }, other: { to: G, rate: g }, link: { from: A, to: B, rate: 0 } }
        outputs: { linked: cumulative(link) }
        """;

    [Theory]
    [InlineData("i: { set: { f: 3 } }", 300)]
    [InlineData("i: { from: 10.5, until: 20.25, add: { f: 4 } }", 139)]
    [InlineData("i: { from: 10, for: 3, every: 14, multiply: { f: 2 } }", 121)]
    [InlineData("i: { from: 10, for: 3, every: 14, until: 39, multiply: { f: 2 } }", 107)]
    [InlineData("i: { from: 10, for: 3, every: 14, until: 38, multiply: { f: 2 } }", 106)]
    [InlineData("i: { from: -12, for: 3, every: 10, until: 15, multiply: { f: 2 } }", 104)]
    [InlineData("i: { from: 0, for: 7, every: 5, until: 50, multiply: { f: 2 } }", 150)]
    [InlineData("i: { from: 0.1, for: 0.1, every: 0.2, multiply: { f: 2 } }", 150)]
    [InlineData("i: { from: 2026-01-11, until: 2026-02-01, multiply: { f: 0 } }", 79)]
    [InlineData("i: { from: 50, add: { f: (t - 50) / 25 } }", 150)]
    [InlineData(
        "a: { add: { f: 5 } }\n  m: { multiply: { f: 2 } }\n  s: { set: { f: 7 } }\n  r: { set: { f: 3 } }\n  n: { multiply: { f: 4 } }",
        2900
    )]
    [InlineData("z: { set: { f: 0 } }\n  s: { from: 50, set: { f: 1 } }", 50)]
    [InlineData("i: { when: X > 20.5, set: { f: 0 } }", 21)]
    [InlineData("i: { when: X >= 0, for: 2, multiply: { f: 2 } }", 200)]
    [InlineData("i: { when: X >= 0, for: 1.5, multiply: { f: 2 } }", 175)]
    [InlineData("i: { when: X > 20.5 and X < 30, for: 10, multiply: { f: 2 } }", 110)]
    [InlineData("i: { when: X > 5, from: 30.5, until: 45.5, for: 10, multiply: { f: 2 } }", 114.5)]
    [InlineData("s: { from: 40, add: { f: 1 } }\n  i: { when: incidence(fill) > 1.5, set: { f: -1 } }", 42)]
    [InlineData("s: { from: 40, add: { f: 1 } }\n  i: { when: f > 1.5, set: { f: -1 } }", 40)]
    [InlineData("s: { at: 60, move: { to: B, count: 1 } }\n  i: { when: B > 0, set: { f: 0 } }", 60)]
    public void Spells_add_up_to_their_closed_form(string interventions, double expected) =>
        Near.Equal(expected, Run(interventions).At("X", 100), 1e-10);

    [Theory]
    [InlineData("taylor")]
    [InlineData("dormand-prince")]
    [InlineData("stiff")]
    [InlineData("rk4, step: 5")]
    public void An_hour_late_in_a_quiet_year_is_not_stepped_over(string method) =>
        Near.Equal(
            1,
            Solved
                .Of(
                    $"parameters: {{ f: 0 }}\ninterventions: {{ i: {{ from: 350.3, for: 1 / 24, set: {{ f: 24 }} }} }}\n"
                        + $"solver: {{ method: {method} }}",
                    Linear
                )
                .At("X", 365),
            1e-10
        );

    [Theory]
    [InlineData("at: 0, move: { from: A, to: B, fraction: 0.25 }", 0, 75, 25)]
    [InlineData("at: 100, move: { from: A, to: B, count: 30 }", 100, 70, 30)]
    [InlineData("at: 100, move: { from: A, to: B, count: 30 }", 99, 100, 0)]
    [InlineData("at: 10.5, move: { from: A, to: B, count: 500 }", 11, 0, 100)]
    [InlineData("at: 10.5, move: { from: A, to: B, count: 500 }", 10, 100, 0)]
    [InlineData("at: 7, move: { to: B, count: 5 }", 7, 100, 5)]
    [InlineData("at: 7, move: { from: A, count: 5 }", 7, 95, 0)]
    [InlineData("from: 10, every: 10, until: 40, move: { from: A, to: B, fraction: 0.5 }", 100, 12.5, 87.5)]
    [InlineData("from: -15, every: 10, move: { to: B, count: 1 }", 100, 100, 10)]
    [InlineData("when: A > 30, for: 5, move: { from: A, to: B, fraction: 0.5 }", 5, 25, 75)]
    [InlineData("when: X > 9.5, move: { from: A, to: B, count: 1 }", 100, 99, 1)]
    [InlineData("when: X > 9.5, move: { from: A, to: B, count: 1 }", 10, 99, 1)]
    [InlineData("when: X > 9.5, move: { from: A, to: B, count: 1 }", 9, 100, 0)]
    [InlineData("when: X > 99.5, move: { from: A, to: B, count: 1 }", 100, 99, 1)]
    public void A_move_shows_from_its_own_row_on_and_counts_in_no_flow(string intervention, double day, double a, double b)
    {
        Solved run = Run($"i: {{ {intervention} }}");

        Assert.Equal((a, b, 0), (run.At("A", day), run.At("B", day), run.At("linked", 100)));
    }

    [Fact]
    public void Rows_show_a_parameter_as_changed_while_measures_and_other_parameters_do_not()
    {
        Solved run = Run(
            "i: { from: 3, until: 5, set: { f: 9 } }\n  j: { until: 1, add: { f: 1 } }\n  k: { from: 100, set: { f: 4 } }\n"
                + "outputs: [f, G]\nmeasures: { m: f }"
        );

        Assert.Equal([2, 1, 1, 9, 9, 1], run.Series("f")[..6]);
        Assert.Equal((1, 4, 1), (run.At("f", 99), run.At("f", 100), run.Members("m")[0]));
        Near.Equal(100, run.At("G", 100), 1e-12);
    }

    [Fact]
    public void An_arms_intervention_replaces_the_shared_one_of_its_name_and_sets_last()
    {
        const string Shared = "a: { set: { f: 2 } }\n  b: { multiply: { f: 10 } }\nwhat_if:\n  arm:\n    interventions: ";

        Near.Equal(600, Run(Shared + "{ b: { multiply: { f: 3 } } }").At("X", 100), 1e-12);
        Near.Equal(5000, Run(Shared + "{ A: { set: { f: 5 } } }").At("X", 100), 1e-12);
    }

    [Fact]
    public void Each_member_keeps_its_own_uncertain_schedule()
    {
        Solved run = Run(
            "i: { from: uniform(2026-01-01, 2026-02-20), for: uniform(0, 3), every: uniform(5, 9), until: 60, add: { f: "
                + "uniform(1, 2) } }\nmeasures: { x: final(X) }"
        );

        (double[] from, double[] length, double[] every, double[] add) = (
            run.Members("i.from"),
            run.Members("i.for"),
            run.Members("i.every"),
            run.Members("i.add.f")
        );
        Assert.All(run.Members("x").Index(), member =>
            Near.Equal(
                100
                    + (
                        add[member.Index]
                        * Enumerable
                            .Range(0, 20)
                            .Sum(k => Math.Clamp(60 - from[member.Index] - (k * every[member.Index]), 0, length[member.Index]))
                    ),
                member.Item,
                1e-11
            )
        );
    }

    [Theory]
    [InlineData("from: 200, set: { f: 2 }", "'i' never acts")]
    [InlineData("from: 20, until: 10, set: { f: 2 }", "'i' never acts")]
    [InlineData("when: X > 1000, set: { f: 2 }", "its 'when' never holds")]
    [InlineData("from: -5, every: 10, move: { to: B, count: 1 }", "has a move before day 0")]
    public void An_intervention_that_is_left_out_is_warned_of(string intervention, string warning) =>
        Assert.Contains(warning, Assert.Single(Run($"i: {{ {intervention} }}").Result.Warnings));

    [Fact]
    public void A_parameter_that_an_intervention_takes_out_of_range_fails_the_member()
    {
        var failure = Assert.Single(
            Solved.Of("interventions: { i: { from: 12, add: { k: -1 } } }", Scenarios.Decay).Result.Failures
        );

        Assert.Equal(12, failure.Day);
        Assert.Contains("k is -0.9, but must be from 0 to 10", failure.Reason);
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("{ parameters: { rho: 0 } }")]
    [InlineData(
        "{ interventions: { i: { from: 30.3, for: 2, every: 7, multiply: { mu_v: 1, beta_d: 0.5 }, add: { gamma: 0 }, set: { rho: 0 } } } }"
    )]
    [InlineData("{ interventions: { i: { at: 45, move: { from: S, to: R, fraction: 0 } }, j: { from: 400, set: { rho: 1 } } } }")]
    [InlineData("{ interventions: { i: { when: incidence(recovery) > 1e9, set: { rho: 1 } } } }")]
    public void An_arm_that_changes_nothing_gives_the_baselines_bits(string arm)
    {
        var arms = Scenarios
            .Resolve($"model: outbreak\nparameters: {{ beta_h: uniform(0.1, 2) }}\nmembers: 40\nwhat_if: {{ same: {arm} }}")
            .Arms;

        Assert.Equal(new Solved(arms[0].Arm).Result.Bands, new Solved(arms[1].Arm).Result.Bands);
    }

    /// <summary>The expected values are SciPy's: Radau at rtol 1e-11, started again at each edge and each whole day.</summary>
    [Theory]
    [InlineData("{ from: 30, for: 3, every: 14, until: 120, multiply: { mu_v: 4 } }", 22.2868805, 9156.68885)]
    [InlineData("{ when: I > 200, for: 60, multiply: { beta_h: 0.5, beta_v: 0.5 } }", 161.236606, 90348.2679)]
    public void A_scenario_agrees_with_an_independent_piecewise_solution(
        string intervention,
        double infectiousOnDay150,
        double susceptibleAtEnd
    )
    {
        var run = Solved.Of($"model: outbreak\ninterventions:\n  i: {intervention}");

        Near.Equal(infectiousOnDay150, run.At("I", 150), 1e-5);
        Near.Equal(susceptibleAtEnd, run.At("S", 365), 1e-5);
    }

    [Fact]
    public void Solver_noise_does_not_pass_for_a_second_wave()
    {
        var run = Solved.Of(
            "model: outbreak\ntime: { days: 1500 }\ninterventions: { i: { from: 30, until: 330, set: { mu_v: 1, rho: 0.3 } } }"
        );

        // SciPy, with atol 1e-60.
        Near.Equal(105.2947, run.At("I", 1500), 1e-2);
        Assert.True(run.At("I", 1500) > run.At("I", 1499));
        Assert.Contains("grows back from far less than one infected person", Assert.Single(run.Result.Warnings));
    }

    [Fact]
    public void An_outbreak_that_is_imported_after_the_last_one_ended_is_no_rebound() =>
        Assert.Empty(
            Solved
                .Of(
                    "model: outbreak\ninterventions: { i: { until: 200, set: { rho: 2 } }, j: { at: 200, move: { to: I, count: 5 } } }"
                )
                .Result.Warnings
        );

    [Fact]
    public void Rt_includes_interventions_and_can_trigger_one()
    {
        var run = Solved.Of(
            "model: outbreak\noutputs: [rt, rho, S, S_v]\ninterventions: { i: { from: 20, when: rt > 1.5, for: 1000, set: { rho: 0.5 } } }"
        );

        Assert.All([0.0, 19, 20, 50], day =>
            Near.Equal(
                Math.Sqrt(3.36875 * run.At("S", day) / 1e5 * run.At("S_v", day) / (1 + (day >= 20 ? 0.5 * 5.5 : 0))),
                run.At("rt", day),
                1e-9
            )
        );
    }

    private static Solved Run(string interventions) =>
        Solved.Of($"time: {{ start: 2026-01-01, days: 100 }}\ninterventions:\n  {interventions}", Linear);
}
