using System.Text.Json;
using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Documents;

/// <summary>Sets one value in a YAML text, and leaves the rest as its author wrote it, comments and all.</summary>
internal static class DocumentEditor
{
    private const int Indent = 2;

    /// <summary>
    /// The value is one line of YAML. Maps along the path are added as needed. The file stays as it is if there are errors.
    /// </summary>
    public static SourceFile Set(SourceFile file, IReadOnlyList<string> path, string value, ProblemList problems)
    {
        List<string> lines = [.. TextDecoder.Normalize(file.Text).TrimEnd('\n').Split('\n')];
        if (YamlReader.Read(file, problems) is not { } node)
        {
            return file;
        }

        int found = 0;
        while (found < path.Count && ValueOf(node, path[found]) is { } inner)
        {
            node = inner;
            found++;
        }

        string[] missing = [.. path.Skip(found).Select(AsKey)];
        (int line, int column) = (node.Place.Line - 1, node.Place.Column - 1);
        switch (node)
        {
            case ScalarNode { IsVerbatim: true, Text.Length: > 0 } scalar when missing.Length == 0:
                lines[line] = lines[line].Remove(column, scalar.Text.Length).Insert(column, value);
                break;
            case ScalarNode { Text: "" } when missing.Length > 0 && !lines[line].Contains('{'):
                lines.InsertRange(line + 1, Block(missing, value, column + Indent));
                break;
            case MapNode { IsInline: true } map when missing.Length > 0 && AfterBrace() > 0:
                string separator = map.Entries.Count > 0 ? "," : " ";
                lines[line] = lines[line].Insert(AfterBrace(), $" {Inline(missing, value)}{separator}");
                break;
            case MapNode { IsInline: false, Entries: [.., var last] } when missing.Length > 0:
                Place lastKey = last.Key.Place;
                lines.InsertRange(EndOf(lines, lastKey), Block(missing, value, lastKey.Column - 1));
                break;
            default:
                problems.Add(node.Place, Findings.CannotSetKey(string.Join('.', path)));
                return file;
        }

        return file with
        {
            Text = string.Join('\n', lines) + "\n",
        };

        // 0 if the map's brace is not on its line.
        int AfterBrace() => lines[line].IndexOf('{', column) + 1;
    }

    private static Node? ValueOf(Node node, string key) =>
        (node as MapNode)?.Entries.FirstOrDefault(entry => entry.Name == key)?.Value;

    private static string AsKey(string name) => Names.IsValid(name) ? name : JsonSerializer.Serialize(name);

    private static string Inline(string[] keys, string value)
    {
        string inner = keys.Length == 1 ? value : $"{{ {Inline(keys[1..], value)} }}";
        return $"{keys[0]}: {inner}";
    }

    private static List<string> Block(string[] keys, string value, int indent)
    {
        List<string> lines = [];
        foreach (string key in keys)
        {
            lines.Add($"{new string(' ', indent)}{key}:");
            indent += Indent;
        }

        lines[^1] += $" {value}";
        return lines;
    }

    // The line after an entry's last, before any comment that heads what follows.
    private static int EndOf(List<string> lines, Place key)
    {
        int end = key.Line;
        for (int line = key.Line; line < lines.Count; line++)
        {
            string text = lines[line].TrimStart();
            if (text is not ("" or ['#', ..]))
            {
                if (lines[line].Length - text.Length < key.Column - 1 || text is "---" or "...")
                {
                    break;
                }

                end = line + 1;
            }
        }

        return end;
    }
}
