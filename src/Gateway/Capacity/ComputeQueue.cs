using ZikaCluster.Models;

namespace ZikaCluster.Gateway.Capacity;

/// <summary>
/// Runs one kind of the gateway's own computing, each call on a thread that stops when its caller leaves. No one can tell
/// beforehand how long a call will take, so each starts among the short ones, and makes way for them if it proves long.
/// </summary>
internal sealed class ComputeQueue(string forWhat, int mostWaiting) : IDisposable
{
    private const int ShortPlaces = 4;
    private const int LongPlaces = 2;

    private static readonly TimeSpan LongestShort = TimeSpan.FromSeconds(5);

    private readonly Places _short = new(forWhat, ShortPlaces, mostWaiting);
    private readonly Places _long = new(forWhat, LongPlaces, mostWaiting);

    /// <summary>The work may be stopped and started again, so it must change nothing.</summary>
    public async Task<T> Run<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
    {
        using (IDisposable shortPlace = await _short.Take(cancellation))
        {
            using var attempt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            Task<T> running = Start(work, attempt.Token);
            await Ended(running.WaitAsync(LongestShort, CancellationToken.None));
            if (running.IsCompleted)
            {
                return await running;
            }

            using IDisposable? longPlace = _long.TryTake();
            if (longPlace is not null)
            {
                shortPlace.Dispose();
                return await running;
            }

            // Paused, it would keep its memory while it waits.
            await attempt.CancelAsync();
            await Ended(running);
        }

        using IDisposable place = await _long.Take(cancellation);
        return await Start(work, cancellation);
    }

    public void Dispose()
    {
        _short.Dispose();
        _long.Dispose();
    }

    private static async Task Ended(Task task) => await task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private static Task<T> Start<T>(Func<CancellationToken, T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(
            () => Compute(work, cancellation),
            cancellation,
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default
        );

    private static T Compute<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return Interruption.Run(() => work(cancellation), cancellation);
            }
            catch (OperationCanceledException stop) when (IsAnothers(stop))
            {
                // It waited at a cache for what another call was making, and that call's caller left.
            }
        }

        bool IsAnothers(OperationCanceledException stop) =>
            stop.CancellationToken.IsCancellationRequested && !cancellation.IsCancellationRequested;
    }
}
