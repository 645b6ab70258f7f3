using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Tests.Support;

/// <summary>
/// Resolves scenarios from text. A model's text, if given, is the file m.yaml, and the scenario names it. A table is t.csv.
/// </summary>
internal static class Scenarios
{
    /// <summary>X decays into Y at the rate k, so X = 100·exp(−kt).</summary>
    public const string Decay = """
        parameters: { k: { value: 0.1, min: 0, max: 10 } }
        compartments: { X: 100, Y: {} }
        flows: { decay: { from: X, to: Y, rate: k * X } }
        outputs: { new: incidence(decay), so_far: cumulative(decay) }
        """;

    /// <summary>X is the integral of the parameter f, and the other parameters are there for it to use.</summary>
    public const string Integral = """
        parameters: { f: 0, a: 0, b: 0 }
        compartments: { X: {} }
        flows: { fill: { to: X, rate: f } }
        """;

    public static Scenario Resolve(string scenario, string? model = null, string? table = null)
    {
        (Scenario? resolved, IReadOnlyList<Problem> problems) = Check(scenario, model, table);
        Assert.True(resolved is not null, string.Join('\n', problems));
        return resolved;
    }

    public static string[] Problems(string scenario, string? model = null, string? table = null) =>
        [.. Check(scenario, model, table).Problems.Select(problem => problem.ToString())];

    private static (Scenario? Scenario, IReadOnlyList<Problem> Problems) Check(string scenario, string? model, string? table)
    {
        var problems = new ProblemList();
        Scenario? resolved = ScenarioResolver.Resolve(
            new SourceFile("s.yaml", model is null ? scenario : $"{scenario}\nmodel: m.yaml"),
            path =>
                (
                    path == "m.yaml" ? model
                    : path == "t.csv" ? table
                    : null
                )
                    is { } text
                    ? new SourceFile(path, text)
                    : null,
            new Adjustments(),
            problems
        );
        return (resolved, problems.InFileOrder());
    }
}
