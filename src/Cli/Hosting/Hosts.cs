using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using ZikaCluster.Gateway;
using ZikaCluster.Silo;
using ZikaCluster.Storage;

namespace ZikaCluster.Cli.Hosting;

/// <summary>The processes that the one program can be.</summary>
internal static class Hosts
{
    /// <summary>A silo and a gateway for one command, on a free port. It runs only the jobs that it is asked about.</summary>
    public static Task<WebApplication> StartEmbedded(Settings settings) =>
        Start(settings, new IPEndPoint(IPAddress.Loopback, 0), http: null);

    /// <summary>A silo and a gateway that stay up.</summary>
    public static Task<WebApplication> StartServer(Settings settings, IPEndPoint grpc, IPEndPoint http) =>
        Start(settings, grpc, http);

    private static async Task<WebApplication> Start(Settings settings, IPEndPoint grpc, IPEndPoint? http)
    {
        (string folder, int threads, bool isServer) = (settings.Data, settings.Threads, http is not null);
        Task<SqliteDatabase> database = Task.Run(() => SqliteDatabase.Open(folder));
        WebApplicationBuilder builder = NewBuilder(grpc, http);
        builder.UseOrleans(silo =>
        {
            silo.AddZika(() => database.GetAwaiter().GetResult(), threads).UseAlone();
            _ = isServer ? silo.AsServer() : silo;
        });
        builder.Services.AddGateway();
        if (isServer)
        {
            builder.Services.AddDiscovery();
            AddLogging(builder.Logging);
        }

        WebApplication app = builder.Build();
        app.MapGateway();
        if (isServer)
        {
            app.MapDiscovery();
        }

        // Asking for the store here reports a bad one before anything starts, and has it closed with the host.
        app.Services.GetRequiredService<Database>();
        await app.StartAsync();
        return app;
    }

    // The empty builder reads no configuration files, which a user's folder may happen to hold.
    private static WebApplicationBuilder NewBuilder(IPEndPoint grpc, IPEndPoint? http)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CommandLifetime>();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                // Without TLS a port cannot offer both HTTP/2 and HTTP/1.
                kestrel.Listen(grpc, listener => listener.Protocols = HttpProtocols.Http2);
                if (http is not null)
                {
                    kestrel.Listen(http, listener => listener.Protocols = HttpProtocols.Http1);
                }
            });
        return builder;
    }

    private static void AddLogging(ILoggingBuilder logging) =>
        logging
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddSimpleConsole(format => format.SingleLine = true)
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            .AddFilter("Orleans", LogLevel.Error);

    /// <summary>Leaves Ctrl-C to the command, which has a job to stop before the host goes.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
