using System.Globalization;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Http;

/// <summary>Gives the API's errors an HTTP status, and google.rpc.Status as their body.</summary>
internal static partial class JsonErrors
{
    /// <summary>Once a stream has begun, its error is its last line.</summary>
    public static async Task Guarded(HttpContext context, RequestDelegate answer)
    {
        try
        {
            await answer(context);
        }
        catch (BadHttpRequestException error)
        {
            await Refuse(context, RpcErrors.Of(StatusCode.InvalidArgument, Findings.MalformedRequest(error.Message)));
        }
        catch (RpcException error) when (!context.RequestAborted.IsCancellationRequested)
        {
            await Refuse(context, error);
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // No one is left to tell.
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            LogFault(context.RequestServices.GetRequiredService<ILogger<HttpContext>>(), error);
            await Refuse(context, RpcErrors.Of(StatusCode.Internal, Findings.InternalFault()));
        }
    }

    [LoggerMessage(LogLevel.Error, "A call failed unexpectedly")]
    private static partial void LogFault(ILogger logger, Exception error);

    public static Task Refuse(HttpContext context, RpcException error)
    {
        var plain = new Google.Rpc.Status { Code = (int)error.StatusCode, Message = error.Status.Detail };
        Google.Rpc.Status status = error.GetRpcStatus() ?? plain;
        if (!context.Response.HasStarted)
        {
            long? seconds = status.GetDetail<Google.Rpc.RetryInfo>()?.RetryDelay.Seconds;
            context.Response.Headers.RetryAfter = seconds?.ToString(CultureInfo.InvariantCulture);
            context.Response.StatusCode = error.StatusCode switch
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

        return JsonMessages.Write(context, $$"""{ "error": {{JsonMessages.Formatter.Format(status)}} }""", "application/json");
    }
}
