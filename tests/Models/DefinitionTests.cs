using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Tests.Models;

/// <summary>A scenario's own parameters, and distributions written as papers print them.</summary>
public class DefinitionTests
{
    private const string Nets = """
        define: { coverage: 0.25, left: 1 - coverage }
        time: { days: 10 }
        interventions: { nets: { multiply: { k: left } } }
        """;

    // The last two are SciPy's: beta.ppf(0.9, 13.8, 9.2) and gamma.ppf(0.9, 9, scale=2 / 3).
    [Theory]
    [InlineData("normal(low=4, high=7)", 0.975, 7)]
    [InlineData("normal(sd=2, mean=1)", 0.8413447460685429, 3)]
    [InlineData("normal(1, sd=2)", 0.8413447460685429, 3)]
    [InlineData("lognormal(low=4, high=7)", 0.025, 4)]
    [InlineData("lognormal(median=5, sdlog=1)", 0.8413447460685429, 5 * Math.E)]
    [InlineData("triangular(high=4, mode=0, low=0)", 0.75, 2)]
    [InlineData("exponential(3)", 1 - (1 / Math.E), 3)]
    [InlineData("weibull(scale=7, shape=2)", 0.9816843611112658, 14)]
    [InlineData("truncated(exponential(mean=3), low=6, high=1e9)", 1 - (1 / Math.E), 9)]
    [InlineData("truncated(weibull(1, 3), 6, 1e9)", 1 - (1 / Math.E), 9)]
    [InlineData("beta(mean=0.6, sd=0.1)", 0.9, 0.7278333158115708)]
    [InlineData("gamma(mean=6, sd=2)", 0.9, 8.663141027545736)]
    public void A_distribution_has_its_quantile(string written, double level, double expected)
    {
        Model model = Scenarios.Resolve($"define: {{ x: {written} }}", Scenarios.Integral).Baseline.Model;
        var draw = (Quantile)model.Of(SymbolKind.Draw)[0].Definition;

        Near.Equal(expected, draw.DistributionAt(model.Medians()).Quantile(level), 1e-8);
    }

    [Theory]
    [InlineData("x: beta(mean=0.6, sd=0.6)", "beta(mean, sd) needs 0 < mean < 1 and sd from")]
    [InlineData("x: gamma(mean=6, sd=-2)", "gamma(mean, sd) needs")]
    [InlineData("x: lognormal(low=0, high=2)", "lognormal(low, high) needs 0 < low ≤ high")]
    [InlineData("x: gamma(shape=2, rate=3)", "write gamma(shape=…, scale=…) or gamma(mean=…, sd=…)")]
    [InlineData("x: lognormal(mean=2, sd=3)", "lognormal(median=…, sdlog=…)")]
    [InlineData("x: normal(sd=1, sd=2)", "do not fit it")]
    [InlineData("x: normal(mean=1, 2)", "cannot follow one with a name")]
    [InlineData("x: exponential(0)", "needs mean > 0")]
    [InlineData("x: uniform(-1e308, 1e308)", "uniform(low, high) needs")]
    [InlineData("k: 1", "the model already has a parameter named 'k'; choose another name, or give its value under 'parameters'")]
    [InlineData("X: 1", "already has a compartment named 'X'")]
    [InlineData("rt: 1", "is a reserved word")]
    public void A_definition_that_cannot_be_meant_is_refused(string definition, string problem) =>
        Assert.Contains(problem, Assert.Single(Scenarios.Problems($"define: {{ {definition} }}", Scenarios.Decay)));

    [Theory]
    [InlineData("", 0.25)]
    [InlineData("sweep: { coverage: [0.5] }", 0.5)]
    [InlineData("what_if: { more: { parameters: { coverage: 0.9 } } }", 0.9)]
    public void A_defined_parameter_is_changed_like_any_other(string arms, double coverage)
    {
        Near.Equal(100 * Math.Exp(coverage - 1), Solved.Of($"{Nets}\n{arms}", Scenarios.Decay).At("X", 10), 1e-5);
        Assert.Empty(Scenarios.Problems($"{Nets}\n{arms}", Scenarios.Decay));
    }

    [Fact]
    public void A_sweep_of_what_only_another_arm_uses_is_warned_of()
    {
        const string Scenario = """
            define: { coverage: 0.25 }
            what_if: { nets: { interventions: { nets: { multiply: { k: 1 - coverage } } } } }
            sweep: { coverage: [0.1, 0.5] }
            """;

        Assert.Contains("nothing in this arm uses 'coverage'", Assert.Single(Scenarios.Problems(Scenario, Scenarios.Decay)));
    }

    [Fact]
    public void The_resolved_text_keeps_every_key_and_gives_the_same_arms()
    {
        const string Written = """
            model: outbreak
            define: { coverage: "beta(mean=0.6, sd=0.1)" }
            time: { start: 2026-01-04, days: 100, burn_in: 30 }
            interventions: { nets: { when: I > 200, delay: 14, ends_when: I < 50, multiply: { beta_h: 1 - coverage } } }
            """;
        Scenario scenario = Scenarios.Resolve(Written);

        Scenario again = Scenarios.Resolve(ResolvedScenario.ToJson(scenario));

        Assert.Equal(ArmKey.Of(scenario.Baseline, ""), ArmKey.Of(again.Baseline, ""));
    }
}
