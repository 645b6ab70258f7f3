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

    private static string Arrow(FlowEntry flow) =>
        $"  {flow.From?.Text ?? $"in_{flow.Name}((\" \"))"} {(flow.IsInfection ? "==>" : "-->")}|{flow.Name}| "
        + $"{flow.To?.Text ?? $"out_{flow.Name}((\" \"))"}\n";

    private static string Markdown(Table table) =>
        string.Concat(
            table
                .Rows.Select(row => row.Select(cell => cell.AsSpan().ContainsAny('*', '_') ? $"`{cell}`" : cell))
                .Prepend(table.Headings.Select(_ => "---"))
                .Prepend(table.Headings)
                .Select(row => $"| {string.Join(" | ", row)} |\n")
        );

    private static string Notes(ModelFile model) =>
        model.Notes.Count == 0
            ? ""
            : $"\n## Notes and "
                + $"corrections\n\n{string.Concat(model.Notes.Select(note => TextLayout.Wrap(note.Replace("*", "\\*", StringComparison.Ordinal), "- ")))}";
}
