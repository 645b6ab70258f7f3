namespace ZikaCluster.Tests.Models;

public class ProblemTests
{
    [Theory]
    [InlineData("membrs: 10", "2:1: unknown key 'membrs'; did you mean 'members'?")]
    [InlineData("seed: 1\nseed: 2", "3:1: 'seed' is already given on line 2")]
    [InlineData("parameters: { beta_x: 1 }", "2:15: the model has no parameter 'beta_x'; did you mean 'beta_")]
    [InlineData(
        "parameters: { I: 1 }",
        "2:15: the model has no parameter 'I'; it is a compartment, so give its starting value under 'initial'"
    )]
    [InlineData("parameters:\n  gamma: 2 * gama", "3:14: unknown name 'gama'; did you mean 'gamma'?")]
    [InlineData("parameters:\n  gamma: \"2 * gama\"", "3:15: unknown name 'gama'")]
    [InlineData("parameters: { gamma: uniform(1, rh) }", "2:33: unknown name 'rh'; did you mean 'rho'?")]
    [InlineData("parameters:\n  gamma: 0,5", "3:11: unexpected ',5'; write numbers with a decimal point")]
    [InlineData("parameters: { gamma: 0,5 }", "2:24: '5' has no value; if a comma cut it")]
    [InlineData(
        "parameters: { gamma: uniform(1, 2, rho: 3 }",
        "2:22: 'uniform(1' has a '(' that is not closed; close it, or put it in quotes"
    )]
    [InlineData("parameters:\n  gamma: (1 + 2", "3:10: this '(' is not closed")]
    [InlineData("parameters:\n  gamma: 1 < 2 < 3", "3:16: comparisons do not chain")]
    [InlineData("parameters:\n  gamma: -1", "3:10: 'gamma' is -1, but must be at least 0")]
    [InlineData("parameters:\n  gamma: 1 / 0", "3:10: 'gamma' is not a finite number")]
    [InlineData("parameters:\n  gamma: I", "3:10: a parameter may use only parameters and t")]
    [InlineData("parameters:\n  mu_v: Lambda_v", "3:9: 'mu_v' is defined from itself (mu_v → Lambda_v → mu_v)")]
    [InlineData("parameters:\n  gamma: uniform(2, 1)", "3:10: uniform(low, high) needs low ≤ high")]
    [InlineData("parameters:\n  gamma: unifrom(1, 2)", "3:10: unknown function 'unifrom'; did you mean 'uniform'?")]
    [InlineData("parameters:\n  gamma: normal(1)", "3:10: normal takes 2 arguments, not 1; write normal(mean, sd)")]
    [InlineData("parameters:\n  gamma: uniform(0, t)", "3:10: a distribution is drawn once")]
    [InlineData("parameters:\n  reporting: uniform(2, 3)", "3:14: this uniform distribution has no values from 0 to 1")]
    [InlineData(
        "parameters:\n  gamma: normal(1, 1)",
        "3:10: note: the distribution is truncated, because 'gamma' must be at least 0; that leaves out 15.87 %"
    )]
    [InlineData("parameters:\n\tgamma: 1", "3:1: the line is indented with a tab")]
    [InlineData("parameters:\n  gamma: N[1]", "3:10: subscripts, sum(… in …) and table(…) need strata; add 'strata'")]
    [InlineData("initial: { I: 200000 }", "2:15: the initial value of 'S' is -100000, but must be at least 0")]
    [InlineData("members: 0", "2:10: 'members' must be a whole number from 1 to 1,000,000,000")]
    [InlineData("members: 10.000", "2:10: 'members' must be a whole number")]
    [InlineData("members: 1e12", "2:10: 'members' must be a whole number")]
    [InlineData("sampling: sobel", "2:11: 'sampling' cannot be 'sobel'; did you mean 'sobol'?")]
    [InlineData("preset: wet", "2:9: the model has no preset 'wet'")]
    [InlineData("time: { start: 04/01/2026 }", "2:16: '04/01/2026' is not a date")]
    [InlineData("time: { days: 1e9 }", "2:15: this makes 1,000,000,001 rows, over the limit of 200,000")]
    [InlineData("time: { days: 50000 }\nmembers: 5000", "2:7: rows × outputs × members")]
    [InlineData("solver: { method: rk4 }", "2:19: rk4 takes steps of a fixed length")]
    [InlineData("outputs: [case]", "2:11: the model has nothing named 'case'; did you mean 'cases'?")]
    [InlineData("measures: { m: I }", "2:16: a measure is one number, but 'I' changes with time; write final(I) or peak(I)")]
    [InlineData("measures: { m: total(I) }", "2:16: warning: total(…) adds up the rows, which suits incidence only")]
    [InlineData("measures: { day: final(I) }", "2:13: 'day' cannot name a measure")]
    [InlineData("interventions: { a: { set: { mu_w: 1 } } }", "2:30: the model has no parameter 'mu_w'; did you mean 'mu_v'?")]
    [InlineData(
        "interventions: { a: { move: { from: S, to: r, count: 1 } } }",
        "2:44: the model has no compartment 'r'; did you mean 'R'?"
    )]
    [InlineData("interventions: { a: { from: 2026-02-01, set: { rho: 1 } } }", "2:29: a date needs the date of day 0")]
    [InlineData("interventions: { a: { from: 01/02/2026, set: { rho: 1 } } }", "2:29: '01/02/2026' is not a date")]
    [InlineData(
        "interventions: { a: { when: I > 1, every: 2, for: 1, set: { rho: 1 } } }",
        "2:43: 'when' is tested every day, so it takes no 'every'"
    )]
    [InlineData("interventions: { a: { every: 2, set: { rho: 1 } } }", "2:30: 'every' repeats a spell; add 'for'")]
    [InlineData("interventions: { a: { from: 2 } }", "2:18: 'a' does nothing")]
    [InlineData("interventions: { a: { set: { reporting: 2 } } }", "2:41: 'a.set.reporting' is 2, but must be from 0 to 1")]
    [InlineData(
        "interventions: { a: { move: { from: S, fraction: 30 } } }",
        "2:50: 'a.move.fraction' is 30, but must be from 0 to 1"
    )]
    [InlineData("interventions: { a: { move: { to: I, fraction: 0.1 } } }", "2:29: an import has nothing to take a fraction of")]
    [InlineData("what_if: { baseline: {} }", "2:12: 'baseline' is taken")]
    [InlineData("sweep: { rh: [1, 2] }", "2:10: the model has no parameter 'rh'; did you mean 'rho'?")]
    [InlineData("sweep: { rho: range(0, 1, 1e-9) }", "2:15: this range has 1,000,000,000 values, over the limit of 10,000")]
    [InlineData(
        "sweep: { rho: range(0, 1, 0.001), gamma: range(0, 1, 0.01) }",
        "2:8: this makes 101,101 arms, over the limit of 10,000"
    )]
    [InlineData("sweep: { rho: range(1, 0, 0.1) }", "2:15: range takes three numbers")]
    [InlineData("sensitivity: sobol", "2:14: sensitivity needs a distribution in the baseline")]
    [InlineData("parameters: { rho: series(rain.csv, mm) }", "2:20: cannot find the table 'rain.csv'")]
    [InlineData("format: 2", "2:9: this release reads format 1")]
    [InlineData("fit: { data: x.csv }", "2:6: a fit needs the date of day 0")]
    [InlineData("title: \"\\e[31m\"", "2:8: a backslash in double quotes makes a control character")]
    public void A_mistake_in_a_scenario_is_placed_and_explained(string line, string expected) =>
        Assert.StartsWith($"s.yaml:{expected}", Assert.Single(Scenarios.Problems($"model: outbreak\n{line}")));

    [Theory]
    [InlineData("parameters: { t: 1 }", "2:15: 't' is a reserved word")]
    [InlineData("parameters: { a-b: 1 }", "2:15: 'a-b' cannot be a name")]
    [InlineData("let: { X: 1 }", "2:8: 'X' is already a compartment (line 1)")]
    [InlineData("let: { a: b, b: a }", "2:8: 'a' is defined from itself (a → b → a)")]
    [InlineData("flows: { f: { from: Z, rate: 1 } }", "2:21: the model has no compartment 'Z'")]
    [InlineData("flows: { f: { from: X } }", "2:10: 'f' has no rate")]
    [InlineData("flows: { f: { rate: 1 } }", "2:10: the flow 'f' joins nothing")]
    [InlineData(
        "flows: { f: { to: X, rate: uniform(0, 1) } }",
        "2:28: a distribution may stand only in a parameter, an initial value or an intervention"
    )]
    [InlineData("flows: { f: { to: X, rate: a } }\nlet: { a: cumulative(f) }", "2:28: a rate cannot depend on incidence")]
    [InlineData("outputs: { o: incidence(g) }", "2:25: the model has no flow 'g'")]
    [InlineData(
        "parameters: { a: { value: 1, about: one, two } }",
        "2:42: 'two' has no value; if a comma cut it from the value before, put it in quotes"
    )]
    public void A_mistake_in_a_model_is_placed_and_explained(string line, string expected) =>
        Assert.StartsWith($"m.yaml:{expected}", Assert.Single(Scenarios.Problems("", $"compartments: {{ X: 1 }}\n{line}")));

    [Fact]
    public void All_of_a_files_errors_come_at_once_in_order()
    {
        string[] problems = Scenarios.Problems(
            "model: outbreak\nparameters:\n  gamma: -1\n  rh: 1\n  N: 1 +\nmembers: x\nsede: 1\noutputs: [Q]"
        );

        Assert.Equal(["3", "4", "5", "6", "7", "8"], problems.Select(problem => problem.Split(':')[1]));
    }

    [Theory]
    [InlineData("size", "over the limit of 2 MB")]
    [InlineData("brackets", "nesting is over the limit of 32 levels")]
    [InlineData("dashes", "nesting is over the limit of 32 levels")]
    [InlineData("parentheses", "nests over the limit of 64 levels")]
    [InlineData("signs", "nests over the limit of 64 levels")]
    [InlineData("terms", "over the limit of 1,000 terms")]
    [InlineData("compartments", "1,001 compartments are over the limit of 1,000")]
    [InlineData("aliases", "aliases make the file larger than its limit")]
    public void Input_past_a_limit_is_refused(string kind, string expected)
    {
        string model = kind switch
        {
            "size" => "#" + new string('x', 2_000_000),
            "brackets" => "a: " + new string('[', 100_000),
            "dashes" => string.Concat(Enumerable.Repeat("- ", 100_000)),
            "parentheses" => $"compartments:\n  X: {new string('(', 5_000)}1{new string(')', 5_000)}",
            "signs" => $"compartments:\n  X: {new string('-', 10_000)}1",
            "terms" => $"compartments:\n  X: {string.Join('+', Enumerable.Repeat(1, 5_000))}",
            "compartments" => "compartments:\n" + string.Join('\n', Enumerable.Range(0, 1_001).Select(i => $"  X{i}: 1")),
            _ => "a0: &a0 [x, x]\n"
                + string.Join('\n', Enumerable.Range(1, 40).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]")),
        };

        Assert.Contains(expected, Assert.Single(Scenarios.Problems("", model)));
    }
}
