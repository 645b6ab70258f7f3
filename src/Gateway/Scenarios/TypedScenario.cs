using System.Text.Json.Nodes;
using ZikaCluster.Api.V1;
using ZikaCluster.Models.Text;
using static ZikaCluster.Models.Documents.JsonDocuments;

namespace ZikaCluster.Gateway.Scenarios;

/// <summary>Writes a scenario message as a file's text, so that it meets the very checks that files do.</summary>
internal static class TypedScenario
{
    public static string ToText(Scenario scenario) =>
        Map(
                ("name", Text(scenario.Name) ?? "scenario"),
                ("title", Text(scenario.Title)),
                ("model", Text(scenario.Model)),
                ("preset", Text(scenario.Preset)),
                ("parameters", Quantities(scenario.Parameters)),
                ("initial", Quantities(scenario.Initial)),
                (
                    "time",
                    scenario.Time is { } time
                        ? Map(("start", Text(time.Start)), ("days", Number(time.Days)), ("step", Number(time.Step)))
                        : null
                ),
                ("members", Number(scenario.Members)),
                ("seed", scenario.Seed),
                ("sampling", scenario.Sampling == Sampling.Unspecified ? null : Keywords.Of(scenario.Sampling)),
                ("solver", scenario.Solver is { } solver ? SolverOf(solver) : null),
                (
                    "outputs",
                    scenario.Outputs.Count > 0 ? new JsonArray([.. scenario.Outputs.Select(output => (JsonNode)output)]) : null
                ),
                ("trajectories", scenario.HasTrajectories ? scenario.Trajectories : null),
                (
                    "measures",
                    Named("measures", scenario.Measures.Select(measure => (measure.Name, (JsonNode?)measure.Expression)))
                ),
                ("interventions", Interventions(scenario.Interventions)),
                ("what_if", Arms(scenario.WhatIf)),
                (
                    "sweep",
                    Named(
                        "sweep",
                        scenario.Sweep.Select(axis =>
                            (axis.Name, (JsonNode?)new JsonArray([.. axis.Values.Select(value => (JsonNode?)TextOf(value))]))
                        )
                    )
                ),
                ("sensitivity", scenario.Sensitivity == Sensitivity.Unspecified ? null : Keywords.Of(scenario.Sensitivity)),
                ("fit", scenario.Fit is { } fit ? FitOf(fit) : null)
            )
            .ToText();

    /// <summary>A document that holds only <c>what_if</c>.</summary>
    public static string ToText(IEnumerable<Arm> arms) => Map(("what_if", Arms(arms))).ToText();

    private static JsonObject? Arms(IEnumerable<Arm> arms) =>
        Named(
            "what_if",
            arms.Select(arm =>
                (
                    arm.Name,
                    (JsonNode?)Map(
                        ("parameters", Quantities(arm.Parameters)),
                        ("initial", Quantities(arm.Initial)),
                        ("interventions", Interventions(arm.Interventions))
                    )
                )
            )
        );

    private static JsonObject? Interventions(IEnumerable<Intervention> all) =>
        Named(
            "interventions",
            all.Select(one =>
                (
                    one.Name,
                    (JsonNode?)Map(
                        ("from", TextOf(one.Start)),
                        ("until", TextOf(one.Until)),
                        ("for", TextOf(one.Length)),
                        ("every", TextOf(one.Every)),
                        ("when", Text(one.When)),
                        ("set", Quantities(one.Set)),
                        ("multiply", Quantities(one.Multiply)),
                        ("add", Quantities(one.Add)),
                        ("carry", one.Carry ? true : null),
                        (
                            "move",
                            one.Move is { } move
                                ? Map(
                                    ("from", Text(move.Source)),
                                    ("to", Text(move.Target)),
                                    ("fraction", TextOf(move.Fraction)),
                                    ("count", TextOf(move.Count))
                                )
                                : null
                        )
                    )
                )
            )
        );

    private static JsonObject FitOf(Fit fit) =>
        Map(
            ("data", Text(fit.Data)),
            ("observes", Text(fit.Observes)),
            ("likelihood", Text(fit.Likelihood)),
            ("dispersion", Text(fit.Dispersion)),
            ("until", Text(fit.Until)),
            ("period", Text(fit.Period)),
            ("missing", Text(fit.Missing)),
            ("cumulative", Text(fit.Cumulative)),
            ("falls", Text(fit.Falls)),
            ("location", Text(fit.Location)),
            ("sheet", Text(fit.Sheet)),
            ("date_format", Text(fit.DateFormat)),
            ("weeks", Text(fit.Weeks)),
            ("dated_by", Text(fit.DatedBy)),
            ("repeats", Text(fit.Repeats)),
            ("horizons", Number(fit.Horizons)),
            ("particles", Number(fit.Particles)),
            ("incomplete", Number(fit.Incomplete)),
            ("columns", Map(("date", Text(fit.DateColumn)), ("count", Text(fit.CountColumn))))
        );

    private static JsonObject SolverOf(Solver solver) =>
        Map(
            ("method", solver.Method == Solver.Types.Method.Unspecified ? null : Keywords.Of(solver.Method)),
            ("rtol", Number(solver.Rtol)),
            ("atol", Number(solver.Atol)),
            ("max_steps", Number(solver.MaxSteps)),
            ("step", Number(solver.Step)),
            ("max_step", Number(solver.MaxStep))
        );

    private static JsonObject Quantities(IDictionary<string, Quantity> quantities) =>
        Map(quantities.Select(entry => (entry.Key, (JsonNode?)TextOf(entry.Value))));

    private static string? TextOf(Quantity? quantity) =>
        quantity is { HasNumber: true } ? Wording.Exact(quantity.Number) : quantity?.Expression;

    /// <summary>A list whose entries become keys; null if it is empty.</summary>
    private static JsonObject? Named(string field, IEnumerable<(string Name, JsonNode? Value)> entries)
    {
        JsonObject named = [];
        foreach ((string name, JsonNode? value) in entries)
        {
            if (!named.TryAdd(name, value))
            {
                throw Refusals.Invalid(
                    $"source.scenario.{field}",
                    $"{field}: {Wording.Quote(name)} is given twice; keep one of them"
                );
            }
        }

        return named.Count > 0 ? named : null;
    }

    private static string? Text(string text) => text.Length > 0 ? text : null;

    // As text, so that NaN and infinity reach the validator, which JSON's numbers cannot hold.
    private static string? Number(double value) => value != 0 ? Wording.Exact(value) : null;
}
