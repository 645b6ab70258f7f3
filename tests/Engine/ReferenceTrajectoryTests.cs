using ZikaCluster.Models.ModelFiles;

namespace ZikaCluster.Tests.Engine;

public class ReferenceTrajectoryTests
{
    private const string Tight = "solver: { rtol: 1e-9, atol: 1e-12 }";

    public static TheoryData<string, string> Cases => [.. Reference.Cases];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_built_in_model_follows_its_reference_solution(string model, string preset)
    {
        var run = Solved.Of($"{Reference.Scenario(model, preset)}{Tight}");

        Assert.Empty(run.Result.Failures);
        foreach (var rows in Reference.Trajectory(model, preset).GroupBy(row => row.Compartment))
        {
            double peak = rows.Max(row => Math.Abs(row.Value));
            Assert.All(rows, row =>
                Near.Equal(row.Value, run.At(rows.Key, row.Day), 0, 1e-6 * peak, $"{rows.Key} on day {row.Day}")
            );
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_preset_has_its_reference_values(string model, string preset)
    {
        var resolved = Scenarios.Resolve(Reference.Scenario(model, preset)).Baseline.Model;
        double[] values = resolved.Medians();
        var expected = Reference.Models[model]![preset]!;

        Assert.Equal(expected["parameters"]!.AsObject().Count, resolved.Parameters.Length);
        foreach (var (name, value) in expected["parameters"]!.AsObject().Concat(expected["initial"]!.AsObject()))
        {
            Near.Equal((double)value!, values[resolved.Find(name)!.Slot], 1e-12, what: name);
        }
    }

    [Fact]
    public void An_explicit_method_fails_on_the_stiff_end_of_case_2_and_says_why()
    {
        var failure = Assert.Single(
            Solved.Of("model: immigration-scaled\npreset: case-2\nsolver: { method: dormand-prince }").Result.Failures
        );

        Assert.InRange(failure.Day, 100, 200);
        Assert.Contains("stiff", failure.Reason);
    }

    [Fact]
    public void Every_built_in_model_is_covered_and_says_where_its_values_come_from()
    {
        // These have tests of their own, against the model outbreak or closed forms.
        string[] withOwnTests = ["climate", "outbreak-counted", "places", "pregnancy"];

        IEnumerable<string> tested = Reference.Models.Select(model => model.Key).Concat(withOwnTests);
        Assert.Equal(tested.Order(StringComparer.Ordinal), BuiltInModels.Names);
        Assert.All(BuiltInModels.Names.Select(BuiltInModels.Read), model =>
        {
            Assert.Contains(model.Outputs, output => output.Name == "infections");
            Assert.NotEmpty(model.Measures);
            Assert.All(model.Parameters, parameter => Assert.True(parameter.Origin is not null, parameter.Name));
            Assert.All(model.Parameters, parameter => Assert.True(parameter.Min >= 0 || parameter.Unit == "°C", parameter.Name));
            Assert.All(model.Presets, preset =>
                Assert.Equal(preset.Overrides.Parameters.Count + preset.Overrides.Initial.Count, preset.Origins.Count)
            );
            Assert.All(
                model.Presets,
                preset => Assert.True(withOwnTests.Contains(model.Name) || Reference.Cases.Contains((model.Name, preset.Name)))
            );
        });
    }
}
