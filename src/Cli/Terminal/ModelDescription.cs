using System.Text;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Text;
using ZikaCluster.Reports;

namespace ZikaCluster.Cli.Terminal;

/// <summary>A model, laid out for reading.</summary>
internal static class ModelDescription
{
    public static string Of(ModelFile model)
    {
        List<Section> sections = [];
        foreach ((string title, Table table) in Tables(model))
        {
            sections.Add(new Section(title, [], [table]));
        }

        if (model.Notes.Count > 0)
        {
            sections.Add(new Section("Notes and corrections", model.Notes));
        }

        return string.Concat(
            $"{model.Name}: {model.Title}\n\n",
            TextLayout.Wrap(model.About),
            TextLayout.Wrap(model.Source, "Source: "),
            $"\nEquations\n{Equations(model, indent: "  ")}",
            TextLayout.Sections(sections)
        );
    }

    public static string Equations(ModelFile model, string indent)
    {
        var text = new StringBuilder();
        foreach ((string left, string right) in ModelEquations.Of(model))
        {
            text.Append(TextLayout.Wrap(right, lead: $"{indent}{left} = "));
        }

        return text.ToString();
    }

    /// <summary>Those that have any rows.</summary>
    public static IEnumerable<(string Title, Table Table)> Tables(ModelFile model)
    {
        (string Title, Table Table)[] tables =
        [
            ("Compartments", TableOf(model.Compartments.Select(Row), "name", "initial", "meaning")),
            ("Parameters", TableOf(model.Parameters.Select(Row), "name", "value", "range", "unit", "origin", "meaning")),
            ("Rates", TableOf(model.Flows.Select(Row), "flow", "from", "to", "rate")),
            ("Outputs", TableOf(model.Outputs.Select(Row), "name", "value")),
            ("Measures", TableOf(model.Measures.Select(Row), "name", "value")),
            ("Presets", TableOf(model.Presets.SelectMany(Rows), "name", "about", "origin", "changes")),
        ];
        return tables.Where(titled => titled.Table.Rows.Count > 0);
    }

    private static Table TableOf(IEnumerable<string[]> rows, params string[] headings) => new(headings, [.. rows]);

    private static string[] Row(CompartmentEntry entry) => [entry.Name, entry.Initial.Text, entry.About];

    private static string[] Row(ParameterEntry entry) =>
        [entry.Name, entry.Value.Text, RangeOf(entry), entry.Unit, Word(entry.Origin), entry.About];

    private static string[] Row(FlowEntry flow) =>
        [flow.Name, flow.From?.Text ?? "", flow.To?.Text ?? "", flow.Rate.Text];

    private static string[] Row(Assignment value) => [value.Name, value.Formula.Text];

    private static string Word(Origin? origin) => origin is { } known ? Keywords.Of(known) : "";

    private static string RangeOf(ParameterEntry entry) =>
        (double.IsFinite(entry.Min), double.IsFinite(entry.Max)) switch
        {
            (true, true) => $"{Wording.Number(entry.Min)} to {Wording.Number(entry.Max)}",
            (true, false) => $"≥ {Wording.Number(entry.Min)}",
            (false, true) => $"≤ {Wording.Number(entry.Max)}",
            _ => "",
        };

    // One for each origin. Only the first names the preset.
    private static List<string[]> Rows(Preset preset)
    {
        List<string[]> rows = [];
        IEnumerable<Assignment> values = preset.Overrides.Parameters.Concat(preset.Overrides.Initial);
        foreach (IGrouping<string, Assignment> origin in values.GroupBy(OriginOf))
        {
            IEnumerable<string> changes = origin.Select(value => $"{value.Name} = {value.Formula.Text}");
            rows.Add(["", "", origin.Key, string.Join(", ", changes)]);
        }

        if (rows.Count == 0)
        {
            rows.Add(["", "", "", ""]);
        }

        rows[0][0] = preset.Name;
        rows[0][1] = preset.About;
        return rows;

        string OriginOf(Assignment value) => preset.Origins.TryGetValue(value.Name, out Origin origin) ? Word(origin) : "";
    }
}
