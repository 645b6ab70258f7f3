namespace ZikaCluster.Storage;

/// <summary>Checkpoints and results. A computation's bytes are the same whoever writes them, so the first writer wins.</summary>
internal interface IComputationStore
{
    /// <summary>The id of a finished computation for each of the keys that has one.</summary>
    Task<IReadOnlyDictionary<string, string>> FindFinished(IReadOnlyList<string> keys);

    /// <summary>How many members failed, or null if the computation has not finished.</summary>
    Task<long?> FindFailed(string id);

    Task<Chunk?> ReadCheckpoint(string id);

    /// <summary>Keeps the furthest checkpoint, with the members that came since the last.</summary>
    Task SaveCheckpoint(string id, Chunk checkpoint, IReadOnlyList<Chunk> members);

    /// <summary>Stores the result and the last members, and drops the checkpoint.</summary>
    Task Finish(string id, ReadOnlyMemory<byte> result, long failed, IReadOnlyList<Chunk> members);

    /// <summary>Drops the chunks that start at or past a member.</summary>
    Task DropMembers(IReadOnlyList<string> ids, long from);

    Task<byte[]?> ReadResult(string id);

    /// <summary>The chunks that hold the members from first up to end.</summary>
    Task<IReadOnlyList<Chunk>> ReadMembers(string id, long first, long end);
}
