using Grpc.Net.Client;
using Microsoft.AspNetCore.Builder;
using ZikaCluster.Api.V1;
using ZikaCluster.Silo;

namespace ZikaCluster.Cli.Hosting;

/// <summary>A command's way to a gateway: the one that the settings name, or else one that it hosts itself.</summary>
internal sealed class Connection : IAsyncDisposable
{
    private readonly WebApplication? _host;
    private readonly GrpcChannel _channel;

    private Connection(Uri address, WebApplication? host)
    {
        _host = host;
        var handler = new SocketsHttpHandler { UseProxy = !address.IsLoopback, ConnectTimeout = TimeSpan.FromSeconds(10) };
        _channel = GrpcChannel.ForAddress(
            address,
            new GrpcChannelOptions
            {
                HttpHandler = handler,
                DisposeHttpClient = true,
                MaxReceiveMessageSize = null,
            }
        );
        Jobs = new JobService.JobServiceClient(_channel);
    }

    public JobService.JobServiceClient Jobs { get; }

    public AnalysisService.AnalysisServiceClient Analyses => new(_channel);

    public bool IsEmbedded => _host is not null;

    public static async Task<Connection> Open(Settings settings, Models.Resolution.Arm? expected = null)
    {
        if (settings.Server is { } server)
        {
            return new Connection(server, host: null);
        }

        if (expected is not null)
        {
            SiloSetup.WarmUpFor(expected);
        }

        WebApplication host = await Hosts.StartEmbedded(settings);
        return new Connection(new Uri(host.Urls.Single()), host);
    }

    public async ValueTask DisposeAsync()
    {
        _channel.Dispose();
        if (_host is not null)
        {
            await _host.StopAsync();
            await _host.DisposeAsync();
        }
    }
}
