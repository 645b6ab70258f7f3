using System.Threading.RateLimiting;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains.Workers;

/// <summary>
/// Shares out a silo's memory. Jobs, computations and items each wait their turn for a part of their own, so none can wait
/// for memory that is held by what is waiting for it. Each size has a queue, so none queues behind a much larger one.
/// </summary>
internal sealed class MemoryBudget(long limit) : IDisposable
{
    // The rest is for the caches, a gateway in the same process, and garbage.
    private const double MostForOneJob = 0.75;

    // A checkpoint is a second copy, and no store takes much more than this in one piece.
    private const long LargestCheckpoint = 400 << 20;

    private readonly SizeClasses _jobs = new(limit / 16);
    private readonly SizeClasses _computations = new(limit * 2 / 5);
    private readonly SizeClasses _items = new(limit / 6);

    public static bool MayCheckpoint(Footprint footprint) => footprint.Gathered <= LargestCheckpoint;

    /// <summary>How many replies may be on their way, or waiting for those before them.</summary>
    public int MostAhead(Footprint footprint)
    {
        long fitting = limit / 32 / Math.Max(1, footprint.Reply);
        return (int)Math.Clamp(fitting, 2, int.MaxValue);
    }

    /// <summary>Throws unless each of the scenario's computations could run here if it had the silo to itself.</summary>
    public void RequireRoomFor(Scenario scenario)
    {
        Footprint[] footprints = [Footprints.OfEnsemble(scenario.Baseline), Footprints.OfComparison(scenario)];
        footprints = scenario.Fit is { } fit ? [.. footprints, Footprints.OfFit(fit)] : footprints;
        footprints = scenario.Decision is { } decision ? [.. footprints, Footprints.OfDecision(decision)] : footprints;
        long needed = footprints.Max(footprint => BytesOf(footprint) + footprint.Item);
        long available = (long)(MostForOneJob * limit);
        if (needed > available)
        {
            throw new ServiceException(Findings.TooLargeForMemory(needed, available, limit), isTransient: false);
        }
    }

    /// <summary>For a job's request and manifest, which are of so many bytes as text, and several times that once read.</summary>
    public Task<IDisposable> ForJob(long bytes, CancellationToken cancellation) => _jobs.Take(8 * bytes, cancellation);

    public Task<IDisposable> ForComputation(Footprint footprint, CancellationToken cancellation) =>
        _computations.Take(BytesOf(footprint), cancellation);

    public Task<IDisposable> ForItem(Footprint footprint, CancellationToken cancellation) =>
        _items.Take(footprint.Item, cancellation);

    public void Dispose()
    {
        _jobs.Dispose();
        _computations.Dispose();
        _items.Dispose();
    }

    // A checkpoint and the result are never made at once.
    private long BytesOf(Footprint footprint)
    {
        long checkpoint = MayCheckpoint(footprint) ? footprint.Gathered : 0;
        long replies = Math.Min(MostAhead(footprint), footprint.Items) * footprint.Reply;
        return footprint.Gathered + Math.Max(footprint.Result, checkpoint + replies);
    }

    /// <summary>Some memory, with a queue for each size. What is larger than the whole runs when it can have all of it.</summary>
    private sealed class SizeClasses(long bytes) : IDisposable
    {
        private const int Parts = 1_000;
        private const int PartsForLarge = 700;

        private readonly (int Largest, ConcurrencyLimiter Queue)[] _classes =
        [
            (10, Queue(100)),
            (100, Queue(200)),
            (PartsForLarge, Queue(PartsForLarge)),
        ];

        public async Task<IDisposable> Take(long wanted, CancellationToken cancellation)
        {
            int parts = (int)Math.Min(PartsForLarge, 1 + (wanted * Parts / bytes));
            var largeEnough = _classes.Where(size => parts <= size.Largest);
            ConcurrencyLimiter[] queues = [.. largeEnough.Select(size => size.Queue)];

            // A queue for larger ones lends its room while none of them is waiting.
            RateLimitLease? free = queues.Select(queue => queue.AttemptAcquire(parts)).FirstOrDefault(lease => lease.IsAcquired);
            return free ?? await queues[0].AcquireAsync(parts, cancellation);
        }

        public void Dispose() => Array.ForEach(_classes, size => size.Queue.Dispose());

        private static ConcurrencyLimiter Queue(int parts) =>
            new(new ConcurrencyLimiterOptions { PermitLimit = parts, QueueLimit = int.MaxValue });
    }
}
