using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Reports;

namespace ZikaCluster.Cli.Terminal;

/// <summary>A model as a page of the manual, with its flow diagram in Mermaid.</summary>
internal static class ModelMarkdown
{
    public static string Of(ModelFile model) =>
        $"""
            # {model.Name}: {model.Title}

            {TextLayout.Wrap(model.About)}
            {TextLayout.Wrap($"Source: {model.Source}.")}
            `zika models {model.Name} --markdown` writes this page from the model's file.

            ## Flows

            Thick arrows are new infections, and a dot is the world outside the model.

            ```mermaid
            flowchart LR
            {string.Concat(model.Flows.Select(Arrow))}```

            ## Equations

            ```
            {ModelDescription.Equations(model, indent: "")}```
            {string.Concat(
                ModelDescription.Tables(model).Select(table => $"\n## {table.Title}\n\n{Markdown(table.Table)}")
            )}{Notes(model)}
            """;

    private static string Arrow(FlowEntry flow)
    {
        string name = Names.WithoutLabels(flow.Name);
        string from = flow.From?.Text ?? $"in_{name}((\" \"))";
        string to = flow.To?.Text ?? $"out_{name}((\" \"))";
        string arrow = flow.IsInfection ? "==>" : "-->";
        return $"  {from} {arrow}|{name}| {to}\n";
    }

    private static string Markdown(Table table)
    {
        string header = Line(table.Headings) + Line(table.Headings.Select(_ => "---"));
        return header + string.Concat(table.Rows.Select(row => Line(row.Select(Cell))));
    }

    private static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";

    // Markdown would take a formula's signs for emphasis.
    private static string Cell(string text) => text.AsSpan().ContainsAny('*', '_') ? $"`{text}`" : text;

    private static string Notes(ModelFile model) =>
        model.Notes.Count == 0 ? "" : $"\n## Notes and corrections\n\n{string.Concat(model.Notes.Select(Bullet))}";

    private static string Bullet(string note) => TextLayout.Wrap(note.Replace("*", "\\*", StringComparison.Ordinal), "- ");
}
