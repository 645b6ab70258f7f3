using System.Collections.Concurrent;

namespace ZikaCluster.Grains.Workers;

/// <summary>
/// A silo's compute threads. They are its own, because long work on the shared thread pool delays grain calls until
/// membership probes fail.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    private const int StackBytes = 16 << 20;
    private readonly BlockingCollection<Action> _queue = [];

    public ComputePool(int threads)
    {
        Threads = threads;
        for (int i = 0; i < threads; i++)
        {
            new Thread(Work, StackBytes) { IsBackground = true, Name = "zika compute" }.Start();
        }
    }

    public int Threads { get; }

    public Task<T> Run<T>(Func<T> work, CancellationToken cancellation)
    {
        var task = new Task<T>(work, cancellation, TaskCreationOptions.RunContinuationsAsynchronously);
        _queue.Add(() => Start(task), CancellationToken.None);
        return task;
    }

    public void Dispose() => _queue.CompleteAdding();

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
        foreach (Action work in _queue.GetConsumingEnumerable())
        {
            work();
        }
    }
}
