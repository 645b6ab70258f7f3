using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ZikaCluster.Models.Documents;

/// <summary>Writes documents as JSON, which is also YAML.</summary>
internal static class JsonDocuments
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        WriteIndented = true,
    };

    private static readonly JsonSerializerOptions OnOneLine = new(Readable) { WriteIndented = false };

    /// <summary>Leaves out the keys whose value is null.</summary>
    public static JsonObject Map(params IEnumerable<(string Key, JsonNode? Value)> entries)
    {
        JsonObject map = [];
        foreach ((string key, JsonNode? value) in entries)
        {
            if (value is not null)
            {
                map.Add(key, value);
            }
        }

        return map;
    }

    public static JsonArray List(IEnumerable<string> words) => [.. words.Select(word => (JsonNode)word)];

    public static JsonNode? From(Node? node) =>
        node switch
        {
            ScalarNode scalar => scalar.Text,
            ListNode list => new JsonArray([.. list.Items.Select(From)]),
            MapNode map => Map(map.Entries.Select(PropertyOf)),
            _ => null,
        };

    public static string ToText(this JsonNode document) => document.ToJsonString(Readable);

    public static string ToLine(this JsonNode? value) => value?.ToJsonString(OnOneLine) ?? "";

    private static (string Key, JsonNode? Value) PropertyOf(Entry entry) => (entry.Name, From(entry.Value));
}
