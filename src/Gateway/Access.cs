using System.Net;
using System.Security.Cryptography;
using System.Text;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using ZikaCluster.Gateway.Http;

namespace ZikaCluster.Gateway;

/// <summary>Decides who may call. The health checks and the web page's scripts are open to all.</summary>
internal static class Access
{
    private const string Scheme = "Bearer ";
    private static readonly PathString[] Health = ["/healthz", "/readyz", "/grpc.health.v1.Health"];

    /// <summary>With no token, any site that the user visits could call, so only the server's own page may.</summary>
    public static void UseAccess(this IApplicationBuilder app, string? token, bool isLoopback)
    {
        byte[]? expected = token is null ? null : Digest(token);
        app.Use(
            (context, next) =>
            {
                context.Response.Headers.XContentTypeOptions = "nosniff";
                return Health.Any(context.Request.Path.StartsWithSegments) ? next(context)
                    : expected is null
                        ? (
                            IsOwn(context.Request, isLoopback)
                                ? next(context)
                                : Refuse(
                                    context,
                                    StatusCode.PermissionDenied,
                                    "with no token, other sites and host names are refused; use 127.0.0.1, or set ZIKA_TOKEN"
                                )
                        )
                    : HasToken(context.Request, expected) || context.Request.Path.StartsWithSegments(WebPage.Assets)
                        ? next(context)
                    : Refuse(
                        context,
                        StatusCode.Unauthenticated,
                        "the bearer token is missing or wrong; set ZIKA_TOKEN to the gateway's"
                    );
            }
        );
    }

    // Digests have one length, so the comparison's time tells nothing of the token's.
    private static byte[] Digest(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private static bool HasToken(HttpRequest request, byte[] expected) =>
        request.Headers.Authorization.ToString() is var sent
        && sent.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(Digest(sent[Scheme.Length..]), expected);

    // Another's host name can be made to resolve to loopback. A link from elsewhere may still open the page itself.
    private static bool IsOwn(HttpRequest request, bool isLoopback) =>
        (
            !isLoopback
            || request.Host.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(request.Host.Host, out IPAddress? host) && IPAddress.IsLoopback(host))
        )
        && request.Headers.Origin.All(origin =>
            Uri.TryCreate(origin, UriKind.Absolute, out Uri? url)
            && url.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
        )
        && (request.Path == "/" || request.Headers["Sec-Fetch-Site"].All(site => site is "same-origin" or "none"));

    private static Task Refuse(HttpContext context, StatusCode code, string message)
    {
        HttpResponse response = context.Response;
        if (context.Request.ContentType?.StartsWith("application/grpc", StringComparison.Ordinal) == true)
        {
            (response.ContentType, response.Headers["grpc-status"], response.Headers["grpc-message"]) = (
                "application/grpc",
                $"{(int)code}",
                message
            );
            return Task.CompletedTask;
        }

        if (code == StatusCode.Unauthenticated)
        {
            (response.StatusCode, response.Headers.WWWAuthenticate) = (StatusCodes.Status401Unauthorized, "Bearer");
        }

        // A browser cannot send a token for the page itself, so the refusal's body is the page, which asks for one.
        return code == StatusCode.Unauthenticated && context.Request.Path == "/"
            ? WebPage.SendPage(context)
            : JsonErrors.Refuse(context, new Status(code, message));
    }
}
