using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Storage;

namespace ZikaCluster.Silo;

/// <summary>
/// Wakes the grains of unfinished jobs, again and again, since the silo that drives one can die at any time. It also
/// deletes expired jobs.
/// </summary>
internal sealed partial class JobRecovery(
    IJobStore store,
    IGrainFactory grains,
    JobPolicy policy,
    TimeProvider clock,
    ILogger<JobRecovery> logger
) : BackgroundService
{
    private static readonly TimeSpan Gap = TimeSpan.FromSeconds(3);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Gap);
        do
        {
            try
            {
                await ResumeUnfinished(stoppingToken);
                await DeleteExpired();
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogSkipped(error.Message);
            }
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private async Task ResumeUnfinished(CancellationToken stoppingToken)
    {
        IReadOnlyList<string> unfinished = await store.ListUnfinished();
        Telemetry.Backlog.Record(unfinished.Count);
        IEnumerable<Task> resumptions = unfinished.Select(id => grains.GetGrain<IJobGrain>(id).Resume());
        await Task.WhenAll(resumptions).WaitAsync(stoppingToken);
    }

    private async Task DeleteExpired()
    {
        if (policy.Retention is not { } kept)
        {
            return;
        }

        foreach (string id in await store.ListEndedBefore(clock.GetUtcNow() - kept))
        {
            await store.Delete(id);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Could not resume every unfinished job, and will try again: {Reason}")]
    private partial void LogSkipped(string reason);
}
