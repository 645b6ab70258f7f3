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
        for (
            ;
            found < path.Count && (node as MapNode)?.Entries.FirstOrDefault(entry => entry.Name == path[found]) is { } entry;
            found++
        )
        {
            node = entry.Value;
        }

        string[] missing = [.. path.Skip(found).Select(key => Names.IsValid(key) ? key : JsonSerializer.Serialize(key))];
        (int line, int column) = (node.Place.Line - 1, node.Place.Column - 1);
        switch (node)
        {
            case ScalarNode { IsVerbatim: true, Text.Length: > 0 } scalar when missing.Length == 0:
                lines[line] = lines[line].Remove(column, scalar.Text.Length).Insert(column, value);
                break;
            case ScalarNode { Text: "" } when missing.Length > 0 && !lines[line].Contains('{'):
                lines.InsertRange(line + 1, Block(missing, value, column + Indent));
                break;
            case MapNode { IsInline: true } map when missing.Length > 0 && lines[line].IndexOf('{', column) is >= 0 and var brace:
                string inline = missing.Skip(1).Reverse().Aggregate(value, (inner, key) => $"{{ {key}: {inner} }}");
                lines[line] = lines[line].Insert(brace + 1, $" {missing[0]}: {inline}{(map.Entries.Count > 0 ? "," : " ")}");
                break;
            case MapNode { IsInline: false, Entries: [.., var last] } when missing.Length > 0:
                lines.InsertRange(EndOf(lines, last.Key.Place), Block(missing, value, last.Key.Place.Column - 1));
                break;
            default:
                problems.Error(
                    node.Place,
                    $"{Wording.Quote(string.Join('.', path))} is already here, or is written over several lines; change it in the text"
                );
                return file;
        }

        return file with
        {
            Text = string.Join('\n', lines) + "\n",
        };
    }

    private static IEnumerable<string> Block(string[] keys, string value, int indent) =>
        keys.Select(
            (key, depth) => $"{new string(' ', indent + (Indent * depth))}{key}:{(depth == keys.Length - 1 ? $" {value}" : "")}"
        );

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
