using ZikaCluster.Grains.Workers;

namespace ZikaCluster.Tests.Grains;

public class ComputePoolTests
{
    [Fact]
    public async Task Small_work_is_done_while_large_work_holds_the_only_thread()
    {
        using var pool = new ComputePool(threads: 1);
        using var stop = new CancellationTokenSource(Child.Patience);
        var begun = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task<bool> large = pool.Run(Spin, isSmall: false, CancellationToken.None);
        await begun.Task;

        Assert.Equal(7, await pool.Run(() => 7, isSmall: true, CancellationToken.None));
        Assert.False(large.IsCompleted);
        await stop.CancelAsync();

        bool Spin()
        {
            for (begun.SetResult(); !stop.IsCancellationRequested; Thread.Yield())
            {
                pool.GiveWay();
            }

            return true;
        }
    }
}
