using ZikaCluster.Engine.Seasons;

namespace ZikaCluster.Tests.Engine;

/// <summary>The R0 of models whose rates repeat.</summary>
public class SeasonalTests
{
    private const string Sir = """
        parameters: { beta: 0.3, gamma: 0.2, mu: 0, born: mu }
        compartments: { S: 1000 - I, I: { initial: 1e-6, infected: true }, R: {} }
        flows:
          infect: { from: S, to: I, rate: beta * S * I / 1000, infection: true }
          recover: { from: I, to: R, rate: gamma * I }
          birth: { to: S, rate: born * 1000 }
          die_S: { from: S, rate: mu * S }
          die_R: { from: R, rate: mu * R }
        """;

    // Mosquitoes number m. With m = 1, the square of R0 is a·b / (gamma·mu) = 2.
    private const string RossMacdonald = """
        parameters: { a: 0.2, b: 0.1, gamma: 0.1, mu: 0.1, m: 1 }
        compartments: { H: { infected: true }, V: { infected: true } }
        flows:
          bite: { to: H, rate: a * V * (1 - H), infection: true }
          uptake: { to: V, rate: b * H * (m - V), infection: true }
          recover: { from: H, rate: gamma * H }
          die: { from: V, rate: mu * V }
        """;

    private const string Yearly = "cos(2 * pi * t / 365)";

    [Theory]
    [InlineData("isolation", "endemic", 365)]
    [InlineData("outbreak", "default", 0.01)]
    [InlineData("outbreak", "default", 100_000)]
    [InlineData("men-women-children", "all-groups", 7)]
    [InlineData("age-structured", Reference.Distinct, 365)]
    [InlineData("immigration", "balanced-births", 365)]
    public void Constant_rates_give_the_reference_R0(string name, string preset, double period)
    {
        double r0 = Quiet(Reference.Scenario(name, preset), model: null, period);

        Near.Equal((double)Reference.Models[name]![preset]!["r0"]!, r0, 1e-6);
    }

    [Theory]
    [InlineData($"beta: 0.3 * (1 + 0.9 * {Yearly})", 365, 1.5)]
    [InlineData($"beta: 0.3 * (1 + 0.9 * {Yearly})", 36_500, 1.5)]
    [InlineData($"beta: 3000 * (1 + {Yearly}), gamma: 2000", 365, 1.5)]
    [InlineData($"gamma: 0.2 * (1 - {Yearly})", 365, 1.5)]
    [InlineData($"beta: 'if({Yearly} > 0.5, 0.9, 0)'", 365, 1.5)]
    [InlineData($"beta: 'if({Yearly} > cos(pi / 3650), 1095, 0)'", 365, 1.5)]
    [InlineData("beta: 0.3 * (1 + sin(2 * pi * t))", 251, 1.5)]
    [InlineData("beta: 0", 365, 0)]
    public void An_SIR_model_gives_mean_transmission_over_mean_recovery(string parameters, double period, double r0) =>
        Near.Equal(r0, Quiet($"parameters: {{ {parameters} }}", Sir, period), 1e-6);

    // Bacaër's (2007) formula is for the whole cycle, whose number is the square of the next-generation matrix's radius.
    [Theory]
    [InlineData(365)]
    [InlineData(30)]
    public void A_small_swing_in_mosquitoes_lowers_R0_as_Bacaers_formula_says(double period)
    {
        const double Swing = 0.02;
        double omega = 2 * Math.PI / period;
        double loss = 0.1 * 0.1 / ((omega * omega) + (0.2 * 0.2)) * Swing * Swing / 2;

        double r0 = Quiet($"parameters: {{ m: 1 + {Swing} * cos(2 * pi * t / {period}) }}", RossMacdonald, period);

        Near.Equal(loss, 1 - (r0 * r0 / 2), 1e-3);
    }

    // From tests/Reference/seasonal.py.
    [Theory]
    [InlineData("sigma_v: 0.1", 1.718147685)]
    [InlineData("sigma_v: 1e5", 2.274759189)]
    [InlineData("N: 1e9", 1.718147685)]
    public void Seasonal_hatching_gives_SciPys_number(string parameter, double r0) =>
        Near.Equal(r0, Quiet($"model: outbreak\nparameters: {{ Lambda_v: (1 + 0.8 * {Yearly}) / 14, {parameter} }}"), 1e-6);

    [Theory]
    [InlineData(0.99, "")]
    [InlineData(1.01, "")]
    [InlineData(0.99, "spray: { from: 20, for: 3, every: 73, multiply: { mu_v: 4 } }")]
    [InlineData(1.01, "spray: { from: 20, for: 3, every: 73, multiply: { mu_v: 4 } }")]
    [InlineData(0.99, "cull: { from: 20, every: 73, move: { from: I_v, fraction: 0.9 } }")]
    [InlineData(1.01, "cull: { from: 20, every: 73, move: { from: I_v, fraction: 0.9 } }")]
    public void A_few_cases_grow_from_year_to_year_just_when_it_is_above_1(double target, string intervention)
    {
        double biting = 0.3 * Math.Pow(target / Quiet(Scenario(0.3)), 2);

        var run = Solved.Of(Scenario(biting));

        Near.Equal(target, Quiet(Scenario(biting)), 1e-6);
        Assert.Equal(target > 1, run.At("I", 1460) > run.At("I", 1095));

        string Scenario(double beta) =>
            $$"""
            model: outbreak
            parameters: { beta_h: {{beta}}, Lambda_v: (1 + 0.5 * {{Yearly}}) / 14, I_0: 1e-3 }
            interventions: { {{intervention}} }
            time: { days: 1460 }
            outputs: [I]
            """;
    }

    [Theory]
    [InlineData("from: 400, multiply: { beta: 0.5 }", 0.75, "")]
    [InlineData("from: 50, for: 36.5, every: 73, set: { beta: 0 }", 0.75, "")]
    [InlineData("at: 0, move: { from: S, to: R, fraction: 0.5 }", 0.75, "")]
    [InlineData("at: 9, move: { to: I, count: 1 }", 1.5, "")]
    [InlineData("from: 50, for: 30, set: { beta: 0 }", 1.5, "seasonal-r0-leaves-out")]
    [InlineData("when: I > 5, set: { beta: 0 }", 1.5, "seasonal-r0-leaves-out")]
    [InlineData("for: 3, every: 14, set: { beta: 0 }", double.NaN, "intervention-out-of-step")]
    public void An_arms_interventions_count_if_they_last_and_are_named_if_not(string intervention, double r0, string code)
    {
        SeasonalResult result = Of($"what_if: {{ arm: {{ interventions: {{ x: {{ {intervention} }} }} }} }}", Sir);

        Assert.Equal(r0, result.R0, 1e-6);
        Assert.Equal(code, string.Concat(result.Warnings.Select(warning => warning.Code)));
    }

    // Between pulses 1 − S decays at the rate mu, which gives the mean of S (Shulgin, Stone and Agur 1998).
    [Fact]
    public void Yearly_vaccination_with_slow_births_gives_the_mean_share_susceptible()
    {
        const double Births = 365 / 25_000.0;
        const double Share = 0.01;
        double growth = Math.Exp(Births) - 1;
        double susceptible = 1 - (Share * growth / (Births * (growth + Share)));
        string campaign = $"interventions: {{ x: {{ from: 30, every: 365, move: {{ from: S, to: R, fraction: {Share} }} }} }}";

        Near.Equal(1.5 * susceptible, Quiet($"parameters: {{ mu: 1 / 25000 }}\n{campaign}", Sir), 1e-6);
    }

    [Theory]
    [InlineData("0,0.1\n100,0.5\n365,0.1", "")]
    [InlineData("0,0.1\n100,0.5\n365,0.1\n465,0.5\n730,0.1", "")]
    [InlineData("0,0.1\n100,0.5\n365,0.1\n465,0.9\n730,0.1", "series-does-not-repeat")]
    public void A_series_counts_by_its_first_period(string rows, string code)
    {
        SeasonalResult result = Of("parameters: { beta: series(t.csv) }", Sir, table: $"day,beta\n{rows}");

        Near.Equal(1.5, result.R0, 1e-6);
        Assert.Equal(code, string.Concat(result.Warnings.Select(warning => warning.Code)));
    }

    [Theory]
    [InlineData("beta: 0.3 + 0.1 * cos(2 * pi * t / 360)", "the flow infect differs")]
    [InlineData("beta: 0.3 + t / 1e5", "the flow infect differs")]
    [InlineData("gamma: 'if(t > 900 and t < 900.1, 0.5, 0.2)'", "the flow recover differs")]
    [InlineData("born: 0.01", "does not settle")]
    [InlineData("gamma: 0", "does not die out")]
    public void Where_there_is_no_such_number_there_is_a_reason(string parameter, string reason)
    {
        SeasonalResult result = Of($"parameters: {{ {parameter} }}", Sir);

        Assert.Equal(double.NaN, result.R0);
        Assert.Contains(reason, Assert.Single(result.Warnings).Text);
    }

    [Fact]
    public void A_strain_is_not_lost_in_a_trough_while_another_peaks()
    {
        const string TwoStrains = $$"""
            compartments: { A: { infected: true }, B: { infected: true } }
            flows:
              a: { to: A, rate: 150 * (1 + {{Yearly}}) * A, infection: true }
              b: { to: B, rate: 160 * (1 - {{Yearly}}) * B, infection: true }
              end_a: { from: A, rate: 100 * A }
              end_b: { from: B, rate: 100 * B }
            """;

        Near.Equal(1.6, Quiet("", TwoStrains), 1e-6);
    }

    private static SeasonalResult Of(string scenario, string? model, double period = 365, string? table = null) =>
        SeasonalReproduction.Of(Scenarios.Resolve(scenario, model, table).Arms[^1].Arm, period, CancellationToken.None);

    private static double Quiet(string scenario, string? model = null, double period = 365)
    {
        SeasonalResult result = Of(scenario, model, period);
        Assert.Empty(result.Warnings);
        return result.R0;
    }
}
