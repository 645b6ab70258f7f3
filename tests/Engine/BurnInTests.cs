namespace ZikaCluster.Tests.Engine;

public class BurnInTests
{
    [Theory]
    [MemberData(nameof(FunctionTests.Methods), MemberType = typeof(FunctionTests))]
    public void Day_zero_follows_on_from_the_burn_in_and_totals_start_there(string method)
    {
        var run = Solved.Of($"time: {{ days: 10, burn_in: 7.5 }}\nsolver: {{ method: {method} }}", Scenarios.Decay);

        Near.Equal(100 * Math.Exp(-0.75), run.At("X", 0), 1e-5);
        Assert.Equal([0, 0], new[] { run.At("new", 0), run.At("so_far", 0) });
        Near.Equal(100 * (Math.Exp(-0.75) - Math.Exp(-1.75)), run.At("so_far", 10), 1e-5);
    }

    [Theory]
    [InlineData("-t * (t < 0)", 200)]
    [InlineData("t >= -5 and t < -4.99", 0.01)]
    [InlineData("mod(t, 8)", 64 + 24)]
    [InlineData("series(t.csv)", 5)]
    public void Time_is_negative_during_it(string rate, double expected)
    {
        string scenario = $"time: {{ days: 10, burn_in: 20 }}\nparameters: {{ f: \"{rate}\" }}";

        Near.Equal(
            expected, Solved.Of(scenario, Scenarios.Integral, table: "day,rain\n-20,0\n-15,1\n-10,0\n10,0").At("X", 0), 1e-8
        );
    }

    [Theory]
    [InlineData("from: -30, set: { k: 0 }", 1)]
    [InlineData("when: X < 99, set: { k: 0 }", 1)]
    [InlineData("at: 0, move: { from: X, fraction: 0.5 }", 0.5 / Math.E)]
    [InlineData("when: so_far > 50, set: { k: 0 }", 1 / Math.E)]
    public void Interventions_wait_for_day_zero(string intervention, double share)
    {
        var run = Solved.Of(
            $"time: {{ days: 10, burn_in: 10 }}\ninterventions: {{ act: {{ {intervention} }} }}", Scenarios.Decay
        );

        Near.Equal(100 / Math.E * share, run.At("X", 10), 1e-5);
    }

    [Fact]
    public void A_stiff_member_and_a_failing_one_are_seen_before_day_zero()
    {
        const string Model = """
            parameters: { drain: 0 }
            compartments: { X: 1, Y: {}, Z: 10 }
            flows:
              there: { from: X, to: Y, rate: 1e5 * X }
              back: { from: Y, to: X, rate: 3e5 * Y }
              out: { from: Z, rate: drain }
            """;

        Near.Equal(0.75, Solved.Of("time: { days: 1, burn_in: 3650 }", Model).At("X", 0), 1e-6);
        Near.Equal(-90, Solved.Of("time: { burn_in: 100 }\nparameters: { drain: 1 }", Model).Result.Failures[0].Day, 1e-4);
    }

    [Fact]
    public void A_table_that_starts_after_the_burn_in_does_is_noted() =>
        Assert.Contains(
            "its first value holds for all of the burn-in",
            Scenarios.Problems("time: { burn_in: 20 }\nparameters: { f: series(t.csv) }", Scenarios.Integral, "day,x\n0,1\n9,2")[0]
        );

    [Fact]
    public void A_lag_that_reaches_into_the_burn_in_gets_a_warning()
    {
        string model = Scenarios.Decay.Replace("incidence(decay)", "'incidence(decay, lag=20)'");

        Assert.Contains("is 0 until that day", Assert.Single(Scenarios.Problems("time: { burn_in: 40 }", model)));
    }

    [Fact]
    public void A_series_that_covers_only_the_burn_in_is_not_outside_the_run() =>
        Assert.Empty(
            Scenarios.Problems("parameters: { k: series(t.csv) }\ntime: { burn_in: 100 }", Scenarios.Decay, "day,k\n-100,1\n0,2")
        );
}
