using System.Net;
using Grpc.Net.Client;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Orleans.TestingHost;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Silo;
using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Grains;

/// <summary>Two silos of one thread on one store, behind a gateway that is a client of theirs.</summary>
public sealed class TwoSilos : IAsyncLifetime
{
    private InProcessTestCluster _cluster;
    private WebApplication _gateway;
    private GrpcChannel _channel;

    internal TempFolder Folder { get; } = new();

    internal string Url => _gateway.Urls.Single();

    internal JobService.JobServiceClient Jobs => new(_channel);

    internal TrackService.TrackServiceClient Tracks => new(_channel);

    /// <summary>The members that the silos have integrated so far.</summary>
    internal long Integrated => _cluster.Silos.Sum(silo => silo.ServiceProvider.GetRequiredService<WorkMeter>().Members);

    public async ValueTask InitializeAsync()
    {
        var cluster = new InProcessTestClusterBuilder(2);
        cluster.Options.ConfigureFileLogging = false;
        cluster.ConfigureSilo((_, silo) => silo.AddZika(() => SqliteDatabase.Open(Folder["cluster"]), threads: 1));
        _cluster = cluster.Build();
        await _cluster.DeployAsync();

        WebApplicationBuilder gateway = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        gateway
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, port => port.Protocols = HttpProtocols.Http2));
        gateway.Services.AddRoutingCore().AddSingleton<IGrainFactory>(_cluster.Client).AddGateway();
        _gateway = gateway.Build();
        _gateway.MapGateway();
        await _gateway.StartAsync();
        _channel = GrpcChannel.ForAddress(Url);
    }

    public async ValueTask DisposeAsync()
    {
        _channel.Dispose();
        await _gateway.DisposeAsync();
        await _cluster.DisposeAsync();
        Folder.Dispose();
    }
}
