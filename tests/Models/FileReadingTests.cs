using System.Text;
using CsCheck;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Tests.Models;

public class FileReadingTests
{
    private const string Clean =
        "name: São Tomé\nmodel: outbreak\nparameters:\n  beta_h: uniform(0.2, 0.5)  # β\ntime: { days: 10 }\n";

    [Theory]
    [InlineData("parameters: { gamma: uniform(1, 2), rho: uniform(0, 2) }")]
    [InlineData("parameters: {gamma: uniform(1,2),rho: uniform(0,2)}")]
    [InlineData("parameters: { gamma: uniform(1,\n    2), rho: 'uniform(0, 2)' }")]
    public void An_expression_that_YAML_cuts_at_its_commas_is_joined_again(string inline) =>
        Assert.Equal(
            KeyOf("model: outbreak\nparameters:\n  gamma: uniform(1, 2)\n  rho: uniform(0, 2)"),
            KeyOf($"model: outbreak\n{inline}")
        );

    [Fact]
    public void JSON_is_read_as_YAML() =>
        Assert.Equal(
            KeyOf(Clean),
            KeyOf(
                "{\n\t\"model\":\"outbreak\",\n\t\"parameters\":{\"beta_h\":\"uniform(0.2, 0.5)\"},\n\t\"time\": {\"days\":10}\n}"
            )
        );

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("iso-8859-1", false)]
    public void A_file_saved_by_a_Windows_editor_reads_like_a_clean_one(string encodingName, bool withMark)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        byte[] bytes = [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.Replace("\n", " \r\n"))];
        string text = TextDecoder.Decode("s.yaml", bytes).Text;

        Assert.Equal(KeyOf(Clean), KeyOf(text));
        Assert.Equal("São Tomé", Scenarios.Resolve(text).File.Name);
    }

    [Theory]
    [InlineData("days: 3", new[] { 0, 1, 2, 3.0 })]
    [InlineData("days: 10, step: 4", new[] { 0, 4, 8, 10.0 })]
    [InlineData("days: 0.4, step: 0.1", new[] { 0, 0.1, 0.2, 0.3, 0.4 })]
    [InlineData("days: 2.1, step: 0.7", new[] { 0, 0.7, 1.4, 2.1 })]
    [InlineData("days: 0.5", new[] { 0, 0.5 })]
    public void Rows_fall_on_each_step_and_on_the_last_day(string time, double[] expected) =>
        Assert.Equal(expected, Scenarios.Resolve($"model: outbreak\ntime: {{ {time} }}").Baseline.Days);

    [Theory]
    [InlineData("examples/island-outbreak.yaml")]
    [InlineData("examples/what-if/island-response.yaml")]
    [InlineData("examples/what-if/control-grid.yaml")]
    public void The_resolved_scenario_is_a_scenario_with_the_same_keys(string example)
    {
        string text = File.ReadAllText(Repository.PathOf(example));

        Assert.Equal(KeyOf(text), KeyOf(ResolvedScenario.ToJson(Scenarios.Resolve(text))));
    }

    [Fact]
    public void A_sweep_is_a_grid_in_decimal_arithmetic_with_sorted_keys() =>
        Assert.Equal(
            [
                "baseline",
                "a",
                "mu_v=0.1;rho=0.1",
                "mu_v=0.1;rho=0.2",
                "mu_v=0.1;rho=0.3",
                "mu_v=1/7;rho=0.1",
                "mu_v=1/7;rho=0.2",
                "mu_v=1/7;rho=0.3",
            ],
            Scenarios
                .Resolve("model: outbreak\nsweep: { rho: range(0.1, 0.3, 0.1), mu_v: [0.1, 1/7] }\nwhat_if: { a: {} }")
                .Arms.Select(arm => arm.Name)
        );

    private static string KeyOf(string text) => string.Concat(Scenarios.Resolve(text).Arms.Select(arm => ArmKey.Of(arm.Arm, "")));
}
