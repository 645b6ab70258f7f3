using Grpc.Core;
using Microsoft.AspNetCore.Http;
using ZikaCluster.Gateway.Http;

namespace ZikaCluster.Gateway;

/// <summary>Refuses a call that has not reached its endpoint, in the protocol that it came in.</summary>
internal static class EarlyRefusal
{
    public static Task Send(HttpContext context, RpcException refusal)
    {
        HttpResponse response = context.Response;
        if (context.Request.ContentType?.StartsWith("application/grpc", StringComparison.Ordinal) == true)
        {
            response.ContentType = "application/grpc";
            response.Headers["grpc-status"] = $"{(int)refusal.StatusCode}";
            response.Headers["grpc-message"] = refusal.Status.Detail;
            foreach (Metadata.Entry details in refusal.Trailers)
            {
                response.Headers[details.Key] = Convert.ToBase64String(details.ValueBytes);
            }

            return Task.CompletedTask;
        }

        if (refusal.StatusCode != StatusCode.Unauthenticated)
        {
            return JsonErrors.Refuse(context, refusal);
        }

        response.StatusCode = StatusCodes.Status401Unauthorized;
        response.Headers.WWWAuthenticate = "Bearer";

        // A browser cannot send a token for the page itself, so the refusal's body is the page, which asks for one.
        return context.Request.Path == "/" ? WebPage.SendPage(context) : JsonErrors.Refuse(context, refusal);
    }
}
