using System.Text.Json.Nodes;
using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Documents;

/// <summary>
/// One key of a file: its name, its meaning, and what it takes. The reader, the schema and the resolved text all go by it.
/// </summary>
internal abstract record Key(string Name, string Help)
{
    protected static JsonArray Scalars => ["string", "number"];

    public bool IsRequired { get; init; }

    /// <summary>The keys of JSON Schema that say what it takes.</summary>
    public abstract JsonObject Schema();

    /// <summary>Its value with any default filled in; null if it has neither.</summary>
    public virtual JsonNode? Resolved(Fields fields) => JsonDocuments.From(fields[Name]);
}

internal sealed record TextKey(string Name, string Help, params string[] Examples) : Key(Name, Help)
{
    public ScalarNode? Read(Fields fields) => fields.Scalar(Name);

    public override JsonObject Schema() =>
        JsonDocuments.Map(
            ("type", new JsonArray("string", "number", "boolean")),
            ("examples", Examples.Length > 0 ? JsonDocuments.List(Examples) : null)
        );
}

internal sealed record ExpressionKey(string Name, string Help) : Key(Name, Help)
{
    public Formula? Read(Fields fields) => fields.Formula(Name);

    public override JsonObject Schema() => new() { ["type"] = Scalars };
}

internal sealed record DateKey(string Name, string Help) : Key(Name, Help)
{
    public DateOnly? Read(Fields fields) => fields.Date(Name);

    public override JsonObject Schema() => new() { ["type"] = "string" };

    public override JsonNode? Resolved(Fields fields) => Read(fields) is { } date ? Dates.Format(date) : null;
}

internal sealed record NumberKey(string Name, string Help, double Min, double Max, double? Default = null) : Key(Name, Help)
{
    public double? Read(Fields fields) => fields.Number(Name, Min, Max) ?? Default;

    public override JsonObject Schema() => JsonDocuments.Map(("type", Scalars), ("default", Default));

    public override JsonNode? Resolved(Fields fields) => Read(fields);
}

internal sealed record WholeKey(string Name, string Help, long Min, long Max, long? Default = null) : Key(Name, Help)
{
    public long? Read(Fields fields) => fields.Whole(Name, Min, Max) ?? Default;

    public override JsonObject Schema() => JsonDocuments.Map(("type", Scalars), ("default", Default));

    public override JsonNode? Resolved(Fields fields) => Read(fields);
}

internal sealed record FlagKey(string Name, string Help) : Key(Name, Help)
{
    /// <summary>Null if it is not given.</summary>
    public bool? Read(Fields fields) => fields[Name] is null ? null : fields.Flag(Name);

    public override JsonObject Schema() => new() { ["enum"] = new JsonArray(true, false, "true", "false", "yes", "no") };
}

internal sealed record ChoiceKey<T>(string Name, string Help, T? Default = null) : Key(Name, Help)
    where T : struct, Enum
{
    public T? Read(Fields fields) => fields.Choice<T>(Name) ?? Default;

    public override JsonObject Schema() =>
        JsonDocuments.Map(("enum", JsonDocuments.List(Keywords.All<T>())), ("default", Word(Default)));

    public override JsonNode? Resolved(Fields fields) => Word(Read(fields));

    private static string? Word(T? choice) => choice is null ? null : Keywords.Of(choice.Value);
}

/// <summary>A list, in which one value may stand for a list of one.</summary>
internal sealed record ListKey(string Name, string Help) : Key(Name, Help)
{
    /// <summary>Null if it is not given.</summary>
    public IReadOnlyList<ScalarNode>? Read(Fields fields) => fields[Name] is { } list ? fields.ScalarsOf(list) : null;

    public override JsonObject Schema() =>
        new() { ["type"] = new JsonArray("array", "string", "number"), ["items"] = new JsonObject { ["type"] = Scalars } };
}

/// <summary>Keys within a key.</summary>
internal sealed record SectionKey(string Name, string Help, params Key[] Keys) : Key(Name, Help)
{
    private string[] Names => [.. Keys.Select(key => key.Name)];

    public Fields Read(Fields fields) => fields.Section(Name, Names);

    public Fields Open(Node? node, ProblemList problems) => new(node, problems, Names);

    public override JsonObject Schema()
    {
        string[] required = [.. Keys.Where(key => key.IsRequired).Select(key => key.Name)];
        JsonObject properties = [];
        foreach (Key key in Keys)
        {
            JsonObject schema = key.Schema();
            schema.Insert(0, "description", key.Help);
            properties[key.Name] = schema;
        }

        return JsonDocuments.Map(
            ("type", required.Length > 0 ? "object" : new JsonArray("object", "null")),
            ("additionalProperties", false),
            ("required", required.Length > 0 ? JsonDocuments.List(required) : null),
            ("properties", properties)
        );
    }

    // One that needs a key is not there by default.
    public override JsonNode? Resolved(Fields fields) =>
        Keys.Any(key => key.IsRequired) ? base.Resolved(fields) : ResolvedWithin(Read(fields));

    public JsonObject ResolvedWithin(Fields section) => JsonDocuments.Map(Keys.Select(key => (key.Name, key.Resolved(section))));
}

/// <summary>
/// Entries whose names the author chooses, each of which takes what <c>Each</c> does: by default, an expression.
/// </summary>
internal sealed record MapKey(string Name, string Help, int Limit = Limits.Entries, Key? Each = null) : Key(Name, Help)
{
    public IReadOnlyList<Entry> Entries(Fields fields) => fields.Entries(Name, Limit);

    public IReadOnlyList<Assignment> Assignments(Fields fields) => fields.Assignments(Name, Limit);

    public override JsonObject Schema()
    {
        JsonObject each = Each?.Schema() ?? new JsonObject { ["type"] = Scalars };
        return new JsonObject { ["type"] = new JsonArray("object", "null"), ["additionalProperties"] = each };
    }
}
