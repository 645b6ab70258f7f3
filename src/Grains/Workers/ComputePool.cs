using System.Diagnostics;
using ZikaCluster.Engine.Computations;

namespace ZikaCluster.Grains.Workers;

/// <summary>
/// A silo's compute threads, shared fairly between jobs. They are its own, because long work on the shared thread pool delays
/// grain calls until membership probes fail. Each item that has begun keeps a thread, but only so many run at once: the
/// rest are paused where they called <see cref="Turn.GiveWay"/>.
/// </summary>
internal sealed class ComputePool(int threads) : IDisposable
{
    private const int StackBytes = 16 << 20;
    private const int MostPaused = 16;

    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(20);

    // A thread that ends gives back the working memory that it kept for its next item.
    private static readonly TimeSpan MostIdle = TimeSpan.FromSeconds(2);

    private readonly Lock _gate = new();
    private readonly FairQueue _queue = new();
    private readonly List<Item> _waiting = [];
    private readonly List<Item> _running = [];
    private readonly List<Runner> _idle = [];
    private int _paused;
    private volatile bool _isContended;

    public int Threads => threads;

    public Task<T> Run<T>(string job, Func<T> work, CancellationToken cancellation)
    {
        var task = new Task<T>(work, cancellation, TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_gate)
        {
            _running.ForEach(Charge);
            _waiting.Add(new Item(_queue.Add(job), task));
            Schedule();
        }

        return task;
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _waiting.RemoveAll(item => item.Runner is null);
        }
    }

    private static void Charge(Item item)
    {
        long now = Stopwatch.GetTimestamp();
        item.Share.Time += Stopwatch.GetElapsedTime(item.ChargedAt, now);
        item.ChargedAt = now;
    }

    /// <summary>Of the job that has had least. An item that is paused comes before one that has not begun.</summary>
    private Item? Next()
    {
        Item? best = null;
        foreach (Item item in _waiting)
        {
            bool isPaused = item.Runner is not null;
            // Once many are paused, only a job with nothing begun may begin more.
            int mostBegun = _paused < MostPaused ? threads : 1;
            bool mayRun = isPaused || item.Share.Begun < mostBegun;
            bool isFirst = best is null
                || item.Share.Time < best.Share.Time
                || (item.Share == best.Share && isPaused);
            best = mayRun && isFirst ? item : best;
        }

        return best;
    }

    private void Schedule()
    {
        while (_running.Count < threads && Next() is { } item)
        {
            _waiting.Remove(item);
            _running.Add(item);
            item.ChargedAt = Stopwatch.GetTimestamp();
            if (item.Runner is null)
            {
                item.Share.Begun++;
                item.Runner = TakeRunner();
                item.Runner.Item = item;
            }
            else
            {
                _paused--;
            }

            item.Runner.Go.Release();
        }

        _isContended = _waiting.Exists(item => _running.Exists(other => other.Share != item.Share));
    }

    // The last to have finished is the likeliest to hold the right working memory.
    private Runner TakeRunner()
    {
        if (_idle is [.., var last])
        {
            _idle.RemoveAt(_idle.Count - 1);
            return last;
        }

        var runner = new Runner();
        new Thread(() => Work(runner), StackBytes) { IsBackground = true, Name = "zika compute" }.UnsafeStart();
        return runner;
    }

    private void Work(Runner runner)
    {
        Turn.ShareThisThread(() => GiveWay(runner));
        while (WaitForItem(runner))
        {
            Start(runner.Item!.Task);
            lock (_gate)
            {
                Item item = runner.Item;
                Charge(item);
                item.Share.Items--;
                item.Share.Begun--;
                runner.Item = null;
                _running.Remove(item);
                _idle.Add(runner);
                Schedule();
            }
        }

        runner.Go.Dispose();
    }

    private bool WaitForItem(Runner runner)
    {
        while (!runner.Go.Wait(MostIdle))
        {
            lock (_gate)
            {
                if (_idle.Remove(runner))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static void Start(Task task)
    {
        try
        {
            task.RunSynchronously(TaskScheduler.Default);
        }
        catch (InvalidOperationException) when (task.IsCanceled)
        {
            // It was cancelled while it waited, which has already told its caller.
        }
    }

    private void GiveWay(Runner runner)
    {
        if (!_isContended || Stopwatch.GetElapsedTime(runner.Item!.ChargedAt) < Slice / 20)
        {
            return;
        }

        lock (_gate)
        {
            Item item = runner.Item;
            Charge(item);
            if (Next() is not { } next || next.Share.Time + Slice > item.Share.Time)
            {
                return;
            }

            _running.Remove(item);
            _waiting.Add(item);
            _paused++;
            Schedule();
        }

        runner.Go.Wait();
    }

    private sealed class Item(Share share, Task task)
    {
        public Share Share => share;

        public Task Task => task;

        /// <summary>Null until it has begun.</summary>
        public Runner? Runner { get; set; }

        public long ChargedAt { get; set; }
    }

    private sealed class Runner
    {
        public SemaphoreSlim Go { get; } = new(0);

        public Item? Item { get; set; }
    }
}
