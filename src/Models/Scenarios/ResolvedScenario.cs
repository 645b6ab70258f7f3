using System.Text.Json.Nodes;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;
using static ZikaCluster.Models.Documents.JsonDocuments;

namespace ZikaCluster.Models.Scenarios;

/// <summary>
/// Writes a scenario with every default filled in. The JSON is itself a scenario file, which gives the same results.
/// </summary>
internal static class ResolvedScenario
{
    public static string ToJson(Scenario scenario)
    {
        ScenarioFile file = scenario.File;
        Assumption[] assumptions = [.. scenario.Assumptions()];
        return Map(
                ("name", file.Name),
                ("model", file.Model?.Text),
                ("preset", scenario.Preset?.Name ?? ModelFile.DefaultPreset),
                ("parameters", Values(assumptions.Where(value => !value.IsInitial).Select(value => (value.Name, value.Value)))),
                ("initial", Values(assumptions.Where(value => value.IsInitial).Select(value => (value.Name, value.Value)))),
                (
                    "time",
                    Map(
                        ("start", file.Time.Start is { } start ? Dates.Format(start) : null),
                        ("days", file.Time.Days),
                        ("step", file.Time.Step)
                    )
                ),
                ("members", scenario.Baseline.Members),
                ("seed", file.Seed),
                ("sampling", Keywords.Of(file.Sampling)),
                ("solver", Solver(file.Solver)),
                ("outputs", new JsonArray([.. scenario.Outputs.Select(output => (JsonNode)output)])),
                ("trajectories", scenario.Baseline.Trajectories),
                ("measures", Values(scenario.Measures.Select(measure => (measure.Name, measure.Formula)))),
                ("interventions", From(file.Written["interventions"])),
                ("what_if", scenario.WhatIfs.Count > 0 ? Map(scenario.WhatIfs.Select(arm => (arm.Name, From(arm.Value)))) : null),
                ("sweep", From(file.Written["sweep"])),
                ("sensitivity", From(file.Written["sensitivity"])),
                ("fit", From(file.Written["fit"]))
            )
            .ToText();
    }

    private static JsonObject Solver(SolverSettings solver) =>
        Map(
            ("method", Keywords.Of(solver.Method)),
            ("rtol", solver.Rtol),
            ("atol", solver.Atol),
            ("max_steps", solver.MaxSteps),
            ("step", solver.Step),
            ("max_step", solver.MaxStep)
        );

    private static JsonObject Values(IEnumerable<(string Name, Formula Formula)> values) =>
        Map(
            values.Select(value =>
                (value.Name, value.Formula.Syntax is NumberSyntax number ? number.Value : (JsonNode?)value.Formula.Text)
            )
        );
}
