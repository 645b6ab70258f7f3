using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ZikaCluster.Engine.Compiler;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Tests.Engine;

/// <summary>Expected values are closed forms, and each must hold within four standard errors.</summary>
public class ChanceTests
{
    public const string Sir = """
        parameters: { N: 10, I_0: 1, beta: 0.4, gamma: 0.2 }
        compartments: { S: N - I, I: { initial: I_0, infected: true }, R: {} }
        flows:
          infection: { from: S, to: I, rate: beta * S * I / N, infection: true }
          recovery: { from: I, to: R, rate: gamma * I }
        outputs: { infections: incidence(infection) }
        measures: { size: total(infections) }
        """;

    private const string OneCompartment = """
        parameters: { gain: 0, births: 0, deaths: 0 }
        compartments: { X: 0 }
        flows:
          arriving: { to: X, rate: gain + births * X }
          leaving: { from: X, rate: deaths * X }
        measures: { x: final(X) }
        """;

    [Theory]
    [InlineData("exact", false)]
    [InlineData("hybrid", false)]
    [InlineData("exact", true)]
    [InlineData("hybrid", true)]
    public void The_final_size_of_ten_people_has_its_distribution(string method, bool hasLoops)
    {
        double[] chances = [0.357143, 0.095097, 0.055033, 0.043136, 0.040989, 0.045094, 0.055853, 0.075636, 0.105739, 0.126282];

        double[] sizes = Run($"method: {method}", "time: { days: 120, step: 120 }", Sir, 30_000, hasLoops).Members("size");

        Assert.All(chances.Index(), size => AssertChance(size.Item, sizes, found => found == size.Index));
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("hybrid")]
    public void So_has_that_of_a_thousand(string method)
    {
        double[] sizes = Run($"method: {method}", "parameters: { N: 1000 }", Sir, 20_000).Members("size");

        AssertMean(396.0662, sizes);
        AssertChance(0.502065, sizes, size => size < 100);
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("hybrid")]
    public void Births_and_deaths_have_their_mean_variance_and_extinction(string method)
    {
        const string Scenario = "parameters: { births: 0.3, deaths: 0.2 }\ninitial: { X: 5 }\ntime: { days: 10 }";

        double[] counts = Run($"method: {method}", Scenario, OneCompartment, 100_000).Members("x");

        AssertMean(13.591409, counts);
        AssertMean(116.76936, [.. counts.Select(count => Math.Pow(count - 13.591409, 2))]);
        AssertChance(0.0542670, counts, count => count == 0);
    }

    [Theory]
    [InlineData("exact", 5, 31.036383, 24.269619)]
    [InlineData("hybrid", 5, 31.036383, 24.269619)]
    [InlineData("exact", 100, 20, 20)]
    public void Arrivals_and_deaths_have_their_mean_and_variance(string method, int days, double mean, double variance)
    {
        string scenario = $"parameters: {{ gain: 4, deaths: 0.2 }}\ninitial: {{ X: 50 }}\ntime: {{ days: {days} }}";

        double[] counts = Run($"method: {method}", scenario, OneCompartment, 40_000).Members("x");

        AssertMean(mean, counts);
        AssertMean(variance, [.. counts.Select(count => Math.Pow(count - mean, 2))]);
    }

    // An outbreak that passes 60 infections takes off, and triggers stop it there to save time.
    [Theory]
    [InlineData("outbreak-counted", "m: 1", "hybrid", 0.687036)]
    [InlineData("outbreak-counted", "m: 2", "hybrid", 0.566857)]
    [InlineData("outbreak-counted", "m: 10", "hybrid", 0.374794)]
    [InlineData("outbreak-counted", "m: 2", "steps", 0.5592)]
    [InlineData("outbreak", "rho: 0", "exact", 0.296846)]
    [InlineData("outbreak", "rho: 0", "hybrid", 0.296846)]
    public void One_case_dies_out_as_often_as_a_branching_process(string model, string parameter, string method, double chance)
    {
        string scenario = $$"""
            model: {{model}}
            parameters: { N: 1e7, I_0: 1, {{parameter}} }
            time: { days: 300, step: 300 }
            outputs: [I]
            interventions: { stop: { when: R > 60, set: { beta_h: 0 } } }
            measures: { size: total(infections) }
            """;

        AssertChance(chance, Run($"method: {method}", scenario, null, 12_000).Members("size"), size => size < 50);
    }

    [Theory]
    [InlineData("exact", "t / 10", 5)]
    [InlineData("hybrid", "t / 10", 5)]
    [InlineData("steps", "t / 10", 5)]
    [InlineData("exact", "'if(t > 3.3 and t < 3.4, 20, 0)'", 2)]
    [InlineData("exact", "2 + 2 * sin(pi * t * 1.5)", 20 + (4 / (1.5 * Math.PI)))]
    [InlineData("exact", "1000 * exp(-t)", 999.9546)]
    public void A_rate_that_varies_gives_a_Poisson_count_of_its_integral(string method, string rate, double mean)
    {
        double[] counts = Run(
            $"method: {method}", $"parameters: {{ gain: {rate} }}\ntime: {{ days: 10 }}", OneCompartment, 10_000
        ).Members("x");

        AssertMean(mean, counts);
        AssertChance(Poisson.CDF(mean, Math.Floor(mean)), counts, count => count <= mean);
    }

    // The first arrival at the rate t has not come by the time s with the chance exp(−s² / 2).
    [Fact]
    public void An_event_comes_at_its_own_time_where_its_rate_starts_from_nothing()
    {
        const string Model = """
            compartments: { Waiting: 1, Clock: { continuous: true } }
            flows: { go: { from: Waiting, rate: t * Waiting }, tick: { to: Clock, rate: Waiting } }
            measures: { waited: final(Clock) }
            """;

        double[] waits = Run("method: exact", "time: { days: 8, step: 8 }", Model, 40_000).Members("waited");

        AssertMean(Math.Sqrt(Math.PI / 2), waits);
        Assert.All([0.1, 0.5, 1.3, 2.5], day => AssertChance(Math.Exp(-day * day / 2), waits, wait => wait > day));
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(2)]
    [InlineData(30)]
    public void Under_steps_a_stay_keeps_its_mean_and_exits_their_shares(double step)
    {
        const string Model = """
            compartments: { X: 1000, A: 0, B: 0, Stay: { continuous: true } }
            flows:
              a: { from: X, to: A, rate: 0.3 * X }
              b: { from: X, to: B, rate: 0.1 * X }
              tick: { to: Stay, rate: X / 1000 }
            measures: { stay: final(Stay), a: final(A), all: final(X + A + B) }
            """;

        var run = Run($"method: steps, step: {step}", "time: { days: 90, step: 90 }", Model, 2_000);

        AssertMean(2.5, run.Members("stay"));
        AssertMean(750, run.Members("a"));
        Near.Equal(187.5, run.Members("a").Variance(), 0.13);
        Assert.All(run.Members("all"), all => Assert.Equal(1000, all));
    }

    [Fact]
    public void Halving_the_step_halves_the_distance_to_the_exact_mean()
    {
        const string Scenario = "parameters: { births: 0.3, deaths: 0.2 }\ninitial: { X: 100000 }\ntime: { days: 10, step: 10 }";

        double[] misses = [.. ((double[])[1, 0.5, 0.25]).Select(MissOf)];

        Assert.InRange(misses[0] / misses[1], 1.8, 2.1);
        Assert.InRange(misses[1] / misses[2], 1.8, 2.1);

        static double MissOf(double step) =>
            (100_000 * Math.E) - Run($"method: steps, step: {step}", Scenario, OneCompartment, 2_000).Members("x").Mean();
    }

    [Theory]
    [InlineData("outbreak")]
    [InlineData("outbreak-counted")]
    public void With_millions_of_people_the_mean_follows_the_differential_equations(string model)
    {
        const string Large = "parameters: { N: 5e7, I_0: 1e5 }\noutputs: [R]";
        double[] expected = Solved.Of($"model: outbreak\n{Large}").Series("R");

        var run = Run("step: 0.05", $"model: {model}\n{Large}", null, 16);

        Assert.All(expected.Index(), row => Near.Equal(row.Item, run.Band("R", row.Index)[0], 0, 0.003 * expected.Max()));
        Near.Equal(expected[^1], Solved.Of($"model: {model}\n{Large}").Series("R")[^1], 1e-6);
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("hybrid")]
    [InlineData("steps, step: 3")]
    public void Counts_stay_whole_and_in_total_whatever_the_rates_ask(string method)
    {
        const string Model = """
            compartments: { X: 300.5 - Y, Y: 2.3, Z: 0 }
            flows:
              harvest: { from: X, to: Z, rate: 40 }
              trade: { from: Y, to: X, rate: 5 * sin(t / 3) }
              back: { from: Z, to: Y, rate: 0.1 * Z }
            measures: { first: "value_at(Y, 0)", all: final(X + Y + Z), drift: peak(X + Y + Z) - lowest(X + Y + Z) }
            """;

        var run = Run($"method: {method}", "time: { days: 40 }\ntrajectories: 100", Model, 4_000);

        Assert.All(run.Result.Trajectories, count => Assert.True(count >= 0 && double.IsInteger(count)));
        Assert.All(run.Members("drift"), drift => Assert.Equal(0, drift));
        AssertChance(0.3, run.Members("first"), first => first == 3);
        AssertChance(0.5, run.Members("all"), all => all == 301);
        Assert.Equal([300, 301], run.Members("all").Distinct().Order());
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("steps")]
    public void A_negative_rate_runs_events_backwards(string method) =>
        AssertMean(80, Run($"method: {method}", "parameters: { gain: -2 }\ninitial: { X: 100 }\ntime: { days: 10 }", OneCompartment, 4_000).Members("x"));

    [Theory]
    [InlineData("fraction: 0.3", 70, 21)]
    [InlineData("count: 2.3", 97.7, 0.21)]
    [InlineData("count: 500", 0, 0)]
    public void A_move_takes_whole_heads(string size, double mean, double variance)
    {
        string scenario =
            $"initial: {{ X: 100 }}\ntime: {{ days: 2 }}\ninterventions: {{ m: {{ at: 1.1, move: {{ from: X, {size} }} }} }}";

        double[] counts = Run("", scenario, OneCompartment, 10_000).Members("x");

        AssertMean(mean, counts);
        Near.Equal(variance, counts.Variance(), 0.06);
    }

    [Theory]
    [InlineData("method: exact")]
    [InlineData("method: hybrid")]
    [InlineData("method: steps, step: 0.3")]
    [InlineData("method: hybrid, step: 2")]
    public void An_arm_that_changes_nothing_has_the_baselines_members(string keys)
    {
        const string Scenario = """
            model: outbreak
            parameters: { N: 2000, beta_h: "uniform(0.2, 0.4)" }
            time: { days: 140, step: 7 }
            what_if:
              same: { parameters: { rho: 0 } }
              idle: { interventions: { i: { from: 10.1, for: 3.3, multiply: { mu_v: 1 } } } }
              untriggered: { interventions: { i: { when: I > 1e6, set: { rho: 1 } } } }
              later: { interventions: { i: { from: 100.1, set: { rho: 1 } } } }
            """;
        Solved[] arms =
            [.. Scenarios.Resolve($"{Scenario}\nmembers: 40\nstochastic: {{ {keys} }}").Arms.Select(arm => new Solved(arm.Arm))];

        Assert.All(arms[1..^1], arm => Assert.Equal(arms[0].Result.Trajectories, arm.Result.Trajectories));
        Assert.Equal(arms[0].Series("R", member: 3)[..15], arms[^1].Series("R", member: 3)[..15]);
        Assert.NotEqual(arms[0].Members("total_cases"), arms[^1].Members("total_cases"));
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("hybrid")]
    [InlineData("steps")]
    public void A_small_change_has_a_narrower_effect_than_unpaired_draws_give(string method)
    {
        double[] baseline = SizesOf(0.4, seed: 0);

        double paired = SizesOf(0.398, seed: 0).Zip(baseline, (arm, before) => arm - before).StandardDeviation();
        double unpaired = SizesOf(0.398, seed: 1).Zip(baseline, (arm, before) => arm - before).StandardDeviation();

        Assert.InRange(paired / unpaired, 0, 0.4);

        double[] SizesOf(double beta, int seed) =>
            Run($"method: {method}", $"seed: {seed}\nparameters: {{ N: 5000, I_0: 20, beta: {beta} }}", Sir, 500).Members("size");
    }

    [Fact]
    public void A_member_is_the_same_at_any_width_and_beside_any_neighbours()
    {
        Arm arm = Scenarios.Resolve(
            "model: outbreak\nparameters: { N: 900 }\nstochastic: {}\nmembers: 21\ntime: { days: 150 }"
        ).Baseline;

        var wide = new Solved(arm, VectorWidth.Bits512);

        Assert.Equal(wide.Result.Trajectories, new Solved(arm, VectorWidth.Bits128).Result.Trajectories);
        Assert.Equal(wide.Series("I_v"), new Solved(arm with { Members = 1, Trajectories = 1 }).Series("I_v"));
    }

    // X is Poisson with a mean of 10 × gain, whose own variance is 100 / 3.
    [Fact]
    public void Repeats_share_their_draws_and_show_the_share_of_chance()
    {
        const string Scenario = "parameters: { gain: 'uniform(1, 3)' }\ntime: { days: 10 }";

        var run = Run("repeats: 10", Scenario, OneCompartment, 30_000);

        Assert.Equal(
            Run("", Scenario, OneCompartment, 3_000).Members("gain").SelectMany(gain => Enumerable.Repeat(gain, 10)),
            run.Members("gain")
        );
        Near.Equal(20 / (20 + (100 / 3.0)), run.Result.Chance[0].ChanceShare, 0.05);
        double[] means = [.. run.Members("x").Chunk(10).Select(group => group.Mean())];
        Near.Equal(means.StandardDeviation() / Math.Sqrt(means.Length), run.Result.Chance[0].StandardError, 1e-9);
    }

    [Theory]
    [InlineData("hybrid")]
    [InlineData("steps")]
    public void Many_separate_towns_each_die_out_as_one_does(string method)
    {
        string towns = "place\n" + string.Join('\n', Enumerable.Range(0, 300).Select(town => $"t{town}"));
        string scenario = $$"""
            model: places
            strata: { place: "table(t.csv, place)" }
            parameters: { I_0: 1 }
            stochastic: { method: {{method}} }
            members: 12
            time: { days: 120, step: 120 }
            outputs: [R]
            """;

        double[] recovered = [.. Solved.Of(scenario, table: towns).Result.Trajectories.Where((_, index) => index % 2 == 1)];

        // The first case has no offspring with the chance 1 / (1 + R0²), which time and steps hardly change.
        double none = recovered.Count(count => count == 1) / (double)recovered.Length;
        Near.Equal(1 / (1 + 3.36875), none, 0, 0.03);
    }

    [Theory]
    [InlineData("parameters: { births: 5 }\ninitial: { X: 9 }", "steps", "too-many-to-count")]
    [InlineData("parameters: { gain: sqrt(5 - t) }", "hybrid", "parameter-left-range")]
    [InlineData("parameters: { deaths: 1e9, gain: 1e12 }\ninitial: { X: 1000 }", "steps", "rates-too-fast-for-steps")]
    public void A_member_that_cannot_go_on_says_why(string scenario, string method, string code) =>
        Assert.Equal(code, Assert.Single(Run($"method: {method}", scenario, OneCompartment, 1).Result.Failures).Code);

    [Theory]
    [InlineData("stochastic: { method: exact, step: 1 }", "'exact' takes every event at its own time")]
    [InlineData("stochastic: { step: 0 }", "'stochastic.step' must be")]
    [InlineData("stochastic: { repeats: 3 }\nmembers: 10", "10 members cannot be divided into groups of 3 repeats")]
    [InlineData("stochastic: {}\nsensitivity: prcc", "it cannot go with 'stochastic'")]
    [InlineData("stochastic: {}\nwhat_if: { a: { interventions: { m: { move: { from: S, to: S_v, count: 1 } } } } }", "one is counted and the other continuous")]
    [InlineData("stochastic: {}\nparameters: { N: 1, I_0: 0.01 }", "warning: humans starts with a total of 1")]
    [InlineData("stochastic: {}", "note: E_v, I_v carry infection with no chance")]
    public void What_does_not_go_with_chance_is_said(string scenario, string message) =>
        Assert.Contains(Scenarios.Problems($"model: outbreak\n{scenario}"), problem => problem.Contains(message));

    [Theory]
    [InlineData("3.5", true)]
    [InlineData("0.3", true)]
    [InlineData("0.25", false)]
    [InlineData("1", false)]
    public void A_trigger_on_incidence_needs_steps_that_meet_each_day(string step, bool isRefused)
    {
        string scenario = $"stochastic: {{ step: {step} }}\ninterventions: {{ i: {{ when: new > 5, set: {{ k: 0 }} }} }}";

        Assert.Equal(isRefused, Scenarios.Problems(scenario, Scenarios.Decay).Any(line => line.Contains("divides a day")));
    }

    [Theory]
    [InlineData("0.1 * M * (1 - M / 5000)", "interventions: { r: { at: 100, move: { to: M, count: 1000 } } }", null)]
    [InlineData("0.5 * M", "", "runaway-growth")]
    public void Amounts_are_watched_as_they_are_without_chance(string births, string keys, string? code)
    {
        string model = $$"""
            compartments: { M: { initial: 1000, continuous: true }, H: 100 }
            flows:
              birth: { to: M, rate: {{births}} }
              death: { from: M, rate: 0.3 * M }
              leave: { from: H, rate: 0.01 * H }
            """;

        foreach (string chance in new[] { "", "stochastic: {}\nmembers: 8" })
        {
            Assert.Equal(code, Solved.Of($"time: {{ days: 200 }}\n{keys}\n{chance}", model).Result.WarningCodes.SingleOrDefault());
        }
    }

    private static Solved Run(string keys, string scenario, string model, int members, bool? hasLoops = null) =>
        new(Scenarios.Resolve($"{scenario}\nmembers: {members}\nstochastic: {{ {keys} }}", model).Baseline, hasLoops: hasLoops);

    private static void AssertMean(double expected, double[] values) =>
        Near.Equal(expected, values.Mean(), 0, 4 * values.StandardDeviation() / Math.Sqrt(values.Length));

    private static void AssertChance(double expected, double[] values, Func<double, bool> test) =>
        Near.Equal(
            expected, values.Count(test) / (double)values.Length, 0, 4 * Math.Sqrt(expected * (1 - expected) / values.Length)
        );
}
