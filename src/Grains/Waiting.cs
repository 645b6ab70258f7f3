namespace ZikaCluster.Grains;

internal static class Waiting
{
    /// <summary>How long a call waits for news. Short calls can be repeated, and do not hang on a lost silo.</summary>
    public static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    /// <summary>Waits for a task to end in any way, but no longer than the given time. Returns whether it has.</summary>
    public static async Task<bool> AtMost(this Task task, TimeSpan time, TimeProvider clock)
    {
        await task.WaitAsync(time, clock)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return task.IsCompleted;
    }

    /// <summary>Waits for a task to end in any way.</summary>
    public static Task Ended(this Task task) => Task.WhenAny(task);
}
