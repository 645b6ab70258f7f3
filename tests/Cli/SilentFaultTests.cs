using System.Text.Json.Nodes;

namespace ZikaCluster.Tests.Cli;

/// <summary>The scenarios in tests/Reference/faults, each through the command as a user runs it.</summary>
public sealed class SilentFaultTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("01-pole-in-a-rate", 2914.37, "")]
    [InlineData("02-guarded-root", 30680.0, "")]
    [InlineData("03-two-towns", 1.65, "")]
    [InlineData("05-change-reaches-nothing", 1151.6, "carries through to beta")]
    [InlineData("06-unmarked-trough", 2.4965, "I grows back")]
    [InlineData("07-trough-in-one-place", 2.4965, "infection in I2 grows back")]
    [InlineData("08-rt-saturating", 1, "")]
    [InlineData("09-window-on-state", 632.12, "")]
    [InlineData("10-unmarked-flow", 1.25, "the flow infect_by_sex")]
    [InlineData("11-live-total", 2.5, "")]
    [InlineData("13-reporting-in-time", 600, "")]
    [InlineData("15-sliding", 6274.1, "")]
    [InlineData("16-r0-and-intervention", 1, "")]
    [InlineData("22-date-in-expression", 1092.2, "")]
    [InlineData("24-unmarked-compartment", 2, "passes through A")]
    public async Task The_last_arm_has_the_right_number(string name, double expected, string said)
    {
        Outcome run = (await Run(name)).Expect(0);

        Near.Equal(expected, Results.Table(_folder["out"], "measures.csv")[^1].Number("mean"), 5e-5);
        Assert.Equal(said.Length == 0, run.Errors.Length == 0);
        Assert.Contains(said, run.Errors);
    }

    [Theory]
    [InlineData("12-prcc-hump", "rises and falls with T,")]
    [InlineData("17-equality-in-time", "'arrive' holds for an instant only, as '==' does")]
    [InlineData("18-unit-per-year", "write waning / 365")]
    [InlineData("21-prcc-day-0", "k#1, k#2")]
    [InlineData("25-prcc-collinear", "rain, sites move together")]
    public async Task One_warning_names_the_culprit(string name, string warning)
    {
        Outcome run = (await Run(name)).Expect(0);

        Assert.Contains(warning, run.Errors);
        Assert.Contains(warning, (string)Assert.Single(Results.Record(_folder["out"])["warnings"].AsArray()));
    }

    [Fact]
    public async Task An_infection_flow_that_runs_backwards_fails_its_member() =>
        Assert.Contains("the infection flow infect runs backwards", (await Run("19-negative-infections")).Expect(1).Errors);

    [Fact]
    public async Task The_draw_that_day_0_hides_has_its_own_coefficient()
    {
        (await Run("21-prcc-day-0")).Expect(0);

        var second = Results.Table(_folder["out"], "sensitivity.csv").Single(row => row["parameter"] == "k#2");
        Near.Equal(-1, second.Number("value"), 1e-3);
    }

    [Fact]
    public async Task Rt_is_above_1_while_a_saturating_infection_grows()
    {
        (await Run("08-rt-saturating")).Expect(0);

        Assert.All(Results.Table(_folder["out"], "series.csv"), row =>
        {
            double cases = row.Number("I");
            Near.Equal(3 * (1 - (0.8 * cases / (500 + cases))) * (1 - (cases / 10000)), row.Number("rt"), 1e-9);
        });
    }

    [Fact]
    public async Task A_matrix_of_zeros_has_a_radius_of_0()
    {
        (await Run("23-zero-matrix")).Expect(0);

        var rows = Results.Table(_folder["out"], "series.csv");
        Assert.All(rows.Skip(30), row => Assert.Equal(0, row.Number("rt")));
        Near.Equal(Math.Sqrt(0.01 * 3500 / 3000 / 0.02), (double)(await Analyse("23-zero-matrix"))["r0"], 1e-12);
    }

    [Fact]
    public async Task A_seasonal_model_gets_no_verdict()
    {
        Outcome text = await _folder.Zika("analyze", PathOf("04-seasonal-r0"));

        Assert.DoesNotContain("die out", text.Output);
        Assert.Contains("R0 = 0.6 on day 0. It changes with beta", text.Output);
        Assert.Contains("through beta", (string)(await Analyse("04-seasonal-r0"))["warnings"][0]);
    }

    [Fact]
    public async Task A_tally_hides_no_equilibrium()
    {
        JsonNode endemic = (await Analyse("14-tally"))["equilibria"][1];

        Near.Equal(4000, (double)endemic["state"]["S"], 1e-9);
        Near.Equal(6000, (double)endemic["state"]["I"], 1e-9);
        Assert.Null(endemic["state"]["ever_ill"]);
        Assert.True((bool)endemic["stable"]);
    }

    [Fact]
    public async Task An_elasticity_at_a_bound_is_taken_from_within() =>
        Near.Equal(0.5, (double)(await Analyse("20-elasticity-at-bound"))["elasticities"]["share"], 1e-7);

    [Fact]
    public async Task An_analysis_lists_the_warnings_of_its_files() =>
        Assert.Contains("waning / 365", (string)(await Analyse("18-unit-per-year"))["warnings"][0]);

    public void Dispose() => _folder.Dispose();

    private static string PathOf(string name) => Repository.PathOf($"tests/Reference/faults/{name}.yaml");

    private Task<Outcome> Run(string name) => Child.RunZika(_folder, "run", PathOf(name), "--out", "out");

    private async Task<JsonNode> Analyse(string name) =>
        JsonNode.Parse((await _folder.Zika("analyze", PathOf(name), "--json")).Output);
}
