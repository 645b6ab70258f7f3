using System.Text.Json;
using System.Text.Json.Nodes;
using Google.Protobuf.Reflection;
using ZikaCluster.Api.V1;

namespace ZikaCluster.Gateway.Http;

/// <summary>Lets JSON give a bare number or expression for a <see cref="Quantity"/>, and a number where text is wanted.</summary>
internal static class PlainValues
{
    public static void SpellOut(JsonNode? node, MessageDescriptor message)
    {
        if (node is not JsonObject fields || message.File.Package != Quantity.Descriptor.File.Package)
        {
            return;
        }

        foreach (FieldDescriptor field in message.Fields.InDeclarationOrder())
        {
            JsonNode? value = fields[field.JsonName] ?? fields[field.Name];
            FieldDescriptor each = field.IsMap ? field.MessageType.Fields["value"] : field;
            IEnumerable<JsonNode?> values = value switch
            {
                JsonObject entries when field.IsMap => entries.Select(entry => entry.Value),
                JsonArray items => items,
                _ => [value],
            };
            values.OfType<JsonNode>().ToList().ForEach(one => SpellOut(one, each));
        }
    }

    private static void SpellOut(JsonNode value, FieldDescriptor field)
    {
        JsonValueKind kind = value.GetValueKind();
        MessageDescriptor? message = field.FieldType == FieldType.Message ? field.MessageType : null;
        if (field.FieldType == FieldType.String && kind == JsonValueKind.Number)
        {
            value.ReplaceWith(value.ToJsonString());
        }
        else if (message == Quantity.Descriptor && kind is JsonValueKind.Number or JsonValueKind.String)
        {
            value.ReplaceWith(new JsonObject { [kind == JsonValueKind.Number ? "number" : "expression"] = value.DeepClone() });
        }
        else if (message is not null)
        {
            SpellOut(value, message);
        }
    }
}
