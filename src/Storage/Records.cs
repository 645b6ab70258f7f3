namespace ZikaCluster.Storage;

/// <summary>The numbers are stored, so they never change.</summary>
internal enum JobState
{
    Queued = 1,
    Running = 2,
    Succeeded = 3,
    Failed = 4,
    Cancelled = 5,
}

/// <summary>How far a job has come. Members are counted over all its arms. The activity is not stored.</summary>
internal sealed record JobProgress(
    JobState State,
    long Done = 0,
    long Failed = 0,
    long Resumed = 0,
    bool Cached = false,
    string Error = "",
    string Activity = "",
    string ErrorCode = ""
)
{
    public bool HasEnded => State >= JobState.Succeeded;
}

internal sealed record JobRow(
    string Id,
    string Name,
    long Total,
    DateTimeOffset Created,
    DateTimeOffset? Ended,
    JobProgress Progress
);

/// <summary>What a job was asked, and how its results are laid out. The store does not look inside either.</summary>
internal sealed record JobDocuments(string Request, string Manifest);

/// <summary>One run of the work that a key names. The id is the key, unless a job asked for a run of its own.</summary>
internal sealed record Computation(string Id, string Key);

/// <summary>Bytes at a position: a checkpoint after so many results, or members from an index on.</summary>
internal sealed record Chunk(long Position, ReadOnlyMemory<byte> Data);

/// <summary>The store could not do what was asked. The message is fit for users; a transient fault is worth a retry.</summary>
internal sealed class StoreException(string message, bool isTransient, Exception? cause = null) : Exception(message, cause)
{
    public bool IsTransient { get; } = isTransient;
}
