using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ZikaCluster.Reports.Files;

/// <summary>JSON for people and their scripts: indented, with null for an undefined number.</summary>
internal static class JsonFiles
{
    public static void WriteTo(this JsonNode document, Stream stream)
    {
        using (
            var json = new Utf8JsonWriter(
                stream,
                new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
            )
        )
        {
            document.WriteTo(json);
        }

        stream.WriteByte((byte)'\n');
    }

    public static JsonNode? Number(double value) => double.IsFinite(value) ? value + 0.0 : null;

    public static JsonArray List(IEnumerable<JsonNode?> items) => new([.. items]);

    public static JsonObject Numbers(IEnumerable<(string Name, double Value)> numbers) =>
        new(numbers.Select(number => KeyValuePair.Create(number.Name, Number(number.Value))));
}
