using ZikaCluster.Engine.Decisions;
using ZikaCluster.Grains;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Tests.Engine;

/// <summary>
/// The first three cases' figures are from a dense search with SciPy, final-size equations, and normal integrals.
/// </summary>
public class DecisionTests
{
    public const string Towns = """
        strata: { town: [a, b] }
        parameters: { "N[town]": 10000, "N[b]": 20000, "beta[town]": 0.4, "beta[b]": 0.36 }
        compartments: { "S[town]": N - I, "I[town]": { initial: 10, infected: true }, "R[town]": 0 }
        flows:
          infection[town]: { from: S, to: I, rate: beta * S * I / N, infection: true }
          recovery[town]: { from: I, to: R, rate: 0.2 * I }
        outputs: { "new[town]": incidence(infection) }
        measures: { "ill[town]": total(new) }
        """;

    private const string Sir = """
        parameters: { beta: 0.5 }
        compartments: { S: 9990, I: { initial: 10, infected: true }, R: 0 }
        flows:
          infection: { from: S, to: I, rate: beta * S * I / 10000, infection: true }
          recovery: { from: I, to: R, rate: 0.2 * I }
        measures: { ill: total(incidence(infection)), worst: peak(I) }
        """;

    // After one day, X is 1,000 less what acting has gained.
    private const string Gain = """
        parameters: { gain: 0, x: "normal(10, 30)", y: "normal(0, 40)" }
        compartments: { X: 1000 }
        flows: { change: { to: X, rate: -gain } }
        measures: { loss: final(X) }
        """;

    public static TheoryData<int> Seeds => [1, 2, 3, 4, 5];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void It_finds_when_to_act(int seed)
    {
        DecisionResult result = Decided.Of(
            $$"""
            seed: {{seed}}
            time: { days: 730 }
            decide:
              choices: { start: { min: 0, max: 200 } }
              interventions: { halve: { from: start, for: 30, multiply: { beta: 0.5 } } }
              minimise: mean(ill)
            """,
            Sir
        );

        Near.Equal(19.985, result.Choice("start"), 0, 0.02);
        Near.Equal(6_945.670, result.Value(), 1e-5);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void It_splits_doses_without_settling_in_a_local_minimum(int seed)
    {
        DecisionResult result = Decided.Of(
            $$"""
            seed: {{seed}}
            time: { days: 5000, step: 100 }
            decide:
              choices: { "doses[town]": { min: 0, max: N - 10 } }
              interventions: { "give[town]": { at: 0, move: { from: S, to: R, count: doses }, cost: doses } }
              minimise: mean(sum(p in town, ill[p]))
              budgets: [12000, 6000, 9000]
            """,
            Towns
        );

        (double Doses, double Ill)[] best = [(0, 13_329.32), (314, 8_231.41), (3_659, 3_726.33)];
        for (int budget = 0; budget < best.Length; budget++)
        {
            Near.Equal(best[budget].Ill, result.Value(budget), 1e-4);
            Near.Equal(best[budget].Doses, result.Choice("doses[a]", budget), 0, 30);
        }

        Assert.Equal(["budget=6000", "budget=9000", "budget=12000"], result.Budgets.Select(budget => budget.Arm));
        Assert.Empty(result.Findings);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Learning_is_worth_its_closed_form(int seed)
    {
        DecisionResult result = Decided.Of($"seed: {seed}\nmembers: 40000\n{ToActOrNot("x + y")}", Gain);

        Assert.Equal(1, result.Choice("act"));
        Assert.Equal(["x", "y", "(all)"], result.Budgets[0].Learning.Select(one => one.Quantity));
        foreach ((LearningValue found, double expected) in result.Budgets[0].Learning.Zip([7.627083, 11.453788, 15.344732]))
        {
            Near.Equal(expected, found.Value, 0, 1.5 * found.Margin);
            Assert.InRange(found.Margin, 0.1, 0.3);
        }

        // The sum's sd is 50.
        Near.Equal(1.96 * 50 / 200, result.Budgets[0].Margin, 0.02);
        Near.Equal(990, result.Value(), 0, 1);
    }

    // Acting gains Poisson(100) and loses Poisson(95). Whoever foresaw that would gain 3.4 more, but y says nothing of it.
    [Fact]
    public void Learning_does_not_foresee_luck()
    {
        const string Model = """
            parameters: { on: 0, y: "uniform(0, 1)" }
            compartments: { A: 0, B: 0 }
            flows: { a: { to: A, rate: 95 * on }, b: { to: B, rate: 100 * on } }
            measures: { loss: final(A) - final(B) }
            """;

        DecisionResult result = Decided.Of($"stochastic: {{}}\nmembers: 2000\n{ToActOrNot("1").Replace("gain", "on")}", Model);

        Assert.All(result.Budgets[0].Learning, one => Assert.InRange(one.Value, -0.3, 0.1));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void With_three_choices_it_matches_a_dense_sweep_in_a_twentieth_of_the_runs(int seed)
    {
        string[] ranges = ["{ min: 0, max: 60 }", "{ min: 0, max: 60 }", "{ min: 0, max: 1 }"];

        DecisionResult found = Decided.Of(ThreeChoices(ranges, $"tries: 460\nseed: {seed}"), Sir);

        Assert.InRange(found.Tried, 1, Dense.Value.Tried / 20);
        Assert.InRange(found.Value(), 0, 1.01 * Dense.Value.Value());
    }

    // A knapsack: town i gains i² mod 17 + 1 and costs i mod 7 + 2. Dynamic programming gives the best.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void It_chooses_among_a_million_sets_of_towns(int seed)
    {
        int[] towns = [.. Enumerable.Range(1, 20)];
        int[] best = new int[31];
        foreach ((int gain, int cost) in towns.Select(town => ((town * town % 17) + 1, (town % 7) + 2)))
        {
            best = [.. best.Select((without, sum) => sum < cost ? without : Math.Max(without, best[sum - cost] + gain))];
        }

        DecisionResult result = Decided.Of(
            $$"""
            seed: {{seed}}
            time: { days: 1 }
            decide:
              choices: { {{string.Join(", ", towns.Select(town => $"c{town}: [0, 1]"))}} }
              interventions:
                i:
                  set: { f: {{string.Join(" + ", towns.Select(town => $"{(town * town % 17) + 1} * c{town}"))}} }
                  cost: {{string.Join(" + ", towns.Select(town => $"{(town % 7) + 2} * c{town}"))}}
              minimise: -mean(final(X))
              budgets: 30
            """,
            Scenarios.Integral
        );

        Near.Equal(-best[30], result.Value(), 0.01);
    }

    // With a uniform on 0 to 1, the loss is (a − c)². Keeping P(a > c) to 10 % takes c = 0.9, where its 90 % point is 0.64.
    [Fact]
    public void A_limit_on_a_chance_binds_and_a_quantile_has_an_interval()
    {
        DecisionResult result = Decided.Of(
            """
            parameters: { a: "uniform(0, 1)" }
            time: { days: 1 }
            measures: { miss: a - final(X) }
            decide:
              choices: { c: { min: 0, max: 2 } }
              interventions: { i: { set: { f: c } } }
              minimise: quantile(miss^2, 0.9)
              subject_to: { rare: mean(miss > 0) <= 0.1 }
              tries: 300
            """,
            Scenarios.Integral
        );

        Near.Equal(0.9, result.Choice("c"), 0, 0.003);
        Near.Equal(0.64, result.Value(), 0, 0.05);
        Near.Equal(1.96 * 1.6 * Math.Sqrt(0.09 / 1000), result.Budgets[0].Margin, 0.35);
        Assert.NotEqual(result.Value(), result.Budgets[0].Winner.Value);
    }

    [Fact]
    public void Of_equal_plans_the_cheaper_wins_and_a_plan_that_fails_a_member_is_ruled_out()
    {
        DecisionResult result = Decided.Of(
            """
            parameters: { a: "uniform(-0.1, 1)", f: sqrt(a) * 0 }
            time: { days: 1 }
            decide:
              choices: { c: "range(-2, 9, 1)" }
              interventions: { i: { set: { f: "min(c, 4)" }, cost: c } }
              minimise: -mean(final(X))
            """,
            Scenarios.Integral
        );

        Assert.Equal((4, 12), (result.Choice("c"), result.Tried));
        Assert.StartsWith("2 of 12 plans were ruled out", Assert.Single(result.Findings).Text);
    }

    [Fact]
    public void With_no_plan_allowed_it_names_the_limit_and_the_nearest()
    {
        string[] ranges = ["[10, 20]", "[0, 30]", "[0, 0.5]"];

        DecisionResult result = Decided.Of(ThreeChoices(ranges, "subject_to: { beds: mean(worst) <= 5 }"), Sir);

        Assert.Null(result.Budgets[0].Winner);
        Assert.Matches(@"keeps to the limit 'beds' \(\d+\.\d+ against 5\)\. The nearest has cut = 0.5", result.Findings[0].Text);
    }

    [Fact]
    public void A_search_that_is_restored_from_checkpoints_ends_the_same_to_the_bit()
    {
        string scenario = ThreeChoices(["{ min: 0, max: 60 }", "range(0, 60, 5)", "{ min: 0, max: 1 }"], "tries: 150")
            + "\nparameters: { beta: 'uniform(0.4, 0.6)' }\nmembers: 40";

        Assert.Equal(StoredJson.Write(Decided.Of(scenario, Sir)), StoredJson.Write(Decided.Of(scenario, Sir, restartsEvery: 7)));
    }

    // The counts put the rate near 10 a day, far from its prior's mean, and the best c is the posterior's mean.
    [Theory]
    [InlineData("")]
    [InlineData(", drift: [rate]")]
    public void Plans_meet_a_fits_posterior(string drift)
    {
        Scenario scenario = Scenarios.Resolve(
            $$"""
            parameters: { rate: "uniform(1, 100)" }
            time: { start: 2026-01-04, days: 70 }
            fit: { data: t.csv, likelihood: poisson, particles: 1024{{drift}} }
            members: 400
            measures: { next: "total(cases, today, today + 1)" }
            decide:
              choices: { c: { min: 0, max: 60 } }
              interventions: { i: { at: today, move: { to: X, count: c }, cost: c } }
              minimise: mean((next - cost())^2)
              tries: 100
            """,
            Fitted.Steady,
            Fitted.WeeklyTable(Enumerable.Repeat(70, 8))
        );

        var posterior = new Fitted(scenario.Fit).Posterior;
        double[] next = new Solved(scenario.Baseline, posterior: posterior).Members("next");

        double sd = MathNet.Numerics.Statistics.Statistics.StandardDeviation(next);
        Near.Equal(10, next.Average(), 0.15);
        Near.Equal(next.Average(), Decided.Of(scenario.Decision, posterior).Choice("c"), 0, 4 * sd * Math.Sqrt(2.0 / 400));
    }

    [Theory]
    [InlineData("start: [1, 2]", "start: [1, 2], idle: [1]", "nothing uses the choice 'idle'")]
    [InlineData("start: [1, 2]", "start: []", "the list is empty")]
    [InlineData("start: [1, 2]", "start: { min: 3, max: 1 }", "runs from 3 to 1")]
    [InlineData("start: [1, 2]", "start: { min: 3 }", "both 'min' and 'max'")]
    [InlineData("start: [1, 2]", "start: { min: 0, max: 'uniform(1, 2)' }", "the same in every member")]
    [InlineData("start: [1, 2]", "start: [1, 2], beta: [1]", "already a parameter named 'beta'")]
    [InlineData("tries: 9", "tries: 9\nparameters: { beta: start }", "only under 'decide'")]
    [InlineData("mean(ill)", "ill", "write mean(ill)")]
    [InlineData("mean(ill)", "mean(ill) + cost()", "write mean(cost())")]
    [InlineData("mean(ill)", "mean(il)", "did you mean 'ill'?")]
    [InlineData("mean(ill)", "quantile(ill, 90)", "from 0 to 1")]
    [InlineData("mean(ill)", "mean(mean(ill))", "inside another")]
    [InlineData("mean(ill)", "2 * mean(ill)\n  learn: true", "a single mean")]
    [InlineData("tries: 9", "learn: true\n  subject_to: { a: mean(ill) <= 1 }", "cannot go with 'subject_to'")]
    [InlineData("tries: 9", "subject_to: { a: mean(ill) < 1 }", "<= or >=")]
    [InlineData("tries: 9", "tries: 9\nwhat_if: { budget=20: {} }", "the name of a plan's arm")]
    [InlineData("tries: 9", "tries: 9\nmembers: 2000000", "at most 1,000,000 members")]
    [InlineData("minimise: mean(ill)", "", "'minimise' is missing")]
    public void A_mistake_gets_one_error_with_its_mend(string right, string wrong, string error)
    {
        string scenario = ThreeChoices(["[1, 2]", "[3]", "[0.5]"], "tries: 9").Replace(right, wrong);

        Assert.Contains(error, Assert.Single(Scenarios.Problems(scenario, Sir)));
    }

    // Spraying pays just when f is over 1, so knowing f gains E[max(f - 1, 0)] = 1/4 for each of the 99 days and a half.
    [Fact]
    public void A_quantity_that_hides_its_draw_on_day_0_is_still_worth_learning()
    {
        DecisionResult result = Decided.Of(
            """
            parameters: { f: "1 + uniform(-1, 1) * min(t, 1)" }
            time: { days: 100 }
            measures: { x: final(X) }
            decide:
              choices: { on: [0, 1] }
              interventions: { stop: { multiply: { f: 1 - on }, cost: 100 * on } }
              minimise: mean(x + cost())
              members: 2000
              learn: true
            """,
            Scenarios.Integral
        );

        Near.Equal(99.5 / 4, result.Budgets[0].Learning[0].Value, 0.1);
    }

    private static Lazy<DecisionResult> Dense { get; } = new(() =>
        Decided.Of(ThreeChoices(["range(0, 60, 3)", "range(0, 60, 3)", "range(0, 1, 0.05)"], "tries: 10000"), Sir)
    );

    private static string ThreeChoices(string[] values, string more) =>
        $$"""
        time: { days: 730, step: 5 }
        decide:
          choices: { start: {{values[0]}}, length: {{values[1]}}, cut: {{values[2]}} }
          interventions: { i: { from: start, for: length, multiply: { beta: 1 - cut }, cost: length * cut } }
          minimise: mean(ill)
          budgets: 20
          {{more}}
        """;

    private static string ToActOrNot(string gain) =>
        $$"""
        time: { days: 1 }
        decide:
          choices: { act: [0, 1] }
          interventions: { i: { set: { gain: act * ({{gain}}) } } }
          minimise: mean(loss)
          learn: true
        """;
}
