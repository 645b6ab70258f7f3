using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Tests.Engine;

public class FailureTests
{
    [Theory]
    [InlineData("{ from: X, rate: 0.1 }", "", 10, "X fell below zero")]
    [InlineData("{ to: X, rate: X ^ 2 }", "", 1, "not finite")]
    [InlineData("{ to: X, rate: 1 / (X - 1) }", "", 0, "the rate of the flow f is not a finite number")]
    [InlineData("{ to: X, rate: sqrt(5 - t) }", "", 5, "finite")]
    [InlineData("{ to: X, rate: p }", "parameters: { p: 1 - t / 50 }", 50, "must be from 0 to 2: it left its range")]
    [InlineData("{ to: X, rate: p }", "parameters:\n  p: if(t > 7.5, 3, 1)", 7.5, "p is 3, but must be from 0 to 2")]
    [InlineData("{ from: X, rate: 0.1 }", "solver: { method: rk4, step: 0.005 }", 10, "X fell below zero")]
    [InlineData("{ from: X, rate: X }", "solver: { max_steps: 1 }", 0.05, "it used all 1 steps")]
    public void A_member_that_cannot_go_on_fails_with_its_day_and_reason(string flow, string scenario, double day, string reason)
    {
        var run = Solved.Of(
            scenario,
            $"parameters: {{ p: {{ value: 1, min: 0, max: 2 }} }}\ncompartments: {{ A: 1, X: 1 }}\nflows: {{ f: {flow} }}"
        );

        var failure = Assert.Single(run.Result.Failures);
        Assert.Equal(day, failure.Day, tolerance: 0.01);
        Assert.Contains(reason, failure.Reason);
        Assert.Equal(double.NaN, run.At("X", 365));
    }

    [Fact]
    public void A_dip_below_zero_within_one_long_step_is_a_failure()
    {
        // X = 95 − 2t + t²/100 is negative from day 77.6 to day 122.4, and the solver is exact on it.
        const string Model = "compartments: { X: 95, Y: 0 }\nflows: { up: { to: Y, rate: 0.02 }, net: { to: X, rate: Y - 2 } }";

        Assert.Equal(77.6, Assert.Single(Solved.Of("", Model).Result.Failures).Day, tolerance: 0.5);
    }

    [Fact]
    public void Solver_noise_is_no_failure_and_never_shows_as_a_negative_count()
    {
        var run = Solved.Of("parameters: { k: uniform(1, 10) }", Scenarios.Decay);

        Assert.Equal(0, run.Result.Failed);
        Assert.All(run.Result.Trajectories.Chunk(366).Where((_, column) => column % 4 == 0).SelectMany(x => x), x =>
            Assert.True(x >= 0)
        );
    }

    [Fact]
    public void Failed_members_are_counted_listed_and_left_out()
    {
        var run = Solved.Of(
            "parameters: { k: 1 * uniform(-1, 1) }\nmembers: 3000\nsampling: latin-hypercube\ntime: { days: 1 }\nmeasures: { m: k }",
            Scenarios.Decay
        );

        Assert.Equal(1500, run.Result.Failed);
        Assert.Equal(1000, run.Result.Failures.Count);
        Assert.All(run.Result.Failures, failure => Assert.Equal(run.Members("k")[failure.Member], Assert.Single(failure.Values)));
        Assert.Equal(run.Members("k").Select(k => k < 0 ? double.NaN : k), run.Members("m"));
        Near.Equal(100 * (1 - Math.Exp(-1)), run.Band("X", 1)[Statistics.Mean], 1e-4);
    }
}
