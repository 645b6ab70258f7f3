using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Cli.Terminal;

/// <summary>A model, laid out for reading.</summary>
internal static class ModelDescription
{
    private const string Indent = "  ";

    public static string Of(ModelFile model) => string.Concat(
        $"{model.Name}: {model.Title}\n\n",
        TextLayout.Wrap(model.About),
        TextLayout.Wrap(model.Source, "Source: "),
        Section("Equations", string.Concat(ModelEquations.Of(model).Select(line => TextLayout.Wrap(line.Right, $"{Indent}{line.Left} = ")))),
        Section("Compartments", TextLayout.Table(
            ["name", "initial", "meaning"], model.Compartments.Select(entry => new[] { entry.Name, entry.Initial.Text, entry.About }), Indent)),
        Section("Parameters", TextLayout.Table(
            ["name", "value", "range", "unit", "origin", "meaning"],
            model.Parameters.Select(entry => new[]
            {
                entry.Name, entry.Value.Text, RangeOf(entry), entry.Unit, entry.Origin is { } origin ? Keywords.Of(origin) : "", entry.About,
            }),
            Indent)),
        Section("Flows", TextLayout.Table(
            [], model.Flows.Select(flow => new[] { flow.Name, $"{flow.From?.Text} → {flow.To?.Text}".Trim(), flow.Rate.Text }), Indent)),
        Section("Outputs", Assignments(model.Outputs)),
        Section("Measures", Assignments(model.Measures)),
        Section("Presets", string.Concat(model.Presets.Select(Describe))),
        Section("Notes", string.Concat(model.Notes.Select(note => TextLayout.Wrap(note, $"{Indent}- ")))));

    private static string Section(string title, string body) => body.Length > 0 ? $"\n{title}\n{body}" : "";

    private static string Assignments(IReadOnlyList<Assignment> values) =>
        TextLayout.Table([], values.Select(value => new[] { value.Name, value.Formula.Text }), Indent);

    private static string RangeOf(ParameterEntry entry) => (double.IsFinite(entry.Min), double.IsFinite(entry.Max)) switch
    {
        (true, true) => $"{Wording.Number(entry.Min)} to {Wording.Number(entry.Max)}",
        (true, false) => $"≥ {Wording.Number(entry.Min)}",
        (false, true) => $"≤ {Wording.Number(entry.Max)}",
        _ => "",
    };

    private static string Describe(Preset preset) => $"{Indent}{preset.Name}: {preset.About}\n" + string.Concat(
        preset.Overrides.Parameters.Concat(preset.Overrides.Initial)
            .GroupBy(value => preset.Origins.TryGetValue(value.Name, out Origin origin) ? Keywords.Of(origin) : "set")
            .Select(values => TextLayout.Wrap(
                string.Join(", ", values.Select(value => $"{value.Name} = {value.Formula.Text}")), $"{Indent}{Indent}{values.Key}: ")));
}
