using ZikaCluster.Engine.Computations;
using ZikaCluster.Grains.Workers;

namespace ZikaCluster.Grains.Scenarios;

/// <summary>
/// Hands items to workers, and gives back their replies in order, each once. An item that is lost or slow
/// runs again; whichever reply comes first counts, since they are the same.
/// </summary>
internal sealed class WorkDispatcher(
    ComputationRequest request,
    IReadOnlyList<WorkItem> items,
    int mostAhead,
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

            if (_calls.Count > 0)
            {
                await Task.WhenAny(_calls.Select(call => call.Reply)).AtMost(Waiting.Poll, clock);
            }
            else
            {
                await Task.Delay(Waiting.Poll, clock, cancellation);
            }
        }
    }

    /// <summary>Calls off the items that are still running.</summary>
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
                if (call.Item >= _next && _replies.TryAdd(call.Item, reply))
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

        Dictionary<IWorker, int> room = RoomOf(all, now);
        ILookup<int, Call> callsFor = _calls.ToLookup(call => call.Item);
        DateTimeOffset slowBefore = now - (LeastPatience + (SlowFactor * _lastDuration));
        int free = room.Values.Where(spare => spare > 0).Sum();
        long places = all.Sum(worker => (long)PlacesOf(worker));
        int last = (int)Math.Min(items.Count, _next + Math.Min(mostAhead, AheadPerThread * places));
        for (int item = _next; item < last && free > 0; item++)
        {
            IEnumerable<Call> running = callsFor[item];
            if (_replies.ContainsKey(item) || running.Any(call => call.Start > slowBefore))
            {
                continue;
            }

            if (LeastLoaded(room, running) is { } chosen)
            {
                Telemetry.Retries.Add(running.Any() ? 1 : 0);
                Task<WorkReply> reply = chosen.Run(request, items[item], _stop.Token);
                _calls.Add(new Call(item, chosen, now, reply));
                room[chosen]--;
                free--;
            }
        }
    }

    // How many more items each worker can take, of those that are not resting after a fault.
    private Dictionary<IWorker, int> RoomOf(IReadOnlyList<IWorker> all, DateTimeOffset now)
    {
        IEnumerable<IWorker> awake = all.Where(worker => _restingUntil.GetValueOrDefault(worker) <= now);
        Dictionary<IWorker, int> room = awake.ToDictionary(worker => worker, PlacesOf);
        foreach (Call call in _calls.Where(call => room.ContainsKey(call.Worker)))
        {
            room[call.Worker]--;
        }

        return room;
    }

    // One item more than its threads keeps a worker busy while a reply travels.
    private static int PlacesOf(IWorker worker) => worker.Threads + 1;

    // Of the workers that have room, and are not running this item already.
    private static IWorker? LeastLoaded(Dictionary<IWorker, int> room, IEnumerable<Call> running)
    {
        IEnumerable<IWorker> withRoom = room.Keys.Where(worker => room[worker] > 0);
        IEnumerable<IWorker> others = withRoom.Except(running.Select(call => call.Worker));
        return others.MinBy(worker => (double)worker.Load / worker.Threads);
    }

    private sealed record Call(int Item, IWorker Worker, DateTimeOffset Start, Task<WorkReply> Reply);
}
