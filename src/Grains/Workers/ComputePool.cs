using System.Collections.Concurrent;

namespace ZikaCluster.Grains.Workers;

/// <summary>
/// A silo's compute threads. They are its own, because long work on the shared thread pool delays grain calls until
/// membership probes fail.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    private const int StackBytes = 16 << 20;
    private readonly ConcurrentQueue<Task> _small = [];
    private readonly ConcurrentQueue<Task> _large = [];
    private readonly SemaphoreSlim _queued = new(0);
    private volatile bool _isStopped;

    public ComputePool(int threads)
    {
        Threads = threads;
        for (int i = 0; i < threads; i++)
        {
            new Thread(Work, StackBytes) { IsBackground = true, Name = "zika compute" }.Start();
        }
    }

    public int Threads { get; }

    /// <summary>Small work goes ahead of large, also of large work that has begun and calls <see cref="GiveWay"/>.</summary>
    public Task<T> Run<T>(Func<T> work, bool isSmall, CancellationToken cancellation)
    {
        var task = new Task<T>(work, cancellation, TaskCreationOptions.RunContinuationsAsynchronously);
        (isSmall ? _small : _large).Enqueue(task);
        _queued.Release();
        return task;
    }

    /// <summary>
    /// Does one item of small work on the calling thread, if any waits. One at a time, so large work still advances.
    /// </summary>
    public void GiveWay()
    {
        if (_small.TryDequeue(out Task? task))
        {
            Start(task);
        }
    }

    public void Dispose()
    {
        _isStopped = true;
        _queued.Release(Threads);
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

    private void Work()
    {
        for (_queued.Wait(); !_isStopped; _queued.Wait())
        {
            if (_small.TryDequeue(out Task? task) || _large.TryDequeue(out task))
            {
                Start(task);
            }
        }
    }
}
