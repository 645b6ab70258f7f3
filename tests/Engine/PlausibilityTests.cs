namespace ZikaCluster.Tests.Engine;

/// <summary>What must hold of a member whatever the solver did, and of a fit whatever the counts say.</summary>
public class PlausibilityTests
{
    private const string Sir = """
        parameters: { beta: 0.4, N: 1000, share: 1 }
        compartments: { S: N - 5, I: { initial: 5, infected: true }, R: {} }
        flows:
          infect: { from: S, to: I, rate: beta * S * I / N, infection: true }
          recover: { from: I, to: R, rate: I / 5 }
        outputs: { cases: share * incidence(infect) }
        """;

    [Fact]
    public void A_total_that_rounding_loses_fails_its_member()
    {
        var run = Solved.Of(
            "time: { days: 1 }\nsolver: { method: rk4, step: 0.5 }",
            """
            compartments: { A: 1, B: 1, C: 1 }
            flows:
              leak: { from: C, to: A, rate: C }
              there: { from: A, to: B, rate: 1e20 * (1 + t) }
              back: { from: B, to: A, rate: 1e20 * abs(t + 1) }
            """
        );

        Assert.Contains("nothing enters or leaves A, B, C", Assert.Single(run.Result.Failures).Reason);
    }

    [Fact]
    public void A_fixed_step_that_is_unstable_fails_its_member()
    {
        var run = Solved.Of(
            "solver: { method: rk4, step: 1 }",
            "compartments: { X: 100 }\nflows: { decay: { from: X, rate: 2.9 * X } }"
        );

        Assert.Contains("too long for the flows out of X", Assert.Single(run.Result.Failures).Reason);
    }

    [Fact]
    public void Growth_without_end_keeps_its_number_and_is_warned_of()
    {
        var run = Solved.Of("", "compartments: { X: 100 }\nflows: { breed: { to: X, rate: X / 10 } }");

        Near.Equal(100 * Math.Exp(36.5), run.At("X", 365), 1e-4);
        Assert.Contains("X grows past a trillion", Assert.Single(run.Result.Warnings));
    }

    [Fact]
    public void A_town_that_no_one_visits_keeps_its_own_trough()
    {
        var run = Solved.Of(
            "time: { days: 200 }",
            """
            parameters: { mixing: 0, beta: "if(t < 100, 0, 1)" }
            compartments: { I1: { initial: 1000, infected: true }, I2: { initial: 1, infected: true } }
            flows:
              infect1: { to: I1, rate: 0.5 * I1 + mixing * I2, infection: true }
              infect2: { to: I2, rate: beta * I2 + mixing * I1, infection: true }
              recover1: { from: I1, rate: 0.5 * I1 }
              recover2: { from: I2, rate: 0.5 * I2 }
            """
        );

        Near.Equal(1, run.At("I2", 200), 1e-3);
    }

    // These are the weekly cases of the model with beta = 0.4, which infects 80 %, and with beta = 1, which infects 99 %.
    [Theory]
    [InlineData("N: 1000", new[] { 30, 105, 232, 223, 116, 49, 21, 9 }, "")]
    [InlineData("N: 1000", new[] { 633, 339, 13, 2, 1 }, "nearly everyone is infected")]
    [InlineData("N: 1000, share: 10", new[] { 300, 1050, 2320, 2230, 1160, 490 }, "more cases than the model has people (1,000)")]
    public void A_fit_that_implies_too_many_cases_says_so(string values, int[] counts, string warning)
    {
        var fitted = new Fitted(Fitted.Weekly($"beta: 'loguniform(0.1, 3)', {values}", counts, "likelihood: poisson", Sir));

        string[] found = [.. fitted.Result.Warnings.Where(text => text.Contains("everyone") || text.Contains("more cases"))];
        Assert.Equal(warning.Length > 0 ? 1 : 0, found.Length);
        Assert.Contains(warning, string.Concat(found));
    }

    [Fact]
    public void After_a_fit_r0_is_the_posteriors()
    {
        var fitted = new Fitted(
            Fitted.Weekly("beta: 'loguniform(0.1, 30)'", [30, 105, 232, 223, 116], "likelihood: poisson", Sir)
        );

        Near.Equal(2, fitted.Result.R0[0], 0.03);
    }

    [Theory]
    [InlineData("interventions: { nets: { from: 10, multiply: { beta: 0.5 } } }", true)]
    [InlineData("interventions: { nets: { from: 2026-01-25, multiply: { beta: 0.5 } } }", false)]
    [InlineData("interventions: { jab: { at: 3, move: { from: S, to: R, fraction: 0.5 } } }", true)]
    [InlineData("interventions: { jab: { at: 21, move: { from: S, to: R, fraction: 0.5 } } }", false)]
    [InlineData("interventions: { alarm: { when: I > 50, multiply: { beta: 0.5 } } }", true)]
    [InlineData("parameters: { N: 2000 }", true)]
    [InlineData("parameters: { beta: 0.5 }", true)]
    public void An_arm_that_acts_before_the_last_count_rewrites_the_past(string arm, bool warns)
    {
        string[] problems = Scenarios.Problems(
            $$"""
            parameters: { beta: "uniform(0, 1)" }
            time: { start: 2026-01-04 }
            fit: { data: t.csv }
            what_if: { plan: { {{arm}} } }
            """,
            Sir,
            "day,cases\n0,30\n7,105\n14,232\n"
        );

        Assert.Equal(
            warns, problems.Any(problem => problem.Contains("the arm 'plan' acts before the last fitted count (2026-01-24)"))
        );
    }
}
