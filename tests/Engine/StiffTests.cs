namespace ZikaCluster.Tests.Engine;

public class StiffTests
{
    private const string Robertson = """
        compartments: { A: 1, B: 0, C: 0 }
        flows:
          slow: { from: A, to: B, rate: 0.04 * A }
          back: { from: B, to: A, rate: 1e4 * B * C }
          fast: { from: B, to: C, rate: 3e7 * B ^ 2 }
        """;

    // Prothero and Robinson's problem: X is drawn at the rate k to the curve 2 + sin(t).
    private const string Tracking = """
        parameters: { k: 1 }
        compartments: { X: 2 }
        flows: { pull: { to: X, rate: k * (2 + sin(t) - X) + cos(t) } }
        """;

    [Fact]
    public void All_of_case_2_matches_the_reference_with_default_settings()
    {
        var run = Solved.Of("model: immigration-scaled\npreset: case-2");

        Assert.Empty(run.Result.Failures);
        Assert.All(Reference.Trajectory("immigration-scaled", "case-2"), row =>
            Near.Equal(row.Value, run.At(row.Compartment, row.Day), 1e-4)
        );
    }

    /// <summary>The expected values are SciPy's, by Radau at rtol 1e-12.</summary>
    [Theory]
    [InlineData("stiff", 0.4, 0.985172114, 3.38639538e-05)]
    [InlineData("auto", 40, 0.715827069, 9.18553476e-06)]
    [InlineData("stiff", 400000, 0.00493827452, 1.98499409e-08)]
    [InlineData("auto", 1e+11, 2.08334015e-08, 8.33336077e-14)]
    public void Robertsons_reaction_is_solved_over_many_decades(string method, double day, double a, double b)
    {
        var run = Solved.Of(
            $"time: {{ days: {day}, step: {day} }}\nsolver: {{ method: {method}, rtol: 1e-7, atol: 1e-18 }}",
            Robertson
        );

        Assert.Empty(run.Result.Failures);
        Near.Equal(a, run.At("A", day), 1e-5);
        Near.Equal(b, run.At("B", day), 1e-5);
    }

    [Fact]
    public void Van_der_Pols_oscillator_is_followed_through_its_jumps()
    {
        // Shifted so that both states stay positive. The expected value is SciPy's.
        const string Model = """
            compartments: { X: 12, V: 2000 }
            flows:
              x: { to: X, rate: V - 2000 }
              v: { to: V, rate: 1000 * (1 - (X - 10) ^ 2) * (V - 2000) - (X - 10) }
            """;

        Near.Equal(
            1.70616773,
            Solved.Of("time: { days: 2000, step: 1000 }\nsolver: { rtol: 1e-10 }", Model).At("X", 2000) - 10,
            1e-4
        );
    }

    [Fact]
    public void Auto_moves_only_the_members_that_need_it_and_leaves_the_others_bits()
    {
        const string Scenario =
            "parameters: { k: loguniform(0.1, 1e7) }\nmembers: 64\ntrajectories: 64\ntime: { days: 100 }\n"
            + "solver: { max_steps: 20000, method: ";
        Solved auto = Solved.Of(Scenario + "auto }", Tracking),
            plain = Solved.Of(Scenario + "taylor }", Tracking);
        int[] easy = [.. Enumerable.Range(0, 64).Where(member => auto.Members("k")[member] < 3)];

        Assert.Empty(auto.Result.Failures);
        Assert.InRange(plain.Result.Failed, 20, 63);
        Assert.InRange(easy.Length, 5, 63);
        Assert.All(easy, member => Assert.Equal(plain.Series("X", member), auto.Series("X", member)));
        Assert.All(Enumerable.Range(0, 64), member => Near.Equal(2 + Math.Sin(100), auto.At("X", 100, member), 1e-5));
    }

    [Fact]
    public void Rows_between_stiff_steps_are_as_good_as_the_tolerance()
    {
        var run = Solved.Of("parameters: { k: 1e6 }\ntime: { days: 20, step: 0.1 }", Tracking);

        Assert.All(run.Result.Days, day => Near.Equal(2 + Math.Sin(day), run.At("X", day), 2e-5));
    }
}
