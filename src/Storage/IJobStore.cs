namespace ZikaCluster.Storage;

/// <summary>Jobs. Every write may be repeated, and several processes may write at once.</summary>
internal interface IJobStore
{
    /// <summary>Durable when it returns. A job that has this id already is left as it is.</summary>
    Task Add(JobRow job, JobDocuments documents, IReadOnlyList<Computation> computations);

    /// <summary>Gives an unfinished job other computations, as a new release must.</summary>
    Task Replan(string id, string manifest, long total, IReadOnlyList<Computation> computations);

    Task<JobRow?> Find(string id);

    Task<JobDocuments?> ReadDocuments(string id);

    /// <summary>About how long its documents are, without reading them.</summary>
    Task<long> CountLetters(string id);

    /// <summary>Newest first, from just after the given job's place.</summary>
    Task<IReadOnlyList<JobRow>> List(int count, (DateTimeOffset Created, string Id)? after);

    Task<IReadOnlyList<string>> ListUnfinished();

    Task<long> CountUnfinished();

    /// <summary>The members of unfinished jobs that are still to run, as each job last reported.</summary>
    Task<long> CountWaitingMembers();

    /// <summary>A bounded number of them at a time, and none that is a track's.</summary>
    Task<IReadOnlyList<string>> ListEndedBefore(DateTimeOffset time);

    /// <summary>
    /// False if the job has ended or is gone. Success also ends the unfinished jobs that have the same computations.
    /// </summary>
    Task<bool> Update(string id, JobProgress progress, DateTimeOffset now);

    /// <summary>How often the job has been started with no progress and no orderly stop since.</summary>
    Task<long> CountStarts(string id);

    Task SetStarts(string id, long starts);

    /// <summary>The track that the job is a version of, if any.</summary>
    Task<string?> TrackOf(string id);

    /// <summary>Removes the job, and the computations that no other job uses.</summary>
    Task<bool> Delete(string id);
}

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
