namespace ZikaCluster.Tests.Models;

/// <summary>Files that are valid, and easily say something other than what their author means.</summary>
public class MeaningTests
{
    private const string Derived = """
        parameters: { bites: 2, beta: 0.5 * bites, twice: 2 * beta, seed: 3 }
        compartments: { X: seed, Y: {} }
        flows: { direct: { to: X, rate: bites }, derived: { to: Y, rate: twice } }
        """;

    [Theory]
    [InlineData("multiply: { bites: 0.5 }", 20)]
    [InlineData("multiply: { bites: 0.5 }, carry: true", 15)]
    [InlineData("multiply: { beta: 0.5 }", 15)]
    [InlineData("multiply: { bites: 0.5 }, add: { twice: 1 }, carry: true", 20)]
    [InlineData("multiply: { bites: 0.5 }, set: { twice: 2 }, carry: true", 20)]
    public void A_change_carries_when_it_is_told_to_or_could_mean_nothing_else(string change, double expected)
    {
        var run = Solved.Of($"time: {{ days: 10 }}\ninterventions: {{ nets: {{ from: 5, {change} }} }}", Derived);

        Near.Equal(expected, run.At("Y", 10), 1e-12);
    }

    [Theory]
    [InlineData("multiply: { seed: 2 }", "seed")]
    [InlineData("multiply: { beta: 2 }, carry: false", "beta")]
    public void A_change_that_reaches_nothing_is_named(string change, string name) =>
        Assert.Contains(
            $"changes '{name}', which reaches no rate or output",
            Assert.Single(Scenarios.Problems($"interventions: {{ nets: {{ from: 5, {change} }} }}", Derived))
        );

    [Theory]
    [InlineData("t < 2026-01-20", "", "a day number in place of '2026-01-20'")]
    [InlineData("t < 2026-02-30", "start: 2026-01-01", "'2026-02-30' is not a date")]
    [InlineData("t < 20/01/2026", "start: 2026-01-01", "warning: '20/01/2026' looks like a date")]
    [InlineData("t < 2026/1/20", "start: 2026-01-01", "warning: '2026/1/20' looks like a date")]
    [InlineData("t < 2026 - 01 - 20", "start: 2026-01-01", "warning: '2026 - 01 - 20' looks like a date")]
    [InlineData("t - 30 == a", "", "holds for an instant only")]
    [InlineData("t >= 30 and 30 >= t", "", "holds for an instant only")]
    public void A_date_or_an_instant_in_a_rate_is_named(string test, string time, string problem) =>
        Assert.Contains(
            problem, Assert.Single(Scenarios.Problems($"parameters: {{ f: {test} }}\ntime: {{ {time} }}", Scenarios.Integral))
        );

    [Theory]
    [InlineData("1/year", "k * X", "k / 365")]
    [InlineData("per week", "k * X + X / 7", "k / 7")]
    [InlineData("yr^-1", "2 * k * X", "k / 365")]
    [InlineData("semanas", "X / k", "k * 7")]
    [InlineData("months", "(t > k) * X", "k * 30.4")]
    [InlineData("1/year", "k * X / 365.25", "")]
    [InlineData("hours", "24 * X / k", "")]
    [InlineData("1/day", "k * X", "")]
    [InlineData("1/year", "k * 365 * X", "the wrong way, and time is in days; write (k / 365)")]
    [InlineData("years", "X / k * 365", "the wrong way, and time is in days; write (k * 365)")]
    [InlineData("1/year", "(1 - exp(-k)) * X", "k / 365")]
    [InlineData("per 1000 per year", "k * X / 365000", "")]
    [InlineData("years", "(t / 365 > k) * X", "")]
    [InlineData("1/year", "exp(-k * t / 365) * X", "")]
    public void A_unit_that_nothing_turns_into_days_is_named(string unit, string rate, string mend)
    {
        string[] problems = Scenarios.Problems(
            "",
            $$"""
            parameters: { k: { value: 7, unit: {{unit}} } }
            compartments: { X: 1 }
            flows: { f: { from: X, rate: {{rate}} } }
            """
        );

        Assert.Equal(mend.Length > 0 ? 1 : 0, problems.Length);
        Assert.Contains(mend, string.Concat(problems));
    }

    // The rate is 10 a day, and X is 10t.
    [Theory]
    [InlineData("t * incidence(fill)", "", 5 * 28 * 28)]
    [InlineData("X * incidence(fill) / 10", "", 5 * 28 * 28)]
    [InlineData("if(t < 10, 0, incidence(fill))", "", 180)]
    [InlineData("a * incidence(fill)", "interventions: { tests: { from: 10, set: { a: 0.5 } } }", 90)]
    public void A_weight_that_changes_is_integrated_with_its_incidence(string output, string more, double expected)
    {
        var run = Solved.Of(
            $"parameters: {{ f: 10 }}\ntime: {{ days: 28, step: 7 }}\nmeasures: {{ m: \"total({output})\" }}\n{more}",
            Scenarios.Integral
        );

        Near.Equal(expected, run.Members("m")[0], 1e-9);
    }

    [Fact]
    public void A_total_that_cannot_be_integrated_says_that_it_depends_on_the_step() =>
        Assert.Contains(
            "this total changes with 'step'",
            Assert.Single(
                Scenarios.Problems("time: { step: 7 }\nmeasures: { m: \"total(min(5, incidence(fill)))\" }", Scenarios.Integral)
            )
        );
}
