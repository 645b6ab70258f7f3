using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using ZikaCluster.Gateway;
using ZikaCluster.Gateway.Capacity;
using ZikaCluster.Gateway.Scenarios;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Silo;
using ZikaCluster.Storage;

namespace ZikaCluster.Cli.Hosting;

/// <summary>The processes that the one program can be.</summary>
internal static class Hosts
{
    /// <summary>A silo and a gateway for one command. It runs only the jobs that it is asked about.</summary>
    public static IHost Embedded(Settings settings, CheckedSource? expected)
    {
        var cache = new ScenarioCache();
        var pool = new ComputePool(settings.Threads);
        var headStart = new HeadStart(pool);

        // Writing out a country's cells takes seconds, so it is done only once. Warnings are found again,
        // since the silo names their files by other paths.
        if (expected is { HasProblems: false, Scenario.Cells.IsWrittenOut: true })
        {
            cache.Keep(Grains.StoredJson.Write(ScenarioRequests.ToSource(expected.Source)), expected.Scenario);
        }

        if (expected is not null)
        {
            headStart.Begin(() => ScenarioRequests.Require(ScenarioRequests.ToSource(expected.Source), cache)).Ignore();
        }

        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
            new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>().AddEndpoints();
        builder.Services.AddSingleton(cache).AddSingleton(_ => pool).AddSingleton(headStart);
        AddSilo(builder, settings, isServer: false, silo => silo.UseAlone());
        return WithStore(builder.Build());
    }

    /// <summary>A silo and a gateway that stay up.</summary>
    public static WebApplication Server(Settings settings, Listening listening)
    {
        WebApplicationBuilder builder = NewBuilder(listening);
        AddSilo(builder, settings, isServer: true, silo => silo.UseAlone().AsServer());
        builder.Services.AddGateway(Settings.ReadTimeout);
        return Build(builder, listening);
    }

    public static WebApplication ClusterSilo(Settings settings, Listening listening, SiloEndpoints endpoints)
    {
        _ = settings.Database
            ?? throw new CommandException("a cluster's silos share PostgreSQL; name it with --database or ZIKA_DATABASE");
        WebApplicationBuilder builder = NewBuilder(listening);
        AddSilo(
            builder, settings, isServer: true, silo => silo.JoinCluster(Settings.Cluster, settings.Redis, endpoints).AsServer()
        );
        return Build(builder, listening);
    }

    public static WebApplication ClusterGateway(Settings settings, Listening listening)
    {
        WebApplicationBuilder builder = NewBuilder(listening);
        builder.UseOrleansClient(client => client.JoinCluster(Settings.Cluster, settings.Redis));
        builder.Services.AddGateway(Settings.ReadTimeout);
        return Build(builder, listening);
    }

    // The store opens on another thread while Orleans is put together.
    private static void AddSilo(IHostApplicationBuilder builder, Settings settings, bool isServer, Action<ISiloBuilder> configure)
    {
        (string? address, string folder, int threads) = (settings.Database, settings.Data, settings.Threads);
        Task<Database> database = Task.Run<Database>(() =>
            address is null ? SqliteDatabase.Open(folder, isServer) : PostgresDatabase.Open(address)
        );
        builder.UseOrleans(silo => configure(silo.AddZika(Opened, threads, Settings.Policy)));

        Database Opened() => database.GetAwaiter().GetResult();
    }

    // The empty builder reads no configuration files, which a user's folder may happen to hold.
    private static WebApplicationBuilder NewBuilder(Listening listening)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CommandLifetime>();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Limits.MaxRequestBodySize = GatewaySetup.LargestRequest;

                // Without TLS a port cannot offer both HTTP/2 and HTTP/1.
                Listen(listening.Grpc, HttpProtocols.Http2);
                Listen(listening.Http, HttpProtocols.Http1);
                if (listening.Monitor is { } monitor)
                {
                    kestrel.Listen(monitor, Monitoring.AsMonitorPort);
                }

                void Listen(System.Net.IPEndPoint? address, HttpProtocols protocols)
                {
                    if (address is not null)
                    {
                        kestrel.Listen(address, listener =>
                        {
                            listener.Protocols = protocols;
                            UseTls(listener, listening.Certificate);
                        });
                    }
                }
            });
        AddLogging(builder.Logging);
        builder.AddTelemetry();
        return builder;
    }

    private static void UseTls(ListenOptions listener, ServerCertificate? certificate)
    {
        if (certificate is var (leaf, chain))
        {
            listener.UseHttps(new HttpsConnectionAdapterOptions { ServerCertificate = leaf, ServerCertificateChain = chain });
        }
    }

    private static WebApplication Build(WebApplicationBuilder builder, Listening listening)
    {
        WebApplication app = builder.Build();
        app.Use(Monitoring.KeepMonitorPortToItsPaths);
        app.UseWhen(
            context => !Monitoring.IsOnMonitorPort(context),
            guarded => guarded.UseAccess(listening.Token, listening.IsLoopback)
        );
        if (listening.Grpc is not null)
        {
            app.UseIntake();
            app.MapGateway();
        }

        app.MapHealth();
        app.MapMetrics();
        return WithStore(app);
    }

    // Asking for the store here reports a bad one before anything starts, and has it closed with the host.
    private static T WithStore<T>(T host)
        where T : IHost
    {
        host.Services.GetService<Database>();
        return host;
    }

    private static void AddLogging(ILoggingBuilder logging)
    {
        logging
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddJsonConsole(format => (format.TimestampFormat, format.UseUtcTimestamp) = ("O", true))
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter("ZikaCluster", LogLevel.Information)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            .AddFilter("Orleans", LogLevel.Error);
        ConsoleLog.ReplaceConsoleIn(logging);
    }

    /// <summary>Leaves Ctrl-C to the command, which has a job to stop before the host goes.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
