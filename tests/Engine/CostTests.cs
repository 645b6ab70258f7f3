namespace ZikaCluster.Tests.Engine;

/// <summary>X = 100·exp(−0.1t) until something acts, and the run has 30 days.</summary>
public class CostTests
{
    private const string Measure = "time: { days: 30 }\nmeasures: { spent: cost() }";

    [Theory]
    [InlineData("from: 5, for: 3, multiply: { k: 2 }, cost: 7", 7)]
    [InlineData("from: 5, for: 3, multiply: { k: 1 }, cost: 7", 7)]
    [InlineData("from: 5, for: 0, multiply: { k: 2 }, cost: 7", 0)]
    [InlineData("when: X < 50, for: 0, multiply: { k: 2 }, cost: 7", 0)]
    [InlineData("from: 29, for: 90, multiply: { k: 2 }, cost: 7", 7)]
    [InlineData("from: 31, multiply: { k: 2 }, cost: 7", 0)]
    [InlineData("from: -1, multiply: { k: 2 }, cost: 7", 0)]
    [InlineData("from: 1, for: 2, every: 7, multiply: { k: 2 }, cost: t", 1 + 8 + 15 + 22 + 29)]
    [InlineData("at: 0, move: { from: X, to: Y, fraction: 0.5 }, cost: 12 * 0.5 * X", 600)]
    [InlineData("at: 10, move: { from: X, to: Y, fraction: 1 }, cost: X", 36.7879441)]
    [InlineData("when: X < 50, move: { from: X, to: Y, fraction: 1 }, until: 8, cost: t", 7)]
    public void Each_spell_that_starts_is_charged_in_full(string intervention, double expected)
    {
        var run = Solved.Of($"{Measure}\ninterventions: {{ i: {{ {intervention} }} }}", Scenarios.Decay);

        Near.Equal(expected, run.Members("spent")[0], 1e-6);
    }

    [Fact]
    public void A_cost_may_be_uncertain_and_counts_heads_under_chance()
    {
        string price = "interventions: { i: { at: 10, move: { from: X, fraction: 1 }, cost: 'uniform(1, 3) * X' } }";

        double[] spent = Solved.Of($"{Measure}\n{price}\nstochastic: {{}}\nmembers: 4000", Scenarios.Decay).Members("spent");

        Near.Equal(2 * 100 / Math.E, spent.Average(), 0.02);
    }

    [Theory]
    [InlineData("v: { at: 0, move: { from: S, to: R, fraction: 0.5 }, cost: 'sum(p in place, S[p])' }", 199_990)]
    [InlineData("'v[place]': { at: 0, move: { from: S, to: R, fraction: 0.5 }, cost: 1 + S }", 199_992)]
    public void An_intervention_is_charged_once_for_each_of_its_own_cells(string intervention, double expected) =>
        Assert.Equal(expected, Solved.Of($"model: places\n{Measure}\ninterventions: {{ {intervention} }}").Members("spent")[0]);

    [Fact]
    public void The_name_cost_stays_free()
    {
        var run = Solved.Of(
            "define: { cost: 3 }\nmeasures: { m: cost + cost() }\ninterventions: { i: { set: { k: 1 }, cost: cost } }",
            Scenarios.Decay
        );

        Assert.Equal(6, run.Members("m")[0]);
    }

    [Theory]
    [InlineData("parameters: { k: cost() }", "stands only in a measure")]
    [InlineData("interventions: { i: { set: { k: 1 }, cost: so_far } }", "cannot count flows")]
    [InlineData("interventions: { i: { set: { k: 1 }, cost: 'normal(X, 1)' } }", "only parameters")]
    public void A_misplaced_cost_is_refused(string scenario, string error) =>
        Assert.Contains(error, Assert.Single(Scenarios.Problems(scenario, Scenarios.Decay)));

    [Fact]
    public void A_spell_that_starts_as_the_run_ends_is_free_but_a_move_is_not()
    {
        const string Spells = "a: { every: 10, for: 3, multiply: { k: 2 }, cost: 1 }";
        const string Moves = "b: { every: 10, move: { from: X, fraction: 0.1 }, cost: 100 }";

        var run = Solved.Of($"{Measure}\ninterventions: {{ {Spells}, {Moves} }}", Scenarios.Decay);

        Assert.Equal(3 + 400, run.Members("spent")[0]);
    }
}
