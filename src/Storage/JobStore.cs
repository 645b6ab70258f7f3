using System.Data.Common;
using System.Security.Cryptography;
using System.Text;

namespace ZikaCluster.Storage;

internal sealed class JobStore(Database database) : IJobStore
{
    internal const string Columns = "id, name, total, created, ended, state, done, failed, resumed, cached, error, error_code";
    private const string IsUnfinished = "state IN (1, 2)";

    public Task Add(JobRow job, JobDocuments documents, IReadOnlyList<Computation> computations) =>
        database.Write(durable: true, sql => Add(sql, job, documents, computations));

    public Task Replan(string id, string manifest, long total, IReadOnlyList<Computation> computations) =>
        database.Write(durable: true, sql =>
        {
            int changed = sql.Execute(
                $"UPDATE jobs SET fingerprint = @1, total = @2 WHERE id = @0 AND {IsUnfinished}",
                id,
                Fingerprint(computations),
                total
            );
            if (changed > 0)
            {
                sql.Execute("UPDATE job_documents SET manifest = @1 WHERE job = @0", id, manifest);
                List<string> former = Unlink(sql, id);
                Link(sql, id, computations);
                DropUnused(sql, former);
            }

            return changed;
        });

    public Task<JobRow?> Find(string id) =>
        database.Read(sql => sql.Query(ReadJob, $"SELECT {Columns} FROM jobs WHERE id = @0", id).FirstOrDefault());

    public Task<JobDocuments?> ReadDocuments(string id) =>
        database.Read(sql =>
            sql.Query(
                    row => new JobDocuments(row.GetString(0), row.GetString(1)),
                    "SELECT request, manifest FROM job_documents WHERE job = @0",
                    id
                )
                .FirstOrDefault()
        );

    public Task<IReadOnlyList<JobRow>> List(int count, (DateTimeOffset Created, string Id)? after) =>
        database.Read<IReadOnlyList<JobRow>>(sql =>
            sql.Query(
                ReadJob,
                $"SELECT {Columns} FROM jobs WHERE (created, id) < (@0, @1) ORDER BY created DESC, id DESC LIMIT @2",
                after?.Created.ToUnixTimeMilliseconds() ?? long.MaxValue,
                after?.Id ?? "",
                count
            )
        );

    public Task<IReadOnlyList<string>> ListUnfinished() =>
        database.Read<IReadOnlyList<string>>(sql =>
            sql.Query(row => row.GetString(0), $"SELECT id FROM jobs WHERE {IsUnfinished} ORDER BY created")
        );

    public Task<long> CountUnfinished() =>
        database.Read(sql => sql.Number($"SELECT COUNT(*) FROM jobs WHERE {IsUnfinished}") ?? 0);

    public Task<long> CountWaitingMembers() =>
        database.Read(sql => sql.Number($"SELECT CAST(SUM(total - done) AS BIGINT) FROM jobs WHERE {IsUnfinished}") ?? 0);

    public Task<IReadOnlyList<string>> ListEndedBefore(DateTimeOffset time) =>
        database.Read<IReadOnlyList<string>>(sql =>
            sql.Query(
                row => row.GetString(0),
                "SELECT id FROM jobs WHERE created < @0 AND ended < @0 AND id NOT IN (SELECT job FROM versions) LIMIT 100",
                time.ToUnixTimeMilliseconds()
            )
        );

    // Results are written before this, so one durable write at the end makes them all durable.
    public Task<bool> Update(string id, JobProgress progress, DateTimeOffset now) =>
        database.Write(durable: progress.HasEnded, sql =>
        {
            const string Update =
                "UPDATE jobs SET state = @1, done = @2, failed = @3, resumed = @4, cached = @5, error = @6, ended = @7, "
                + "error_code = @8";
            object?[] values =
            [
                id,
                (long)progress.State,
                progress.Done,
                progress.Failed,
                progress.Resumed,
                progress.Cached ? 1L : 0L,
                progress.Error,
                progress.HasEnded ? now.ToUnixTimeMilliseconds() : null,
                progress.ErrorCode,
            ];
            bool changed = sql.Execute($"{Update} WHERE id = @0 AND {IsUnfinished}", values) > 0;
            if (changed && progress.State == JobState.Succeeded)
            {
                // A killed command leaves its job unfinished, and running it again does that job's work too.
                sql.Execute(
                    $"{Update} WHERE {IsUnfinished} AND fingerprint = (SELECT fingerprint FROM jobs WHERE id = @0)",
                    values
                );
            }

            return changed;
        });

    public Task<long> DocumentBytes(string id)
    {
        const string Query =
            "SELECT CAST(OCTET_LENGTH(request) + OCTET_LENGTH(manifest) AS BIGINT) FROM job_documents WHERE job = @0";
        return database.Read(sql => sql.Number(Query, id) ?? 0);
    }

    public Task<long> CountStarts(string id) =>
        database.Read(sql => sql.Number("SELECT starts FROM jobs WHERE id = @0", id) ?? 0);

    public Task SetStarts(string id, long starts) =>
        database.Write(durable: false, sql => sql.Execute("UPDATE jobs SET starts = @1 WHERE id = @0", id, starts));

    public Task<string?> TrackOf(string id) =>
        database.Read(sql =>
            sql.Query(row => row.GetString(0), "SELECT track FROM versions WHERE job = @0", id).FirstOrDefault()
        );

    public Task<bool> Delete(string id) => database.Write(durable: true, sql => Delete(sql, id));

    internal static int Add(Sql sql, JobRow job, JobDocuments documents, IReadOnlyList<Computation> computations)
    {
        int added = sql.Execute(
            "INSERT INTO jobs (id, name, total, created, state, fingerprint) VALUES (@0, @1, @2, @3, @4, @5) "
                + "ON CONFLICT DO NOTHING",
            job.Id,
            job.Name,
            job.Total,
            job.Created.ToUnixTimeMilliseconds(),
            (long)job.Progress.State,
            Fingerprint(computations)
        );
        if (added > 0)
        {
            sql.Execute("INSERT INTO job_documents VALUES (@0, @1, @2)", job.Id, documents.Request, documents.Manifest);
            Link(sql, job.Id, computations);
        }

        return added;
    }

    internal static bool Delete(Sql sql, string id)
    {
        DropUnused(sql, Unlink(sql, id));
        return sql.Execute("DELETE FROM jobs WHERE id = @0", id) > 0;
    }

    private static void Link(Sql sql, string id, IReadOnlyList<Computation> computations)
    {
        // In order of id, so that two jobs that share computations cannot deadlock, and many to a statement, for sweeps.
        IEnumerable<Computation> distinct = computations.DistinctBy(one => one.Id);
        foreach (Computation[] some in distinct.OrderBy(one => one.Id, StringComparer.Ordinal).Chunk(100))
        {
            string pairs = string.Join(", ", some.Select((_, row) => $"(@{2 * row}, @{(2 * row) + 1})"));
            object[] keys = [.. some.SelectMany(one => new[] { one.Id, one.Key })];
            object[] links = [.. some.SelectMany(one => new[] { id, one.Id })];
            sql.Execute($"INSERT INTO computations (id, key) VALUES {pairs} ON CONFLICT DO NOTHING", keys);
            sql.Execute($"INSERT INTO job_computations VALUES {pairs} ON CONFLICT DO NOTHING", links);
        }
    }

    private static List<string> Unlink(Sql sql, string id) =>
        sql.Query(row => row.GetString(0), "DELETE FROM job_computations WHERE job = @0 RETURNING computation", id);

    private static void DropUnused(Sql sql, List<string> computations)
    {
        foreach (string id in computations)
        {
            sql.Execute(
                "DELETE FROM computations WHERE id = @0 AND NOT EXISTS (SELECT 1 FROM job_computations WHERE computation = @0)",
                id
            );
        }
    }

    private static string Fingerprint(IReadOnlyList<Computation> computations)
    {
        string ids = string.Join(' ', computations.Select(computation => computation.Id));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(ids)));
    }

    internal static JobRow ReadJob(DbDataReader row) =>
        new(
            row.GetString(0),
            row.GetString(1),
            row.GetInt64(2),
            DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(3)),
            row.IsDBNull(4) ? null : DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(4)),
            new JobProgress(
                (JobState)row.GetInt64(5),
                row.GetInt64(6),
                row.GetInt64(7),
                row.GetInt64(8),
                row.GetInt64(9) != 0,
                row.GetString(10),
                ErrorCode: row.GetString(11)
            )
        );
}
