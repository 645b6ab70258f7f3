using ZikaCluster.Engine.Computations;
using ZikaCluster.Grains.Workers;

namespace ZikaCluster.Grains.Scenarios;

/// <summary>
/// Hands pieces to workers, and gives back their replies in order, each once. A piece that is lost or slow
/// runs again; whichever reply comes first counts, since they are the same.
/// </summary>
internal sealed class WorkDispatcher(
    ComputationRequest request,
    IReadOnlyList<WorkItem> items,
    IWorkers workers,
    TimeProvider clock
) : IDisposable
{
    // Replies wait in memory for those before them, so work runs only so far ahead.
    private const int AheadPerThread = 4;
    private const int SlowFactor = 4;
    private static readonly TimeSpan LeastPatience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource _stop = new();
    private readonly List<Call> _calls = [];
    private readonly Dictionary<int, WorkReply> _replies = [];
    private readonly Dictionary<IWorker, DateTimeOffset> _restingUntil = [];
    private TimeSpan _lastDuration;
    private int _next;

    public async Task<WorkReply> Next(CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            Collect();
            Dispatch();
            if (_replies.Remove(_next, out WorkReply? reply))
            {
                _next++;
                return reply;
            }

            await (
                _calls.Count > 0
                    ? Task.WhenAny(_calls.Select(call => call.Reply)).AtMost(Waiting.Poll, clock)
                    : Task.Delay(Waiting.Poll, clock, cancellation)
            );
        }
    }

    /// <summary>Calls off the pieces that are still running.</summary>
    public void Dispose()
    {
        _calls.ForEach(call => call.Reply.Ignore());
        _stop.Cancel();
    }

    private void Collect()
    {
        foreach (Call call in _calls.Where(call => call.Reply.IsCompleted).ToList())
        {
            _calls.Remove(call);
            try
            {
                WorkReply reply = call.Reply.GetAwaiter().GetResult();
                if (call.Piece >= _next && _replies.TryAdd(call.Piece, reply))
                {
                    _lastDuration = clock.GetUtcNow() - call.Start;
                }
            }
            catch (Exception error) when (error.IsTransient())
            {
                Telemetry.Retries.Add(1);
                _restingUntil[call.Worker] = clock.GetUtcNow() + Rest;
            }
        }
    }

    private void Dispatch()
    {
        DateTimeOffset now = clock.GetUtcNow();
        IReadOnlyList<IWorker> all = workers.List();

        // One piece more than its threads keeps a worker busy while a reply travels.
        Dictionary<IWorker, int> room = all.Where(worker => _restingUntil.GetValueOrDefault(worker) <= now)
            .ToDictionary(worker => worker, worker => worker.Threads + 1);
        foreach (Call call in _calls.Where(call => room.ContainsKey(call.Worker)))
        {
            room[call.Worker]--;
        }

        ILookup<int, Call> callsFor = _calls.ToLookup(call => call.Piece);
        DateTimeOffset slowBefore = now - (LeastPatience + (SlowFactor * _lastDuration));
        int free = room.Values.Where(places => places > 0).Sum();
        int last = (int)Math.Min(items.Count, _next + (AheadPerThread * all.Sum(worker => worker.Threads + 1L)));
        for (int piece = _next; piece < last && free > 0; piece++)
        {
            IEnumerable<Call> running = callsFor[piece];
            if (_replies.ContainsKey(piece) || running.Any(call => call.Start > slowBefore))
            {
                continue;
            }

            IWorker? chosen = room.Where(entry => entry.Value > 0 && running.All(call => call.Worker != entry.Key))
                .Select(entry => entry.Key)
                .MinBy(worker => (double)worker.Load / worker.Threads);
            if (chosen is not null)
            {
                Telemetry.Retries.Add(running.Any() ? 1 : 0);
                _calls.Add(new Call(piece, chosen, now, chosen.Run(request, items[piece], _stop.Token)));
                room[chosen]--;
                free--;
            }
        }
    }

    private sealed record Call(int Piece, IWorker Worker, DateTimeOffset Start, Task<WorkReply> Reply);
}
