using System.Text.Json.Nodes;

namespace ZikaCluster.Tests.Support;

internal static class Schemas
{
    public static string PathOf(string kind) => Repository.PathOf($"schemas/{kind}.schema.json");

    /// <summary>Each as a dotted path, with * for a name of the author's.</summary>
    public static IEnumerable<string> Keys(string kind) => Keys(JsonNode.Parse(File.ReadAllText(PathOf(kind)))!);

    public static IEnumerable<string> Keys(JsonNode root)
    {
        return Below(root, "");

        IEnumerable<string> Below(JsonNode schema, string path) =>
            schema["$ref"] is { } target ? Below(root["definitions"]![((string)target!).Split('/')[^1]]!, path)
            : schema["properties"] is JsonObject keys
                ? keys.SelectMany(key => Below(key.Value!, $"{path}{key.Key}.").Prepend(path + key.Key))
            : schema["additionalProperties"] is JsonObject named ? Below(named, $"{path}*.")
            : [];
    }
}
