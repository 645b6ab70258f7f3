using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;
using Grpc.Net.Client.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.InProcess;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Reports;

namespace ZikaCluster.Cli.Hosting;

/// <summary>A command's way to a gateway: the one that the settings name, or else one that it hosts itself.</summary>
internal sealed class Connection(CallInvoker calls, IDisposable owned) : IAsyncDisposable
{
    // With the waits that a gateway asks for, these outlast the loss of a silo. A wrong address gets through them quickly.
    private const int Attempts = 12;

    public JobService.JobServiceClient Jobs { get; } = new(calls);

    public TrackService.TrackServiceClient Tracks => new(calls);

    public AnalysisService.AnalysisServiceClient Analyses => new(calls);

    public bool IsEmbedded => owned is IHost;

    /// <summary>The language of the reports.</summary>
    public Language Language { get; private set; } = Language.English;

    public static async Task<Connection> Open(Settings settings, CheckedSource? expected = null)
    {
        // Read first, so that an unknown language is refused before a silo starts.
        Language language = settings.Language;
        Connection connection = await Start(settings, expected);
        connection.Language = language;
        return connection;
    }

    private static async Task<Connection> Start(Settings settings, CheckedSource? expected)
    {
        if (settings.Server is { } server)
        {
            return To(server, Settings.Token);
        }

        IHost host = Hosts.Embedded(settings, expected);
        await host.StartAsync();
        host.Services.GetRequiredService<HeadStart>().End();
        return new Connection(new DirectCalls(host.Services), host);
    }

    public async ValueTask DisposeAsync()
    {
        if (owned is IHost host)
        {
            await host.StopAsync();
        }

        owned.Dispose();
    }

    private static Connection To(Uri address, string? token)
    {
        var channel = GrpcChannel.ForAddress(
            address,
            new GrpcChannelOptions
            {
                HttpHandler = new SocketsHttpHandler
                {
                    UseProxy = !address.IsLoopback,
                    ConnectTimeout = TimeSpan.FromSeconds(10),
                },
                DisposeHttpClient = true,
                MaxReceiveMessageSize = null,
                MaxReconnectBackoff = TimeSpan.FromSeconds(2),
                MaxRetryAttempts = Attempts,
                ServiceConfig = Retrying(),
            }
        );
        return new Connection(
            token is null
                ? channel.CreateCallInvoker()
                : channel.Intercept(headers => [.. headers, new("authorization", $"Bearer {token}")]),
            channel
        );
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
                        MaxAttempts = Attempts,
                        InitialBackoff = TimeSpan.FromMilliseconds(250),
                        MaxBackoff = TimeSpan.FromMilliseconds(400),
                        BackoffMultiplier = 2,
                        RetryableStatusCodes = { StatusCode.Unavailable },
                    },
                },
            },
        };
}
