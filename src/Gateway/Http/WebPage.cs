using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace ZikaCluster.Gateway.Http;

/// <summary>
/// Serves the files of Web/, which are built into the program. They hold no data, and may load nothing from elsewhere.
/// The reports that they take in bring their own styles.
/// </summary>
internal static class WebPage
{
    public const string Assets = "/web";

    private static readonly FileExtensionContentTypeProvider Types = new();

    public static string TypeOf(string name) =>
        !Types.TryGetContentType(name, out string? type) ? "application/octet-stream"
        : type.StartsWith("text/", StringComparison.Ordinal) ? $"{type}; charset=utf-8"
        : type;

    public static void MapWebPage(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/", SendPage);
        routes.MapGet($"{Assets}/{{file}}", context => Send(context, $"{context.Request.RouteValues["file"]}"));
    }

    public static Task SendPage(HttpContext context) => Send(context, "index.html");

    private static async Task Send(HttpContext context, string name)
    {
        await using Stream? file = typeof(WebPage).Assembly.GetManifestResourceStream($"web/{name}");
        if (file is null)
        {
            context.Response.StatusCode = StatusCodes.Status404NotFound;
            return;
        }

        context.Response.ContentType = TypeOf(name);
        context.Response.Headers.CacheControl = "no-cache";
        context.Response.Headers.ContentSecurityPolicy =
            "default-src 'self'; style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        await file.CopyToAsync(context.Response.Body, context.RequestAborted);
    }
}
