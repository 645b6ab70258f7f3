using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Orleans.Clustering.Redis;
using StackExchange.Redis;

namespace ZikaCluster.Silo;

/// <summary>
/// Ends a silo whose row Redis has lost, so that its supervisor starts it afresh. Orleans cannot rejoin, and would log
/// errors for ever. All that the silo was doing is in the store, or is done again.
/// </summary>
internal sealed partial class MembershipGuard(
    IOptions<RedisClusteringOptions> options,
    ILocalSiloDetails local,
    ILogger<MembershipGuard> logger
) : BackgroundService
{
    private static readonly TimeSpan Gap = TimeSpan.FromSeconds(3);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using ConnectionMultiplexer redis = await ConnectionMultiplexer.ConnectAsync(options.Value.ConfigurationOptions!);
        RedisKey table = options.Value.CreateRedisKey(
            new Orleans.Configuration.ClusterOptions { ClusterId = local.ClusterId, ServiceId = local.ClusterId }
        );
        using var timer = new PeriodicTimer(Gap);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                if (!await redis.GetDatabase().HashExistsAsync(table, local.SiloAddress.ToString()))
                {
                    LogLost();

                    // An orderly stop would wait to write to the row that is gone.
                    await Task.Delay(TimeSpan.FromMilliseconds(200), stoppingToken);
                    Environment.Exit(1);
                }
            }
            catch (Exception error) when (error is RedisException or TimeoutException)
            {
                LogUnreachable();
            }
        }
    }

    [LoggerMessage(LogLevel.Critical, "Redis no longer lists this silo, so it is stopping; start it again")]
    private partial void LogLost();

    [LoggerMessage(LogLevel.Warning, "Redis does not answer; work goes on, but no silo can join or leave")]
    private partial void LogUnreachable();
}
