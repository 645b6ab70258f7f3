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
        int[] widths = new int[headings.Length];
        for (int column = 0; column < widths.Length; column++)
        {
            widths[column] = lines.Max(line => line[column].Length);
        }

        var text = new StringBuilder();
        foreach (string[] line in lines)
        {
            IEnumerable<string> cells = line.Zip(widths, (cell, width) => cell.PadRight(width));
            string padded = indent + string.Join("   ", cells);
            text.Append(padded.TrimEnd()).Append('\n');
        }

        return text.ToString();
    }

    public static string Sections(IEnumerable<Section> sections) => string.Concat(sections.Select(TextOf));

    /// <summary>Lines after the first are indented by as much as the lead is long.</summary>
    public static string Wrap(string text, string lead = "")
    {
        var lines = new StringBuilder(lead);
        int column = lead.Length;
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            bool startsLine = column == lead.Length;
            if (!startsLine && column + word.Length >= Width)
            {
                lines.Append('\n').Append(' ', lead.Length);
                column = lead.Length;
            }
            else if (!startsLine)
            {
                lines.Append(' ');
                column++;
            }

            lines.Append(word);
            column += word.Length;
        }

        return lines.Append('\n').ToString();
    }

    private static string TextOf(Section section)
    {
        string sentences = string.Concat(section.Sentences.Select(sentence => Wrap(sentence, "  ")));
        List<string> parts = sentences.Length > 0 ? [sentences] : [];
        foreach (Table table in section.Tables ?? [])
        {
            parts.Add(Table(table.Headings, table.Rows, "  "));
        }

        return $"\n{section.Title}\n{string.Join('\n', parts)}";
    }
}
