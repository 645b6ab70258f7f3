using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Archive;

namespace ZikaCluster.Cli.Hosting;

/// <summary>The metrics that Prometheus scrapes, and the port that serves only those and the health checks.</summary>
internal static class Monitoring
{
    private const string PrometheusText = "text/plain; version=0.0.4; charset=utf-8";
    private static readonly PathString[] Paths = ["/healthz", "/readyz", "/metrics"];
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>Marks the connections themselves, since a request's headers could name any port.</summary>
    public static void AsMonitorPort(ListenOptions listener)
    {
        listener.Protocols = HttpProtocols.Http1;
        listener.Use(next => connection =>
        {
            connection.Features.Set(new MonitorPort());
            return next(connection);
        });
    }

    public static bool IsOnMonitorPort(HttpContext context) => context.Features.Get<MonitorPort>() is not null;

    public static Task KeepMonitorPortToItsPaths(HttpContext context, RequestDelegate next)
    {
        bool isStray = IsOnMonitorPort(context) && !Paths.Contains(context.Request.Path);
        return isStray ? Results.NotFound().ExecuteAsync(context) : next(context);
    }

    public static void MapMetrics(this IEndpointRouteBuilder routes) => routes.MapGet("/metrics", SendMetrics);

    private static async Task SendMetrics(HttpContext context)
    {
        IGrainFactory grains = context.RequestServices.GetRequiredService<IGrainFactory>();
        Backlog backlog;
        try
        {
            backlog = await grains.GetGrain<IStoreGrain>(0).CountBacklog().WaitAsync(Patience, context.RequestAborted);
        }
        catch (Exception error) when (error is ServiceException || error.IsTransient())
        {
            // An autoscaler holds still when it has no value, where a zero would make it scale in.
            context.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
            return;
        }

        context.Response.ContentType = PrometheusText;
        await context.Response.WriteAsync(
            Gauge("zika_unfinished_jobs", "Jobs that are queued or running in the whole cluster.", backlog.Jobs)
                + Gauge("zika_waiting_members", "Members that those jobs have yet to run.", backlog.Members)
        );
    }

    private static string Gauge(string name, string help, long value) =>
        $"# HELP {name} {help}\n# TYPE {name} gauge\n{name} {value}\n";

    private sealed class MonitorPort;
}
