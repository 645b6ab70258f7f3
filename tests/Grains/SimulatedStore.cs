using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Grains;

internal sealed class StoredComputation
{
    public byte[] Result { get; set; }

    public Chunk Checkpoint { get; set; }

    public SortedDictionary<long, byte[]> Members { get; } = [];
}

/// <summary>A store in memory with the rules of the real one, and its ways to fail. With no cluster it never does.</summary>
internal sealed class SimulatedStore(SimulatedCluster cluster) : IComputationStore
{
    private DateTimeOffset _readOnlyUntil;
    private DateTimeOffset _unreachableUntil;

    public Dictionary<string, StoredComputation> Computations { get; } = [];

    public Task<long?> FindFailed(string id) => Read<long?>(id, stored => stored.Result is null ? null : 0);

    public Task<byte[]> ReadResult(string id) => Read(id, stored => stored.Result);

    public Task<Chunk> ReadCheckpoint(string id) =>
        Read(id, stored =>
        {
            cluster.Happens("resumed", stored.Checkpoint is null ? 0 : 1);
            return stored.Checkpoint;
        });

    public Task<IReadOnlyList<Chunk>> ReadMembers(string id, long first, long end) =>
        Read<IReadOnlyList<Chunk>>(id, stored =>
        {
            long from = stored.Members.Keys.LastOrDefault(position => position <= first);
            var wanted = stored.Members.Where(chunk => chunk.Key >= from && chunk.Key < end);
            return [.. wanted.Select(chunk => new Chunk(chunk.Key, chunk.Value))];
        });

    public Task SaveCheckpoint(string id, Chunk checkpoint, IReadOnlyList<Chunk> members) =>
        Write(id, members, stored =>
            stored.Checkpoint = checkpoint.Position > (stored.Checkpoint?.Position ?? -1) ? checkpoint : stored.Checkpoint);

    public Task Finish(string id, ReadOnlyMemory<byte> result, long failed, IReadOnlyList<Chunk> members) =>
        Write(id, members, stored => (stored.Result, stored.Checkpoint) = (result.ToArray(), null));

    public Task<IReadOnlyDictionary<string, string>> FindFinished(IReadOnlyList<string> keys) =>
        throw new NotSupportedException();

    public Task DropMembers(IReadOnlyList<string> ids, long from) => throw new NotSupportedException();

    private static StoreException Fault() => new("no answer", isTransient: true);

    private StoredComputation Of(string id) => Computations.TryGetValue(id, out var stored) ? stored : Computations[id] = new();

    private async Task<T> Read<T>(string id, Func<StoredComputation, T> read)
    {
        if (cluster is not null)
        {
            await Connect();
        }

        return read(Of(id));
    }

    private async Task Write(string id, IReadOnlyList<Chunk> members, Action<StoredComputation> change)
    {
        await Connect();
        if (Lasts("read-only", ref _readOnlyUntil) || cluster.Happens("dropped", 0.15))
        {
            throw Fault();
        }

        if (Of(id) is { Result: null } stored)
        {
            members.ToList().ForEach(chunk => stored.Members.TryAdd(chunk.Position, chunk.Data.ToArray()));
            change(stored);
        }

        if (cluster.Happens("landed", 0.3))
        {
            throw Fault();
        }
    }

    private async Task Connect()
    {
        await cluster.Time.Delay(0.05 * cluster.Random.NextDouble());
        if (Lasts("unreachable", ref _unreachableUntil) || cluster.Happens("no connection", 0.05))
        {
            throw Fault();
        }
    }

    /// <summary>Whether a fault that goes on for up to 25 s is under way. It may begin now.</summary>
    private bool Lasts(string kind, ref DateTimeOffset until)
    {
        DateTimeOffset now = cluster.Time.GetUtcNow();
        if (now >= until && cluster.Happens(kind, 0.04))
        {
            until = now.AddSeconds(25 * cluster.Random.NextDouble());
        }

        return now < until;
    }
}
