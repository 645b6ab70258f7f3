using System.Text;
using ZikaCluster.Reports;

namespace ZikaCluster.Cli.Terminal;

/// <summary>
/// Plain text that reads the same on a terminal, in a pipe and in a file. A table's cell is never cut or wrapped.
/// </summary>
internal static class TextLayout
{
    private const int Width = 100;

    public static string Table(Table table) => Table(table.Headings, table.Rows);

    public static string Table(string[] headings, IEnumerable<string[]> rows, string indent = "")
    {
        string[][] lines = [.. rows.Prepend(headings)];
        int[] widths = [.. headings.Select((_, column) => lines.Max(line => line[column].Length))];
        return string.Concat(
            lines.Select(line =>
                (indent + string.Join("   ", line.Zip(widths, (cell, width) => cell.PadRight(width)))).TrimEnd() + "\n"
            )
        );
    }

    public static string Sections(IEnumerable<Section> sections) =>
        string.Concat(
            sections.Select(section =>
                $"\n{section.Title}\n"
                + string.Join(
                    '\n',
                    (section.Tables ?? [])
                        .Select(table => Table(table.Headings, table.Rows, "  "))
                        .Prepend(string.Concat(section.Sentences.Select(sentence => Wrap(sentence, "  "))))
                        .Where(part => part.Length > 0)
                )
            )
        );

    /// <summary>Lines after the first are indented by as much as the lead is long.</summary>
    public static string Wrap(string text, string lead = "")
    {
        var lines = new StringBuilder(lead);
        int column = lead.Length;
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            string gap =
                column == lead.Length ? ""
                : column + word.Length >= Width ? "\n" + new string(' ', lead.Length)
                : " ";
            column = (gap.StartsWith('\n') ? lead.Length : column + gap.Length) + word.Length;
            lines.Append(gap).Append(word);
        }

        return lines.Append('\n').ToString();
    }
}
