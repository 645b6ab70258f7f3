using System.Net;
using System.Security.Cryptography;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;
using Grpc.Net.Client.Configuration;
using Microsoft.AspNetCore.Builder;
using ZikaCluster.Api.V1;
using ZikaCluster.Silo;

namespace ZikaCluster.Cli.Hosting;

/// <summary>A command's way to a gateway: the one that the settings name, or else one that it hosts itself.</summary>
internal sealed class Connection : IAsyncDisposable
{
    private readonly WebApplication? _host;
    private readonly GrpcChannel _channel;
    private readonly CallInvoker _calls;

    private Connection(Uri address, string? token, WebApplication? host)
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
                MaxReconnectBackoff = TimeSpan.FromSeconds(2),
                ServiceConfig = host is null ? Retrying() : null,
            }
        );
        _calls = token is null
            ? _channel.CreateCallInvoker()
            : _channel.Intercept(headers => [.. headers, new("authorization", $"Bearer {token}")]);
        Jobs = new JobService.JobServiceClient(_calls);
    }

    public JobService.JobServiceClient Jobs { get; }

    public TrackService.TrackServiceClient Tracks => new(_calls);

    public AnalysisService.AnalysisServiceClient Analyses => new(_calls);

    public bool IsEmbedded => _host is not null;

    public static async Task<Connection> Open(Settings settings, Models.Resolution.Arm? expected = null)
    {
        if (settings.Server is { } server)
        {
            return new Connection(server, Settings.Token, host: null);
        }

        if (expected is not null)
        {
            SiloSetup.WarmUpFor(expected);
        }

        // Other users of this machine can reach the port too, so it gets a token that only this process knows.
        string token = RandomNumberGenerator.GetHexString(32);
        WebApplication host = Hosts.Embedded(settings, new Listening(new IPEndPoint(IPAddress.Loopback, 0), Http: null, token));
        await host.StartAsync();
        return new Connection(new Uri(host.Urls.Single()), token, host);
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

    // Every call can be repeated, and a cluster that has just lost a silo turns a few away.
    private static ServiceConfig Retrying() =>
        new()
        {
            MethodConfigs =
            {
                new MethodConfig
                {
                    Names = { MethodName.Default },
                    RetryPolicy = new RetryPolicy
                    {
                        MaxAttempts = 5,
                        InitialBackoff = TimeSpan.FromMilliseconds(250),
                        MaxBackoff = TimeSpan.FromSeconds(2),
                        BackoffMultiplier = 2,
                        RetryableStatusCodes = { StatusCode.Unavailable },
                    },
                },
            },
        };
}
