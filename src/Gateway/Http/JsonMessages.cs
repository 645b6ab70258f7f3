using System.Text.Json;
using System.Text.Json.Nodes;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Http;
using ZikaCluster.Gateway.Capacity;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Http;

/// <summary>Reads and writes the API's messages in Protocol Buffers' JSON form.</summary>
internal static class JsonMessages
{
    public const string Lines = "application/x-ndjson";

    private static readonly TypeRegistry ErrorDetails = TypeRegistry.FromMessages(
        Google.Rpc.BadRequest.Descriptor,
        Google.Rpc.ErrorInfo.Descriptor,
        Google.Rpc.RetryInfo.Descriptor
    );

    public static JsonFormatter Formatter { get; } =
        new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true).WithTypeRegistry(ErrorDetails));

    /// <summary>Its fields may be in the body, the query or the path.</summary>
    public static async Task<T> Read<T>(HttpContext context)
        where T : IMessage, new()
    {
        using var reader = new StreamReader(context.Request.Body, leaveOpen: true);
        string body = await reader.ReadToEndAsync(context.RequestAborted);
        try
        {
            T request = string.IsNullOrWhiteSpace(body) ? new T() : Parse<T>(body);
            JsonObject named = NamedFields(context.Request, request.Descriptor);
            request.MergeFrom(JsonParser.Default.Parse<T>(named.ToJsonString()).ToByteArray());
            return request;
        }
        catch (Exception error)
            when (error is InvalidJsonException or InvalidProtocolBufferException or FormatException or InvalidOperationException)
        {
            throw RpcErrors.Invalid("", Findings.MalformedRequest(typeof(T).Name, error.Message));
        }
    }

    public static Task Write(HttpContext context, IMessage message, string type = "application/json") =>
        Write(context, Formatter.Format(message), type);

    public static Task Write(HttpContext context, string json, string type)
    {
        if (!context.Response.HasStarted)
        {
            context.Response.ContentType = type;
        }

        return ReadTimeouts.Await(context, context.Response.WriteAsync($"{json}\n", context.RequestAborted));
    }

    // Most requests need no second reading, which would take as much memory again.
    private static T Parse<T>(string body)
        where T : IMessage, new()
    {
        try
        {
            return JsonParser.Default.Parse<T>(body);
        }
        catch (InvalidProtocolBufferException strict)
        {
            string spelt = SpeltOut(body, new T().Descriptor) ?? throw new FormatException(strict.Message);
            return JsonParser.Default.Parse<T>(spelt);
        }
    }

    private static string? SpeltOut(string body, MessageDescriptor message)
    {
        try
        {
            var request = JsonNode.Parse(body);
            PlainValues.SpellOut(request, message);
            return request?.ToJsonString();
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            return null;
        }
    }

    // Those of the query, then those of the path, which win.
    private static JsonObject NamedFields(HttpRequest request, MessageDescriptor message)
    {
        JsonObject named = [];
        foreach (string key in request.Query.Keys)
        {
            named[key] = ValueOf(message, key, $"{request.Query[key]}");
        }

        foreach ((string key, object? value) in request.RouteValues)
        {
            named[key] = ValueOf(message, key, $"{value}");
        }

        return named;
    }

    // The JSON form takes any value as a string, but for a flag.
    private static JsonNode ValueOf(MessageDescriptor message, string key, string text)
    {
        IList<FieldDescriptor> fields = message.Fields.InDeclarationOrder();
        FieldDescriptor? named = fields.FirstOrDefault(field => field.Name == key || field.JsonName == key);
        return named?.FieldType == FieldType.Bool && bool.TryParse(text, out bool flag) ? flag : text;
    }
}
