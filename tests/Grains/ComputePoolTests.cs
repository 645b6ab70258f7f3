using ZikaCluster.Engine.Computations;
using ZikaCluster.Grains.Workers;

namespace ZikaCluster.Tests.Grains;

public class ComputePoolTests
{
    [Fact]
    public async Task Another_job_has_its_turn_while_one_item_holds_the_only_thread()
    {
        using var pool = new ComputePool(threads: 1);
        using var stop = new CancellationTokenSource(Child.Patience);
        var begun = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);

        Task<bool> large = pool.Run("large", Spin, CancellationToken.None);
        await begun.Task;

        Assert.Equal(7, await pool.Run("small", () => 7, CancellationToken.None));
        Assert.False(large.IsCompleted);
        await stop.CancelAsync();
        Assert.True(await large);

        bool Spin()
        {
            for (begun.SetResult(); !stop.IsCancellationRequested; Thread.Yield())
            {
                Turn.GiveWay();
            }

            return true;
        }
    }

    [Fact]
    public async Task Every_item_is_done_and_no_more_run_at_once_than_there_are_threads()
    {
        using var pool = new ComputePool(threads: 2);
        int running = 0;
        int most = 0;

        int[] done =
            await Task.WhenAll(Enumerable.Range(0, 120).Select(item => pool.Run($"job {item % 30}", () => Work(item), default)));

        Assert.Equal(Enumerable.Range(0, 120), done);
        Assert.InRange(most, 1, 2);

        int Work(int item)
        {
            for (int step = 0; step < (item < 30 ? 30 : 1); step++)
            {
                most = Math.Max(most, Interlocked.Increment(ref running));
                Thread.Sleep(1);
                Interlocked.Decrement(ref running);
                Turn.GiveWay();
            }

            return item;
        }
    }

    [Fact]
    public void A_stream_of_new_jobs_does_not_starve_an_old_one()
    {
        var queue = new FairQueue();
        Share old = queue.Add("old");
        int turnsOfOld = 0;

        // There is always a newcomer, and each wants a second. Whoever has had least goes next.
        for (int job = 0; job < 50; job++)
        {
            Share newcomer = queue.Add($"job {job}");
            for (int turns = 0; turns < 10;)
            {
                Share next = old.Time < newcomer.Time ? old : newcomer;
                next.Time += TimeSpan.FromSeconds(0.1);
                _ = next == old ? turnsOfOld++ : turns++;
            }

            newcomer.Items--;
        }

        Assert.InRange(turnsOfOld, 300, 500);
    }
}
