namespace ZikaCluster.Storage;

/// <summary>One version of a track. The store does not look inside its summary.</summary>
internal sealed record VersionRow(string Track, int Number, string Summary, JobRow Job);

/// <summary>Tracks. A track is its versions, and a version is a job that is kept for as long as the track.</summary>
internal sealed class TrackStore(Database database)
{
    private const string Select = $"SELECT {JobStore.Columns}, track, number, summary FROM versions JOIN jobs ON id = job";

    /// <summary>
    /// Stores a version with its job, both or neither. False if it does not follow the given job's, as when another process
    /// came first.
    /// </summary>
    public Task<bool> Add(
        VersionRow version,
        string? formerJob,
        JobDocuments documents,
        IReadOnlyList<Computation> computations
    ) => database.Write(durable: true, sql =>
        {
            // Either statement locks the track's row, so writers take turns.
            bool isNext = formerJob is null
                ? sql.Execute("INSERT INTO tracks VALUES (@0, @1) ON CONFLICT DO NOTHING", version.Track, version.Job.Id) > 0
                : sql.Execute(
                    "UPDATE tracks SET latest = @1 WHERE track = @0 AND latest = @2",
                    version.Track,
                    version.Job.Id,
                    formerJob
                ) > 0;
            if (isNext)
            {
                JobStore.Add(sql, version.Job, documents, computations);
                sql.Execute(
                    "INSERT INTO versions VALUES (@0, @1, @2, @3)",
                    version.Track,
                    (long)version.Number,
                    version.Job.Id,
                    version.Summary
                );
            }

            return isNext;
        });

    /// <summary>Oldest first. Empty if there is no such track.</summary>
    public Task<List<VersionRow>> Versions(string track) =>
        database.Read(sql => sql.Query(ReadVersion, $"{Select} WHERE track = @0 ORDER BY number", track));

    /// <summary>The latest version of each track whose name comes after the given one.</summary>
    public Task<List<VersionRow>> List(int count, string after) =>
        database.Read(sql =>
            sql.Query(
                ReadVersion,
                $"{Select} WHERE job IN (SELECT latest FROM tracks) AND track > @0 ORDER BY track LIMIT @1",
                after,
                count
            )
        );

    /// <summary>Removes the track with its jobs.</summary>
    public Task<bool> Delete(string track) => database.Write(durable: true, sql =>
        {
            sql.Execute("UPDATE tracks SET latest = '' WHERE track = @0", track);
            sql.Query(row => row.GetString(0), "DELETE FROM versions WHERE track = @0 RETURNING job", track)
                .ForEach(job => JobStore.Delete(sql, job));
            return sql.Execute("DELETE FROM tracks WHERE track = @0", track) > 0;
        });

    private static VersionRow ReadVersion(System.Data.Common.DbDataReader row) =>
        new(
            row.GetString(row.FieldCount - 3),
            (int)row.GetInt64(row.FieldCount - 2),
            row.GetString(row.FieldCount - 1),
            JobStore.ReadJob(row)
        );
}
