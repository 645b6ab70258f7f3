using System.Text.Json.Nodes;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace ZikaCluster.Gateway.Http;

/// <summary>Reads and writes the API's messages in Protocol Buffers' JSON form, and its errors as google.rpc.Status.</summary>
internal static class JsonMessages
{
    public const string Lines = "application/x-ndjson";

    private static readonly JsonFormatter Formatter = new(
        JsonFormatter
            .Settings.Default.WithFormatDefaultValues(true)
            .WithTypeRegistry(TypeRegistry.FromMessages(Google.Rpc.BadRequest.Descriptor, Google.Rpc.RetryInfo.Descriptor))
    );

    /// <summary>Its fields come from the body, then the query, then the path.</summary>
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
            throw Refusals.Invalid(
                "",
                $"the request is not a {typeof(T).Name} in JSON: {error.Message.TrimEnd('.')}. The .proto files name its fields"
            );
        }
    }

    public static Task Write(HttpContext context, IMessage message, string type = "application/json") =>
        Write(context, Formatter.Format(message), type);

    /// <summary>Once a stream has begun, its error is its last line.</summary>
    public static async Task Guarded(HttpContext context, RequestDelegate answer)
    {
        try
        {
            await answer(context);
        }
        catch (BadHttpRequestException error)
        {
            await Refuse(context, new Status(StatusCode.InvalidArgument, error.Message));
        }
        catch (RpcException error) when (!context.RequestAborted.IsCancellationRequested)
        {
            await Refuse(context, error.Status, error.GetRpcStatus());
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // No one is left to tell.
        }
    }

    public static Task Refuse(HttpContext context, Status status, Google.Rpc.Status? details = null)
    {
        if (!context.Response.HasStarted)
        {
            context.Response.Headers.RetryAfter = details
                ?.GetDetail<Google.Rpc.RetryInfo>()
                ?.RetryDelay.Seconds.ToString(System.Globalization.CultureInfo.InvariantCulture);
            context.Response.StatusCode = status.StatusCode switch
            {
                StatusCode.InvalidArgument or StatusCode.FailedPrecondition => StatusCodes.Status400BadRequest,
                StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
                StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
                StatusCode.NotFound => StatusCodes.Status404NotFound,
                StatusCode.AlreadyExists => StatusCodes.Status409Conflict,
                StatusCode.ResourceExhausted => StatusCodes.Status429TooManyRequests,
                StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
                _ => StatusCodes.Status500InternalServerError,
            };
        }

        return Write(
            context,
            $$"""{ "error": {{Formatter.Format(details ?? new Google.Rpc.Status { Code = (int)status.StatusCode, Message = status.Detail })}} }""",
            "application/json"
        );
    }

    private static Task Write(HttpContext context, string json, string type)
    {
        if (!context.Response.HasStarted)
        {
            context.Response.ContentType = type;
        }

        return context.Response.WriteAsync($"{json}\n", context.RequestAborted);
    }
}
