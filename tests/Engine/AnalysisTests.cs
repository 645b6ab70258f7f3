using CsCheck;
using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.GlobalStability;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;

namespace ZikaCluster.Tests.Engine;

public class AnalysisTests
{
    private const string Sir = """
        parameters: { beta: { value: 0.5, min: 0 }, gamma: { value: 0.2, min: 0 }, mu: 0, born: mu }
        compartments: { S: 900, I: { initial: 10, infected: true }, R: 90 }
        populations: { all: [S, I, R] }
        flows:
          infection: { from: S, to: I, rate: beta * S * I / all, infection: true }
          recovery: { from: I, to: R, rate: gamma * I }
          birth: { to: S, rate: born * all }
          die_S: { from: S, rate: mu * S }
          die_I: { from: I, rate: mu * I }
          die_R: { from: R, rate: mu * R }
        """;

    private static readonly string Backward = File.ReadAllText(Repository.PathOf("examples/own-model/backward.yaml"));

    public static TheoryData<string, string> Cases => [.. Reference.Cases];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_built_in_model_has_its_reference_numbers(string name, string preset)
    {
        (Model model, ModelAnalysis analysis) = Analyse(Reference.Scenario(name, preset));
        var expected = Reference.Models[name]![preset]!;

        if (expected["r0"] is null)
        {
            Assert.Equal((double.NaN, double.NaN), (analysis.Reproduction.R0, analysis.TypeNumber(model.Find("humans")!)));
            Assert.Contains("does not die out even with no transmission", Assert.Single(analysis.Caveats()).Text);
            return;
        }

        Near.Equal((double)expected["r0"]!, analysis.Reproduction.R0, 1e-6);
        Near.Equal((double)expected["type_reproduction_humans"]!, analysis.TypeNumber(model.Find("humans")!), 1e-6);
        if (expected["endemic"] is { } endemic)
        {
            Equilibrium found = Assert.Single(analysis.Equilibria, point => point.IsStable == true);
            Assert.All(model.Compartments.Zip(found.State), entry =>
                Near.Equal((double)endemic["state"]![entry.First.Name]!, entry.Second, 1e-6)
            );
            Near.Equal((double)endemic["leading_eigenvalue"]!, found.Eigenvalues[0].Real, 1e-6);
            Assert.All(analysis.Equilibria, point => Assert.Equal(point.IsStable, point.RouthHurwitz));
        }
        else if (name != "immigration")
        {
            // That model's infected arrivals leave it no state without infection.
            Assert.False(Assert.Single(analysis.Equilibria).IsEndemic);
        }
    }

    [Fact]
    public void Ainisas_threshold_and_forward_bifurcation_hold()
    {
        (Model model, ModelAnalysis analysis) = Analyse("model: isolation");
        Influence rho = analysis.InfluenceOf(model.Find("rho")!);
        Bifurcation bifurcation = analysis.BifurcationOver(model.Find("beta_1")!).Result;

        Assert.Equal((1.188816, true), (Math.Round(rho.Threshold, 6), rho.IsSafeAbove));
        Assert.True(bifurcation.A < 0 && bifurcation.B > 0);
        Assert.Equal(double.NaN, analysis.InfluenceOf(model.Find("gamma_a")!).Threshold);
    }

    [Theory]
    [InlineData("isolation", 23, 0, 4, 0)]
    [InlineData("direct-transmission", 2, 0, 2, 0)]
    [InlineData("immigration", 2, 0, 0, 1)]
    [InlineData("immigration-scaled", 0, 0, 2, 1)]
    [InlineData("men-women-children", 0, 4, 0, 0)]
    [InlineData("age-structured", 0, 4, 0, 12)]
    public void Each_printed_figure_gets_the_verdict_that_it_earns(
        string name,
        int reproduced,
        int constructed,
        int misprinted,
        int notReproducible
    )
    {
        CheckedFigure[] figures = [.. PrintedFigures.Check(BuiltInModels.Read(name)!, CancellationToken.None)];

        Assert.Equal(
            [reproduced, constructed, misprinted, notReproducible],
            Enum.GetValues<Verdict>().Select(verdict => figures.Count(figure => figure.Verdict == verdict))
        );
    }

    [Theory]
    [InlineData("isolation", "Coefficient a_3", 0.013747, 0.009244)]
    [InlineData("isolation", "Critical beta_1, φ*", 0.03553, 0.029316)]
    [InlineData("direct-transmission", "Formula (16) for I_h*", 0.5463, 0.788055)]
    [InlineData("direct-transmission", "R0 of Figure 1, by its formula", 0.765306, 0.765306)]
    [InlineData("direct-transmission", "R0 of Figure 2, by its formula", 5.384083, 5.384083)]
    public void A_printed_formula_and_the_true_value_are_the_known_ones(string name, string label, double printed, double ours)
    {
        CheckedFigure figure = PrintedFigures
            .Check(BuiltInModels.Read(name)!, CancellationToken.None)
            .Single(figure => figure.Figure.Label == label);

        Near.Equal(printed, figure.Printed, 1e-4);
        Near.Equal(ours, figure.Ours, 0, 5e-7);
    }

    [Fact]
    public void Andayanis_model_settles_on_its_endemic_state_by_RK4() =>
        Near.Equal(0.788055, Solved.Of("model: direct-transmission\nsolver: { method: rk4, step: 0.1 }").At("I_h", 365), 0, 5e-7);

    [Fact]
    public void A_backward_bifurcation_has_two_endemic_points_below_one()
    {
        (Model model, ModelAnalysis analysis) = Analyse("", Backward);

        // At rest, (0.3 − 0.0004 I)(1 + 0.01 I) = 0.4.
        double root = Math.Sqrt((0.0026 * 0.0026) - 1.6e-6);
        Near.Equal(0.8, analysis.Reproduction.R0, 1e-12);
        Assert.Equal(
            [0, (0.0026 - root) / 8e-6, (0.0026 + root) / 8e-6],
            analysis.Equilibria.Select(point => point.State[0]),
            (a, b) => Math.Abs(a - b) < 1e-7
        );
        Assert.Equal([true, false, true], analysis.Equilibria.Select(point => point.IsStable));

        // With w = (1, −1) for (I, S), a = 2(cure·crowding − beta / N) at beta = 0.5, and b = 1.
        Bifurcation bifurcation = analysis.BifurcationOver(analysis.UsualBifurcationParameter().Parameter).Result;
        Near.Equal(2 * (0.004 - 0.0005), bifurcation.A, 1e-8);
        Near.Equal(1, bifurcation.B, 1e-8);

        RandomStartResults trials = RandomStartCheck.Of(analysis, CancellationToken.None);
        Assert.True(trials.Reached is [> 0, 0, > 0] && trials.Reached.Sum() == trials.Starts);

        // The two branches meet between beta = 0.23 and 0.3, and the lower one ends at R0 = 1.
        var counts = analysis
            .Diagram(model.Find("beta")!, 0.2, 0.6)
            .GroupBy(point => point.Value)
            .ToDictionary(points => points.Key, points => points.Count());
        Assert.All(counts.Where(entry => entry.Key is < 0.23 or (> 0.3 and < 0.499) or > 0.501), entry => Assert.Equal(
                entry.Key < 0.23 ? 1
                    : entry.Key < 0.5 ? 3
                    : 2,
                entry.Value
            ));
    }

    [Fact]
    public void R0_is_above_one_exactly_when_the_disease_free_state_is_unstable()
    {
        HashSet<(string, bool)> seen = [];
        foreach (string name in Reference.Models.Select(model => model.Key))
        {
            var parameters = Reference.Models[name]![Reference.Distinct]!["parameters"]!.AsObject();
            ParameterEntry[] entries =
            [
                .. BuiltInModels
                    .Read(name)!
                    .Parameters.Where(entry =>
                        name != "immigration" || !entry.Name.StartsWith("Lambda", StringComparison.Ordinal)
                    ),
            ];
            foreach (double[] shifts in Gen.Double.Unit.Array[entries.Length].Cases(60))
            {
                IEnumerable<string> values = entries.Zip(shifts, (entry, shift) =>
                    $"{entry.Name}: {Math.Min(entry.Max, (double)parameters[entry.Name]! * Math.Pow(10, (2 * shift) - 1.3))}"
                );
                string balance = name == "immigration" ? ", Lambda_h: mu_h" : "";
                Model model = Scenarios
                    .Resolve($"model: {name}\nparameters: {{ {string.Join(", ", values)}{balance} }}")
                    .Baseline.Model;
                var reproduction = new Reproduction(new ModelDerivatives(model));
                if (reproduction.At(model.Medians()) is { R0: >= 0 and var r0, DiseaseFree: var state } result)
                {
                    Assert.True(result.IsAtRest);
                    Assert.Equal(
                        r0 < 1,
                        Stability.Of(reproduction.Dynamics, new EquilibriumFinder(reproduction.Dynamics, state), state).IsStable
                    );
                    seen.Add((name, r0 > 1));
                }
            }
        }

        Assert.Equal(2 * Reference.Models.Count, seen.Count);
    }

    [Fact]
    public void A_line_of_equilibria_is_listed_once_and_has_no_bifurcation()
    {
        (Model model, ModelAnalysis analysis) = Analyse("parameters: { beta: 0.1 }", Sir);

        Equilibrium point = Assert.Single(analysis.Equilibria);
        Assert.Equal((true, 2, true), (point.IsOnLine, point.IgnoredZeros, point.IsStable));
        Assert.Equal([0, 0, 1000], point.State);
        Assert.Null(analysis.BifurcationOver(model.Find("beta")!).Result);
    }

    [Fact]
    public void Births_equal_to_deaths_conserve_the_total_over_rates_of_days_and_decades()
    {
        (Model model, ModelAnalysis analysis) = Analyse("parameters: { mu: 1 / 30000 }", Sir);
        double mu = 1 / 30000.0,
            r0 = 0.5 / (0.2 + mu);

        Assert.Equal([false, true], analysis.Equilibria.Select(point => point.IsStable));
        Near.Equal(1000 / r0, analysis.Equilibria[1].State[2], 1e-9);
        Near.Equal(1000 * mu * (r0 - 1) / 0.5, analysis.Equilibria[1].State[0], 1e-9);
        Near.Equal(-mu / (0.2 + mu), analysis.InfluenceOf(model.Find("mu")!).Elasticity, 0, 1e-9);
        Near.Equal(0.3, analysis.InfluenceOf(model.Find("mu")!).Threshold, 1e-9);
    }

    [Fact]
    public void Where_no_one_parameter_reaches_the_threshold_all_transmission_is_varied()
    {
        (ModelAnalysis scaled, Symbol factor) = Analyse("model: men-women-children").Analysis.UsualBifurcationParameter();

        Near.Equal(1 / 2.06729515, scaled.InfluenceOf(factor).Threshold, 1e-8);
        Assert.True(scaled.BifurcationOver(factor).Result!.A < 0);
    }

    [Fact]
    public void At_the_threshold_itself_stability_is_undecided() =>
        Assert.Null(Analyse("parameters: { mu: 0.05, beta: 0.25 }", Sir).Analysis.Equilibria[0].IsStable);

    [Fact]
    public void An_equilibrium_with_only_one_group_infected_is_found_too()
    {
        (_, ModelAnalysis analysis) = Analyse("model: men-women-children\nparameters: { gamma_1: 0.001 }");

        // Children alone rest at S_c = (tau + mu) / (gamma_1 (1 + theta)) = 80, so I_c = 42.
        Assert.Equal([false, false, true], analysis.Equilibria.Select(point => point.IsStable));
        Assert.Equal([42, 0, 0], analysis.Equilibria[1].State[..3], (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Theory]
    [InlineData(", infected: true", "", "", "no compartment is marked")]
    [InlineData(", infection: true", "", "", "no flow is marked")]
    [InlineData("mu: 0", "mu: 0.01", "parameters: { born: 0.02 }", "no equilibrium without infection")]
    [InlineData("gamma * I }", "0 }", "", "does not die out")]
    [InlineData("S * I /", "S * sqrt(I) /", "", "no finite value or slope")]
    [InlineData("mu: 0", "mu: 0.01", "parameters: { born: 0 }", "no equilibrium without infection")]
    public void Where_R0_is_undefined_there_is_a_reason_and_no_number(string from, string to, string scenario, string reason)
    {
        ModelAnalysis analysis = Analyse(scenario, Sir.Replace(from, to)).Analysis;

        Assert.Equal(double.NaN, analysis.Reproduction.R0);
        Assert.Contains(reason, Assert.Single(analysis.Caveats()).Text);
    }

    [Theory]
    [InlineData("if(I > 0, beta * S * I / all, 0)")]
    [InlineData("beta * S * max(0, I) / all")]
    [InlineData("S * (1 - exp(-beta * I / all))")]
    [InlineData("S * log(1 + beta * sin(abs(I)) / all) * cos(I)")]
    [InlineData("beta * I * (S / all) ^ 1.5 * 2 ^ I")]
    [InlineData("beta * I * sqrt(min(S, 2000) / 1000)")]
    public void R0_uses_the_exact_slope_of_any_rate(string rate) =>
        Near.Equal(2.5, Analyse("", Sir.Replace("beta * S * I / all", rate)).Analysis.Reproduction.R0, 1e-14);

    [Fact]
    public void Random_starts_see_a_model_that_goes_negative_and_one_that_grows()
    {
        Assert.Equal(64, RandomStartCheck.Of(Analyse("", Sir.Replace("mu * R", "1")).Analysis, CancellationToken.None).Negative);
        Assert.Equal(
            64, RandomStartCheck.Of(Analyse("model: immigration\npreset: case-3").Analysis, CancellationToken.None).Unbounded
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("populations: { first: [A], second: [B] }")]
    public void Random_starts_start_in_a_group_that_is_empty_at_first_and_keep_a_closed_total(string populations)
    {
        string model = File.ReadAllText(Repository.PathOf("tests/Reference/faults/26-two-stable.model.yaml"))
            .Replace("compartments:", $"{populations}\ncompartments:\n  A: 10\n  B: 0")
            .Replace("flows:", "flows:\n  out: { from: A, to: B, rate: A }\n  back: { from: B, to: A, rate: B }");
        ModelAnalysis analysis = Analyse("", model).Analysis;

        RandomStartResults trials = RandomStartCheck.Of(analysis, CancellationToken.None);

        Assert.Equal(2, analysis.Equilibria.Count(point => point.IsStable == true));
        Assert.Equal(analysis.Equilibria.Select(point => point.IsStable == true), trials.Reached.Select(count => count > 0));
        Assert.Equal(trials.Starts, trials.Reached.Sum());
    }

    [Theory]
    [InlineData(new[] { 1.0, 6, 11, 6 }, true)]
    [InlineData(new[] { 1.0, 1, 2, 8 }, false)]
    [InlineData(new[] { 1.0, 2, 3, 4, 5 }, false)]
    [InlineData(new[] { 1.0, 10, 35, 50, 24 }, true)]
    public void The_Routh_Hurwitz_criterion_judges_textbook_polynomials(double[] polynomial, bool isStable) =>
        Assert.Equal(isStable, Stability.RouthHurwitz(polynomial));

    [Fact]
    public void R0_as_a_measure_follows_each_members_draws()
    {
        var run = Solved.Of(
            "model: outbreak\nparameters: { beta_h: uniform(0.1, 0.6), Lambda_v: uniform(0.05, 0.2) }\nmembers: 50\nmeasures: { r0: r0 }"
        );

        Assert.All(run.Members("r0").Index(), member =>
            Near.Equal(
                Math.Sqrt(
                    run.Members("beta_h")[member.Index]
                        * 0.25
                        * (run.Members("Lambda_v")[member.Index] * 14)
                        * 5.5
                        * 14
                        * 0.1
                        / (0.1 + (1 / 14.0))
                ),
                member.Item,
                1e-9
            )
        );
    }

    [Fact]
    public void Rt_is_the_infections_that_each_case_causes_on_each_row()
    {
        var run = Solved.Of(
            "parameters: { beta: 0.5 * (1 + t / 100) }\noutputs: [rt, S]\ntime: { days: 50 }\nmeasures: { least: -peak(-rt) }",
            Sir
        );

        Assert.All(run.Result.Days, day =>
            Near.Equal(2.5 * (1 + (day / 100)) * run.At("S", day) / 1000, run.At("rt", day), 1e-12)
        );
        Assert.Equal(run.Series("rt").Min(), run.Members("least")[0]);
    }

    [Fact]
    public void An_undefined_r0_is_an_empty_measure_with_its_reason()
    {
        var run = Solved.Of("model: immigration\npreset: case-2\nmeasures: { r0: r0 }");

        Assert.Equal([double.NaN], run.Members("r0"));
        Assert.Contains(run.Result.Warnings, warning => warning.Contains("does not die out"));
    }

    private static (Model Model, ModelAnalysis Analysis) Analyse(string scenario, string? model = null)
    {
        Model resolved = Scenarios.Resolve(scenario, model).Baseline.Model;
        return (resolved, new ModelAnalysis(resolved, CancellationToken.None));
    }
}
