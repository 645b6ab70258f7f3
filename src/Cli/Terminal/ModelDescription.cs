using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Text;
using ZikaCluster.Reports;

namespace ZikaCluster.Cli.Terminal;

/// <summary>A model, laid out for reading.</summary>
internal static class ModelDescription
{
    public static string Of(ModelFile model) =>
        string.Concat(
            $"{model.Name}: {model.Title}\n\n",
            TextLayout.Wrap(model.About),
            TextLayout.Wrap(model.Source, "Source: "),
            $"\nEquations\n{Equations(model, indent: "  ")}",
            TextLayout.Sections(Tables(model).Select(table => new Section(table.Title, [], [table.Table]))),
            TextLayout.Sections(model.Notes.Count > 0 ? [new Section("Notes and corrections", model.Notes)] : [])
        );

    public static string Equations(ModelFile model, string indent) =>
        string.Concat(ModelEquations.Of(model).Select(line => TextLayout.Wrap(line.Right, $"{indent}{line.Left} = ")));

    public static IEnumerable<(string Title, Table Table)> Tables(ModelFile model) =>
        new (string, Table)[]
        {
            (
                "Compartments",
                new(
                    ["name", "initial", "meaning"],
                    [.. model.Compartments.Select(entry => new[] { entry.Name, entry.Initial.Text, entry.About })]
                )
            ),
            (
                "Parameters",
                new(
                    ["name", "value", "range", "unit", "origin", "meaning"],
                    [
                        .. model.Parameters.Select(entry =>
                            new[] { entry.Name, entry.Value.Text, RangeOf(entry), entry.Unit, Word(entry.Origin), entry.About }
                        ),
                    ]
                )
            ),
            (
                "Rates",
                new(
                    ["flow", "from", "to", "rate"],
                    [
                        .. model.Flows.Select(flow =>
                            new[] { flow.Name, flow.From?.Text ?? "", flow.To?.Text ?? "", flow.Rate.Text }
                        ),
                    ]
                )
            ),
            ("Outputs", Assignments(model.Outputs)),
            ("Measures", Assignments(model.Measures)),
            ("Presets", new(["name", "about", "origin", "changes"], [.. model.Presets.SelectMany(Rows)])),
        }.Where(table => table.Item2.Rows.Count > 0);

    private static Table Assignments(IReadOnlyList<Assignment> values) =>
        new(["name", "value"], [.. values.Select(value => new[] { value.Name, value.Formula.Text })]);

    private static string Word(Origin? origin) => origin is { } known ? Keywords.Of(known) : "";

    private static string RangeOf(ParameterEntry entry) =>
        (double.IsFinite(entry.Min), double.IsFinite(entry.Max)) switch
        {
            (true, true) => $"{Wording.Number(entry.Min)} to {Wording.Number(entry.Max)}",
            (true, false) => $"≥ {Wording.Number(entry.Min)}",
            (false, true) => $"≤ {Wording.Number(entry.Max)}",
            _ => "",
        };

    private static IEnumerable<string[]> Rows(Preset preset) =>
        preset
            .Overrides.Parameters.Concat(preset.Overrides.Initial)
            .GroupBy(value => Word(preset.Origins.TryGetValue(value.Name, out Origin origin) ? origin : null))
            .Select(values =>
                new[] { values.Key, string.Join(", ", values.Select(value => $"{value.Name} = {value.Formula.Text}")) }
            )
            .DefaultIfEmpty(["", ""])
            .Select((changes, index) => (string[])[index == 0 ? preset.Name : "", index == 0 ? preset.About : "", .. changes]);
}
