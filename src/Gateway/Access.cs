using System.Security.Cryptography;
using System.Text;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace ZikaCluster.Gateway;

/// <summary>Demands a bearer token on every call and route but the health checks.</summary>
internal static class Access
{
    private const string Scheme = "Bearer ";
    private static readonly PathString[] Open = ["/healthz", "/readyz", "/grpc.health.v1.Health"];

    public static void RequireToken(this IApplicationBuilder app, string token)
    {
        byte[] expected = Digest(token);
        app.Use(
            (context, next) =>
            {
                string sent = context.Request.Headers.Authorization.ToString();
                bool matches =
                    sent.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
                    && CryptographicOperations.FixedTimeEquals(Digest(sent[Scheme.Length..]), expected);
                return matches || Open.Any(context.Request.Path.StartsWithSegments) ? next(context) : Refuse(context);
            }
        );
    }

    // Digests have one length, so the comparison's time tells nothing of the token's.
    private static byte[] Digest(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private static Task Refuse(HttpContext context)
    {
        HttpResponse response = context.Response;
        if (context.Request.ContentType?.StartsWith("application/grpc", StringComparison.Ordinal) == true)
        {
            response.ContentType = "application/grpc";
            response.Headers["grpc-status"] = $"{(int)StatusCode.Unauthenticated}";
            response.Headers["grpc-message"] = "the bearer token is missing or wrong; set ZIKA_TOKEN to the gateway's";
        }
        else
        {
            (response.StatusCode, response.Headers.WWWAuthenticate) = (StatusCodes.Status401Unauthorized, "Bearer");
        }

        return Task.CompletedTask;
    }
}
