using System.Collections;
using System.Text.Json.Nodes;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using ZikaCluster.Api.V1;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Scenarios;

/// <summary>
/// Writes a scenario message as a file's text, so that it meets the very checks that files do. Each field that is set
/// becomes the key of its name, so a new key needs nothing here.
/// </summary>
internal static class TypedScenario
{
    // These keys are reserved words in some clients' languages, or lie in a section of their own.
    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["zika.v1.Intervention.start"] = "from",
        ["zika.v1.Intervention.length"] = "for",
        ["zika.v1.Intervention.Move.source"] = "from",
        ["zika.v1.Intervention.Move.target"] = "to",
        ["zika.v1.Fit.date_column"] = "columns.date",
        ["zika.v1.Fit.count_column"] = "columns.count",
        ["zika.v1.InputTable.date_column"] = "columns.date",
    };

    public static string ToText(Scenario scenario)
    {
        JsonObject document = Keys(scenario);
        document.TryAdd("name", "scenario");
        return document.ToText();
    }

    /// <summary>A document that holds only <c>what_if</c>.</summary>
    public static string ToText(IEnumerable<Arm> arms) => Keys(new Scenario { WhatIf = { arms } }).ToText();

    /// <summary>The keys that lead to a field's value, from those of its message.</summary>
    public static string[] PathOf(FieldDescriptor field) => Renamed.GetValueOrDefault(field.FullName, field.Name).Split('.');

    private static JsonObject Keys(IMessage message)
    {
        JsonObject keys = [];
        foreach (FieldDescriptor field in message.Descriptor.Fields.InDeclarationOrder())
        {
            object value = field.Accessor.GetValue(message);
            bool isSet = field.HasPresence ? field.Accessor.HasValue(message) : !IsDefault(value);
            if (isSet)
            {
                string[] path = PathOf(field);
                JsonNode section = path.Length == 1 ? keys : keys[path[0]] ??= new JsonObject();
                section[path[^1]] = ValueOf(value, field.Name);
            }
        }

        return keys;
    }

    private static bool IsDefault(object value) =>
        value is "" or false or 0 or 0L or 0.0 or ICollection { Count: 0 } || (
            value is System.Enum choice && (int)(object)choice == 0
        );

    // Numbers go as text, so that NaN and infinity reach the validator, which JSON's numbers cannot hold.
    private static JsonNode? ValueOf(object? value, string field) =>
        value switch
        {
            Quantity quantity => quantity.HasNumber ? Wording.Exact(quantity.Number) : quantity.Expression,
            Measure measure => measure.Expression,
            Sweep sweep => ValueOf(sweep.Values, field),
            Struct choices => JsonDocuments.Map(choices.Fields.Select(choice => (choice.Key, ValueOf(choice.Value, field)))),
            Value { ListValue: { } list } => ValueOf(list.Values, field),
            Value { HasNumberValue: true } number => Wording.Exact(number.NumberValue),
            Value { StructValue: { } inner } => ValueOf(inner, field),
            Value other => other.HasBoolValue ? $"{other.BoolValue}" : other.StringValue,
            IMessage message => Keys(message),
            IDictionary<string, Quantity> map => JsonDocuments.Map(map.Select(entry => (entry.Key, ValueOf(entry.Value, field)))),
            IEnumerable<IMessage> entries and not (IEnumerable<Quantity> or IEnumerable<Value>) => Named(entries, field),
            IList items => new JsonArray([.. items.Cast<object>().Select(item => ValueOf(item, field))]),
            double number => Wording.Exact(number),
            System.Enum choice => Keywords.OfName($"{choice}"),
            _ => $"{value}",
        };

    // A list whose entries' names become keys.
    private static JsonObject Named(IEnumerable<IMessage> entries, string field)
    {
        JsonObject named = [];
        foreach (IMessage entry in entries)
        {
            string name = (string)entry.Descriptor.Fields["name"].Accessor.GetValue(entry);
            JsonNode? value = ValueOf(entry, field);
            (value as JsonObject)?.Remove("name");
            if (!named.TryAdd(name, value))
            {
                throw RpcErrors.Invalid($"source.scenario.{field}", Findings.RepeatedEntry(field, name));
            }
        }

        return named;
    }
}
