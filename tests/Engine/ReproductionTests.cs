using MathNet.Numerics.LinearAlgebra;
using ZikaCluster.Engine.Analysis;

namespace ZikaCluster.Tests.Engine;

/// <summary>R0 and rt where a model's marks, start or form make them easy to get wrong.</summary>
public class ReproductionTests
{
    private const string Measure = "measures: { r0: r0 }\n";

    [Fact]
    public void Infection_from_elsewhere_leaves_R0_as_it_is()
    {
        var run = Solved.Of($"{Measure}time: {{ days: 5 }}", Sir("0.4 * S * (I + 0.5) / 1000"));

        Near.Equal(2, run.Members("r0")[0], 1e-9);
        Assert.Empty(run.Result.Warnings);
    }

    [Theory]
    [InlineData("relapse: { from: R, to: I, rate: 0.1 * R }, die: { from: R, rate: 0.1 * R }", 4, "passes through R")]
    [InlineData("carry: { from: S, to: I, rate: 0.1 * S * R / 1000 }, clear: { from: R, rate: 0.1 * R }", 3, "passes through R")]
    [InlineData("other: { from: S, to: I, rate: 0.1 * S * I / 1000, infection: false }", 4, "")]
    [InlineData("arrive: { to: I, rate: 0.1 * I }", 4, "")]
    [InlineData("count: { to: dead, rate: 0.01 * S }", 2, "")]
    public void A_mark_is_added_only_where_it_is_plainly_missing(string flows, double r0, string warning)
    {
        var run = Solved.Of($"{Measure}time: {{ days: 5 }}", Sir("0.4 * S * I / 1000", flows));

        Near.Equal(r0, run.Members("r0")[0], 1e-9);
        Assert.Equal(warning.Length > 0, run.Result.Warnings.Count > 0);
        Assert.Contains(warning, string.Concat(run.Result.Warnings));
    }

    [Theory]
    [InlineData("S * (1 - exp(-0.4 * I / 1000))")]
    [InlineData("0.4 * S * (1 - (S + R) / (S + I + R))")]
    [InlineData("S * min(0.4 * I, 20) / 1000")]
    [InlineData("0.4 * S * I / (1000 + I ^ 2)")]
    public void Rt_is_new_infections_over_recoveries_however_the_rate_is_written(string rate)
    {
        var run = Solved.Of(
            $"{Measure}outputs: [rt, ratio]\ntime: {{ days: 40 }}", Sir(rate) + $"\nlet: {{ ratio: \"{rate} / (0.2 * I)\" }}"
        );

        Near.Equal(2, run.Members("r0")[0], 1e-9);
        Assert.All(run.Series("ratio").Zip(run.Series("rt")), row => Near.Equal(row.First, row.Second, 1e-9));
    }

    [Theory]
    [InlineData("from: 0, move: { from: S, to: dead, count: 250 }", 1.5, "")]
    [InlineData("from: -3, for: 30, set: { gamma: 0.4 }", 1, "'x', which is on at day 0 but ends on day 27")]
    [InlineData("when: I > 5, set: { gamma: 0.4 }", 1, "")]
    [InlineData("from: 1, set: { gamma: 0.4 }", 2, "")]

    [InlineData("at: 0, move: { from: S, to: R, fraction: 0.5 }", 1, "")]
    [InlineData("at: 0, move: { from: S, to: R, fraction: 1 }", 0, "")]
    [InlineData("when: I > 5, move: { from: S, to: R, count: 500 }", 1, "")]
    [InlineData("at: 0, move: { from: S, to: I, count: 100 }", 2, "")]
    [InlineData("at: 1, move: { from: S, to: R, fraction: 0.5 }", 2, "")]
    public void R0_takes_in_what_interventions_do_on_day_0(string intervention, double r0, string warning)
    {
        var run = Solved.Of($"{Measure}interventions: {{ x: {{ {intervention} }} }}", Sir("0.4 * S * I / 1000"));

        Near.Equal(r0, run.Members("r0")[0], 1e-9);
        Assert.Equal(warning.Length > 0, run.Result.Warnings.Count > 0);
        Assert.Contains(warning, string.Concat(run.Result.Warnings));
    }

    [Fact]
    public void A_move_on_day_0_that_the_flows_undo_counts_and_is_named()
    {
        var run = Solved.Of(
            $"{Measure}interventions: {{ x: {{ at: 0, move: {{ from: S, to: R, fraction: 0.5 }} }} }}",
            Sir("0.4 * S * I / 1000", "wane: { from: R, to: S, rate: 0.01 * R }")
        );

        Near.Equal(1, run.Members("r0")[0], 1e-9);
        Assert.Contains("the move of 'x' on day 0, which the flows undo", Assert.Single(run.Result.Warnings));
    }

    [Theory]
    [InlineData("0.4 * S * (1000 - S - R) / 1000", "")]
    [InlineData("0.4 * S * max(0, 1 - (R + S) / 1000)", "")]
    [InlineData("0.4 * (1000 - I - R) * (1000 - S - R) / 1000", "")]
    [InlineData(
        "0.4 * S * (1000 - S - R) / 1000",
        "born: { to: S, rate: 10 }, a: { from: S, rate: S / 100 }, b: { from: R, rate: R / 100 }, "
            + "c: { from: I, rate: I / 100 }"
    )]
    public void Cases_that_are_counted_as_what_is_left_of_a_total_count(string rate, string moreFlows)
    {
        double removal = moreFlows.Length > 0 ? 0.21 : 0.2;

        var run = Solved.Of($"{Measure}outputs: [rt, S]\ntime: {{ days: 40 }}", Sir(rate, moreFlows));

        Near.Equal(0.4 / removal, run.Members("r0")[0], 1e-9);
        Near.Equal(0.4 / removal * run.At("S", 40) / 1000, run.At("rt", 40), 1e-6);
        Assert.Empty(run.Result.Warnings);
    }

    [Theory]
    [InlineData("0.4 * S * (1000 - S) / 1000", "", "counts cases as what is left")]
    [InlineData("0.4 * S * (1001 - S - R) / 1000", "", "counts cases as what is left")]
    [InlineData("0.4 * S * (1000 - S - R) / 1000", "die: { from: I, rate: 0.1 * I }", "counts cases as what is left")]
    [InlineData("0.4 * S * I ^ 0.97 / 1000", "", "has no finite value or slope")]
    [InlineData("0.4 * S * (I / 1000) ^ 0.9999", "", "has no finite value or slope")]
    [InlineData("S * (1 - exp(-0.4 * I ^ 0.97 / 1000))", "", "has no finite value or slope")]
    [InlineData("0.4 * S * I * log(1 + 1 / I) / 1000", "", "has no finite value or slope")]
    [InlineData("if(I > 0, 0.01 * S, 0)", "", "has no finite value or slope")]
    public void A_rate_with_no_slope_in_the_infected_gives_no_R0_and_is_named(string rate, string moreFlows, string reason)
    {
        var run = Solved.Of($"{Measure}time: {{ days: 5 }}", Sir(rate, moreFlows));

        Assert.Equal([double.NaN], run.Members("r0"));
        Assert.Contains($"R0 is undefined: the flow infect {reason}", string.Concat(run.Result.Warnings));
    }

    [Theory]
    [InlineData("0.4 * S * I ^ 1.1 / 1000", 0)]
    [InlineData("0.4 * S * I ^ 1.001 / 1000", 0)]
    [InlineData("S * (1 - exp(-0.4 * I ^ 1.001 / 1000))", 0)]
    [InlineData("0.4 * S * (I + I ^ 1.001) / 1000", 2)]
    [InlineData("0.4 * S * I ^ (5 * gamma) / 1000", 2)]
    public void A_power_of_the_infected_above_1_adds_nothing_to_R0(string rate, double r0)
    {
        var run = Solved.Of($"{Measure}time: {{ days: 5 }}", Sir(rate));

        Near.Equal(r0, run.Members("r0")[0], 1e-12);
        Assert.Empty(run.Result.Warnings);
    }

    [Fact]
    public void Rt_under_a_power_below_1_is_right_however_few_the_cases()
    {
        var run = Solved.Of("initial: { I: 1e-12 }\noutputs: [rt]\ntime: { days: 1 }", Sir("0.4 * S * I ^ 0.97 / 1000"));

        Near.Equal(2 * 0.99 * Math.Pow(1e-12, -0.03), run.At("rt", 0), 1e-9);
    }

    [Fact]
    public void Immune_people_who_could_have_come_from_either_class_are_named()
    {
        var run = Solved.Of(
            Measure,
            """
            compartments: { young: 500, old: 500, I: { initial: 1, infected: true }, R: 500 }
            flows:
              a: { from: young, to: I, rate: 4e-4 * young * I, infection: true }
              b: { from: old, to: I, rate: 1e-4 * old * I, infection: true }
              recover: { from: I, to: R, rate: 0.2 * I }
            """
        );

        Assert.Contains("I, R came from, and they were shared out among old, young", Assert.Single(run.Result.Warnings));
    }

    [Fact]
    public void An_elasticity_at_a_corner_is_undefined()
    {
        var model = Scenarios.Resolve("", Sir("min(gamma, 0.2) * S * I / 500")).Baseline.Model;

        Assert.Equal(double.NaN, new ModelAnalysis(model, CancellationToken.None).InfluenceOf(model.Find("gamma")).Elasticity);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(1e-200)]
    [InlineData(3.0)]
    public void A_cycle_has_the_radius_of_its_entries_by_either_method(double entry)
    {
        Matrix<double> cycle = DenseLinearAlgebra.Dense(6, 6, (i, j) => j == (i + 1) % 6 ? entry : 0);

        Near.Equal(entry, DenseLinearAlgebra.Radius(cycle), 1e-9);
        Near.Equal(entry, DenseLinearAlgebra.RadiusBySquaring(cycle), 1e-9);
    }

    // Hatching does not follow, so twice the deaths leave half the mosquitoes. Vaccination leaves a quarter susceptible.
    [Theory]
    [InlineData("multiply: { mu_v: 2 }", 3.36875 / 4 * (0.1 + (1.0 / 14)) / (0.1 + (1.0 / 7)))]
    [InlineData("at: 0, move: { from: S, to: R, fraction: 0.75 }", 3.36875 / 4)]
    public void A_trickle_of_imports_leaves_R0_as_it_is(string intervention, double square)
    {
        string scenario = $"model: outbreak\nmeasures: {{ r: r0 }}\ninterventions: {{ i: {{ {intervention} }} }}";

        Near.Equal(Math.Sqrt(square), Solved.Of(scenario).Members("r")[0], 1e-6);
        Near.Equal(Math.Sqrt(square), Solved.Of($"{scenario}\nparameters: {{ iota: 0.01 }}").Members("r")[0], 1e-6);
    }

    private static string Sir(string rate, string moreFlows = "") =>
        $$"""
            parameters: { gamma: 0.2 }
            compartments: { S: 990, I: { initial: 10, infected: true }, R: {}, dead: {} }
            flows: {
              infect: { from: S, to: I, rate: "{{rate}}", infection: true },
              recover: { from: I, to: R, rate: gamma * I },
              {{moreFlows}} }
            """;
}
