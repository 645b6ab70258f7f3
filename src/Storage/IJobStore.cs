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
    Task<long> DocumentBytes(string id);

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
