namespace ZikaCluster.Tests.Grains;

/// <summary>A clock and a scheduler in one, which runs everything on the calling thread and jumps from event to event.</summary>
internal sealed class VirtualTime : TimeProvider
{
    private readonly PriorityQueue<Action, (long Ticks, long Order)> _events = new();
    private long _now;
    private long _order;

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch.AddTicks(_now);

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new OneShot();
        After(dueTime, () =>
        {
            if (!timer.IsDisposed)
            {
                callback(state);
            }
        });
        return timer;
    }

    /// <summary>False if the work has not ended after a bounded number of events.</summary>
    public bool Run(Func<Task> work)
    {
        SynchronizationContext? outer = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(new Context(this));
        try
        {
            Task task = work();
            for (
                int count = 0;
                count < 100_000 && !task.IsCompleted && _events.TryDequeue(out Action? next, out var due);
                count++
            )
            {
                _now = due.Ticks;
                next();
            }

            return task.Exception is { } error ? throw error : task.IsCompletedSuccessfully;
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(outer);
        }
    }

    /// <summary>Its continuations run inside the event, never on the thread pool.</summary>
    public Task Delay(double seconds)
    {
        var done = new TaskCompletionSource();
        After(TimeSpan.FromSeconds(seconds), done.SetResult);
        return done.Task;
    }

    private void After(TimeSpan delay, Action action) => _events.Enqueue(action, (_now + delay.Ticks, _order++));

    private sealed class Context(VirtualTime time) : SynchronizationContext
    {
        public override void Post(SendOrPostCallback d, object? state) => time.After(TimeSpan.Zero, () => d(state));
    }

    private sealed class OneShot : ITimer
    {
        public bool IsDisposed { get; private set; }

        public bool Change(TimeSpan dueTime, TimeSpan period) => throw new NotSupportedException();

        public void Dispose() => IsDisposed = true;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
