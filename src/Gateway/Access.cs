using System.Net;
using System.Security.Cryptography;
using System.Text;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using ZikaCluster.Gateway.Http;
using ZikaCluster.Models.Text;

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
                RpcException? refusal = RefusalOf(context.Request, expected, isLoopback);
                return refusal is null ? next(context) : EarlyRefusal.Send(context, refusal);
            }
        );
    }

    public static bool IsHealthCheck(HttpRequest request) => Health.Any(request.Path.StartsWithSegments);

    // Null if the call may go on.
    private static RpcException? RefusalOf(HttpRequest request, byte[]? expected, bool isLoopback)
    {
        if (IsHealthCheck(request))
        {
            return null;
        }

        if (expected is null)
        {
            return IsOwn(request, isLoopback) ? null : RpcErrors.Of(StatusCode.PermissionDenied, Findings.ForeignOrigin());
        }

        bool isAllowed = HasToken(request, expected) || request.Path.StartsWithSegments(WebPage.Assets);
        return isAllowed ? null : RpcErrors.Of(StatusCode.Unauthenticated, Findings.WrongToken());
    }

    // Digests have one length, so the comparison's time tells nothing of the token's.
    private static byte[] Digest(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private static bool HasToken(HttpRequest request, byte[] expected) =>
        request.Headers.Authorization.ToString() is var sent
        && sent.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(Digest(sent[Scheme.Length..]), expected);

    // Another's host name can be made to resolve to loopback. A link from elsewhere may still open the page itself.
    private static bool IsOwn(HttpRequest request, bool isLoopback)
    {
        bool isOwnHost = !isLoopback || IsLoopback(request.Host.Host);
        bool isOwnOrigin = request.Headers.Origin.All(origin => HasAuthority(origin, request.Host));
        bool isOwnSite = request.Headers["Sec-Fetch-Site"].All(site => site is "same-origin" or "none");
        return isOwnHost && isOwnOrigin && (isOwnSite || request.Path == "/");
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    private static bool HasAuthority(string? origin, HostString host) =>
        Uri.TryCreate(origin, UriKind.Absolute, out Uri? url)
        && url.Authority.Equals(host.Value, StringComparison.OrdinalIgnoreCase);
}
