using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Orleans.Clustering.Redis;
using StackExchange.Redis;
using ZikaCluster.Storage;

namespace ZikaCluster.Silo;

/// <summary>Live silos of this cluster use another database than this one.</summary>
internal sealed class OtherDatabaseException(string cluster) : Exception(
    $"the silos of the cluster '{cluster}' use another database; give this silo theirs, or name another cluster with ZIKA_CLUSTER"
);

/// <summary>
/// Keeps a cluster to one database, since any silo may store any job. Redis holds the database's identity, with a random
/// suffix that live silos keep changing. A claim that has stopped changing may be taken over.
/// </summary>
internal sealed partial class DatabaseGuard(
    IOptions<RedisClusteringOptions> options,
    ILocalSiloDetails local,
    Database database,
    ILogger<DatabaseGuard> logger
) : IHostedLifecycleService, IDisposable
{
    private const int GapsOfSilence = 10;
    private static readonly TimeSpan Gap = TimeSpan.FromSeconds(1);

    private readonly RedisKey _key = $"{local.ClusterId}/database";
    private readonly CancellationTokenSource _stop = new();
    private ConnectionMultiplexer? _redis;
    private string _identity = "";

    private IDatabase Redis => _redis!.GetDatabase();

    /// <summary>This comes before Orleans starts, so a refused silo never enters the membership.</summary>
    public async Task StartingAsync(CancellationToken cancellationToken)
    {
        _redis = await ConnectionMultiplexer.ConnectAsync(options.Value.ConfigurationOptions!);
        _identity = await Identify();
        RedisValue held;
        do
        {
            held = await Redis.StringGetAsync(_key);
            if (!IsOpenTo(held, _identity))
            {
                await RequireSilence(held, cancellationToken);
            }
        } while (!await Replace(held, _identity));

        KeepClaim(_stop.Token).Ignore();
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => _stop.CancelAsync();

    public void Dispose()
    {
        _stop.Cancel();
        _redis?.Dispose();
    }

    private static bool IsOpenTo(RedisValue held, string identity) => held.IsNull || held.StartsWith($"{identity} ");

    private Task<string> Identify() => ((PostgresDatabase)database).Identify();

    private async Task RequireSilence(RedisValue held, CancellationToken cancellation)
    {
        for (int gap = 0; gap < GapsOfSilence; gap++)
        {
            await Task.Delay(Gap, cancellation);
            RedisValue now = await Redis.StringGetAsync(_key);
            if (IsOpenTo(now, _identity))
            {
                return;
            }

            if (now != held)
            {
                throw new OtherDatabaseException(local.ClusterId);
            }
        }
    }

    // False if another silo wrote first.
    private Task<bool> Replace(RedisValue held, string identity)
    {
        ITransaction change = Redis.CreateTransaction();
        change.AddCondition(Condition.StringEqual(_key, held));
        change.StringSetAsync(_key, $"{identity} {Guid.NewGuid():N}", flags: CommandFlags.FireAndForget).Ignore();
        return change.ExecuteAsync();
    }

    // The identity is asked for again, since a major upgrade changes it under running silos. The claim never waits for that.
    private async Task KeepClaim(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(Gap);
        Task<string> asked = Identify();
        int disputes = 0;
        while (await timer.WaitForNextTickAsync(cancellation))
        {
            string? fresh = asked.IsCompletedSuccessfully ? await asked : null;
            asked.Ignore();
            asked = asked.IsCompleted ? Identify() : asked;
            try
            {
                if (await Renew(fresh ?? _identity))
                {
                    disputes = 0;
                }
                else if (fresh is not null)
                {
                    disputes++;
                }
            }
            catch (Exception error) when (error is RedisException or TimeoutException)
            {
                // MembershipGuard reports it.
            }

            // One dispute may rest on an answer from just before an upgrade.
            if (disputes > 1)
            {
                LogDisplaced();
                await Task.Delay(TimeSpan.FromMilliseconds(200), cancellation);
                Environment.Exit(1);
            }
        }
    }

    private async Task<bool> Renew(string identity)
    {
        RedisValue held = await Redis.StringGetAsync(_key);
        if (!IsOpenTo(held, _identity) && !IsOpenTo(held, identity))
        {
            return false;
        }

        _identity = await Replace(held, identity) ? identity : _identity;
        return true;
    }

    [LoggerMessage(LogLevel.Critical, "The cluster now uses another database, so this silo is stopping")]
    private partial void LogDisplaced();
}
