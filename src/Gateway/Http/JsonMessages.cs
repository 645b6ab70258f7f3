using System.Text.Json.Nodes;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Http;

namespace ZikaCluster.Gateway.Http;

/// <summary>Reads and writes the API's messages in Protocol Buffers' JSON form.</summary>
internal static class JsonMessages
{
    public const string Lines = "application/x-ndjson";

    public static readonly JsonFormatter Formatter = new(
        JsonFormatter
            .Settings.Default.WithFormatDefaultValues(true)
            .WithTypeRegistry(TypeRegistry.FromMessages(Google.Rpc.BadRequest.Descriptor, Google.Rpc.RetryInfo.Descriptor))
    );

    /// <summary>Its fields may be in the body, the query or the path.</summary>
    public static async Task<T> Read<T>(HttpContext context)
        where T : IMessage, new()
    {
        using var reader = new StreamReader(context.Request.Body);
        string body = await reader.ReadToEndAsync(context.RequestAborted);
        try
        {
            T request = JsonParser.Default.Parse<T>(string.IsNullOrWhiteSpace(body) ? "{}" : body);
            JsonObject named = [];
            foreach (
                (string key, string value) in context
                    .Request.Query.Select(entry => (entry.Key, $"{entry.Value}"))
                    .Concat(context.Request.RouteValues.Select(entry => (entry.Key, $"{entry.Value}")))
            )
            {
                bool isFlag = request
                    .Descriptor.Fields.InDeclarationOrder()
                    .Any(field => field.FieldType == FieldType.Bool && (field.Name == key || field.JsonName == key));
                named[key] = isFlag && bool.TryParse(value, out bool flag) ? flag : value;
            }

            request.MergeFrom(JsonParser.Default.Parse<T>(named.ToJsonString()).ToByteArray());
            return request;
        }
        catch (Exception error)
            when (error is InvalidJsonException or InvalidProtocolBufferException or FormatException or InvalidOperationException)
        {
            throw RpcErrors.Invalid(
                "",
                $"the request is not a {typeof(T).Name} in JSON: {error.Message.TrimEnd('.')}. The .proto files name its fields"
            );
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

        return context.Response.WriteAsync($"{json}\n", context.RequestAborted);
    }
}
