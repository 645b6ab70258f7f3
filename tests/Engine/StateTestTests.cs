namespace ZikaCluster.Tests.Engine;

/// <summary>Rates that jump or bend as the state changes.</summary>
public class StateTestTests
{
    // Once S is empty, doses go to those whose immunity wanes: 0.005 × 10,000 a day.
    [Theory]
    [InlineData("auto")]
    [InlineData("stiff")]
    public void A_campaign_that_empties_its_compartment_then_keeps_up_with_what_enters(string method)
    {
        const string Model = """
            compartments: { S: 9990, I: { initial: 10, infected: true }, R: 0 }
            flows:
              infect: { from: S, to: I, rate: 0.5 * S * I / 10000, infection: true }
              recover: { from: I, to: R, rate: 0.2 * I }
              wane: { from: R, to: S, rate: 0.005 * R }
              vaccinate: { from: S, to: R, rate: "if(S > 0, 100, 0)" }
            outputs: { doses: incidence(vaccinate) }
            """;

        var run = Solved.Of($"solver: {{ method: {method} }}", Model);

        Near.Equal(50, run.At("doses", 365), 1e-6);
        Assert.Empty(run.Result.Warnings);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("stiff")]
    public void Treatment_that_clears_the_last_case_leaves_no_second_wave_and_no_warning(string method)
    {
        const string Model = """
            compartments: { S: 9990, I: { initial: 10, infected: true }, R: 0 }
            flows:
              infect: { from: S, to: I, rate: 0.5 * S * I / 10000, infection: true }
              treat: { from: I, to: R, rate: "0.2 * I + if(I > 0, 5, 0)" }
            """;

        var run = Solved.Of($"solver: {{ method: {method} }}", Model);

        Near.Equal(run.At("S", 10), run.At("S", 365), 1e-9);
        Assert.Empty(run.Result.Warnings);
    }

    private static readonly string[] Solvers = ["method: auto", "method: stiff", "method: rk4, step: 0.01"];

    public static MatrixTheoryData<string, (string, double)> Windows =>
        new(
            Solvers,
            [
                ("if(heat > 1000 and heat < 1010, 1, 0)", 1),
                ("abs(heat - 1005) < 5", 1),
                ("(heat - 1000) * (1010 - heat) > 0", 1),
                ("max(0, 5 - abs(heat - 1005))", 2.5),
                ("max(0, (heat - 1000) * (1010 - heat)) / 10", 10 / 6.0),
                ("if(heat > 1000 and heat < 1010, sqrt(1010 - heat), 0)", Math.Sqrt(1000) / 15),
                ("exp(-((heat - 1005) / 2) ^ 2)", 0.2 * Math.Sqrt(Math.PI)),
                ("1 / (1 + exp(-5 * (heat - 1000))) - 1 / (1 + exp(-5 * (heat - 1010)))", 1),
            ]
        );

    [Theory]
    [MemberData(nameof(Windows))]
    public void No_step_passes_over_a_window(string solver, (string Rate, double Integral) window)
    {
        var run = Solved.Of(
            $"time: {{ days: 200 }}\nsolver: {{ {solver} }}\ninitial: {{ heat: 900 }}",
            $$"""
            compartments: { heat: {}, eggs: 1000, larvae: {} }
            flows:
              warm: { to: heat, rate: 10 }
              hatch: { from: eggs, to: larvae, rate: "({{window.Rate}}) * eggs" }
            """.Replace("5 * (heat", "5 * (min(heat, 1100)")
        );

        Near.Equal(1000 * (1 - Math.Exp(-window.Integral)), run.At("larvae", 200), 2e-4);
    }

    // Each tank fills at 3 a day below its cap, and loses a tenth of what it holds.
    [Theory]
    [InlineData("method: auto")]
    [InlineData("method: stiff")]
    [InlineData("method: rk4, step: 0.25")]
    public void Two_compartments_slide_along_their_caps_at_once(string solver)
    {
        var run = Solved.Of(
            $"time: {{ days: 100 }}\nsolver: {{ {solver} }}",
            """
            parameters: { cap: 10 + t / 10 }
            compartments: { A: {}, B: {} }
            flows:
              fill_a: { to: A, rate: "if(A < 15, 3, 0)" }
              fill_b: { to: B, rate: "3 * (cap >= B)" }
              drain_a: { from: A, rate: A / 10 }
              drain_b: { from: B, rate: B / 10 }
            outputs: { into_a: incidence(fill_a), into_b: incidence(fill_b) }
            """
        );

        Near.Equal(15, run.At("A", 100), 1e-6);
        Near.Equal(1.5, run.At("into_a", 100), 1e-6);
        Near.Equal(20, run.At("B", 100), 1e-6);
        Near.Equal(0.1 + 1.995, run.At("into_b", 100), 1e-6);
    }

    [Fact]
    public void A_fixed_number_of_doses_stops_when_no_one_is_left()
    {
        var run = Solved.Of(
            "time: { days: 50 }",
            """
            compartments: { S: 100, V: {} }
            flows:
              born: { to: S, rate: 1 }
              vaccinate: { from: S, to: V, rate: "if(S > 0, 5, 0)" }
            """
        );

        Near.Equal(60, run.At("S", 10), 1e-9);
        Near.Equal(150, run.At("V", 50), 1e-9);
    }

    // On average the cases stay at the cap, so 40 a day recover.
    [Fact]
    public void A_cap_that_acts_through_a_delay_holds_the_cases_at_it()
    {
        var run = Solved.Of(
            "time: { days: 300 }",
            """
            compartments: { E: {}, I: 10, R: {} }
            flows:
              infect: { to: E, rate: "if(I > 200, 0, 0.5) * I" }
              fall_ill: { from: E, to: I, rate: E / 3 }
              recover: { from: I, to: R, rate: I / 5 }
            """
        );

        Near.Equal(4000, run.At("R", 300) - run.At("R", 200), 1e-3);
    }

    [Fact]
    public void A_member_that_runs_out_of_steps_at_a_test_names_its_flow()
    {
        var run = Solved.Of(
            "solver: { max_steps: 500 }",
            """
            compartments: { E: {}, I: 10 }
            flows:
              infect: { to: E, rate: "if(I > 200, 0, 0.5) * I" }
              fall_ill: { from: E, to: I, rate: E / 3 }
              recover: { from: I, rate: I / 5 }
            """
        );

        Assert.Contains("the flow infect changes back and forth", Assert.Single(run.Result.Failures).Reason);
    }
}
