using System.Data.Common;

namespace ZikaCluster.Storage;

/// <summary>A computation is finished once its count of failed members is set.</summary>
internal sealed class ComputationStore(Database database) : IComputationStore
{
    private const string Checkpoint = "checkpoint";
    private const string Members = "members";
    private const string Result = "result";
    private const string Select = "SELECT position, data FROM chunks WHERE computation = @0 AND kind = @1";

    public Task<IReadOnlyDictionary<string, string>> FindFinished(IReadOnlyList<string> keys) =>
        database.Read<IReadOnlyDictionary<string, string>>(sql =>
            keys.Distinct()
                .Chunk(500)
                .SelectMany(some =>
                    sql.Query(
                        row => (Key: row.GetString(0), Id: row.GetString(1)),
                        $"SELECT key, MIN(id) FROM computations WHERE failed IS NOT NULL AND key IN "
                            + $"({Placeholders(some.Length)}) GROUP BY key",
                        [.. some]
                    )
                )
                .ToDictionary(found => found.Key, found => found.Id)
        );

    public Task<long?> FindFailed(string id) =>
        database.Read(sql => sql.Number("SELECT failed FROM computations WHERE id = @0", id));

    public Task<Chunk?> ReadCheckpoint(string id) =>
        database.Read(sql => sql.Query(ReadChunk, $"{Select} ORDER BY position DESC LIMIT 1", id, Checkpoint).FirstOrDefault());

    public Task SaveCheckpoint(string id, Chunk checkpoint, IReadOnlyList<Chunk> members) => database.Write(durable: false, sql =>
        {
            bool isWanted = Claim(sql, id, failed: null);
            if (isWanted)
            {
                Insert(sql, id, Members, members);
                sql.Execute(
                    "DELETE FROM chunks WHERE computation = @0 AND kind = @1 AND position < @2",
                    id,
                    Checkpoint,
                    checkpoint.Position
                );
                bool isFurthest =
                    sql.Number("SELECT position FROM chunks WHERE computation = @0 AND kind = @1", id, Checkpoint) is null;
                Insert(sql, id, Checkpoint, isFurthest ? [checkpoint] : []);
            }

            return isWanted;
        });

    public Task Finish(string id, ReadOnlyMemory<byte> result, long failed, IReadOnlyList<Chunk> members) =>
        database.Write(durable: false, sql =>
        {
            bool isWanted = Claim(sql, id, failed);
            if (isWanted)
            {
                sql.Execute("DELETE FROM chunks WHERE computation = @0 AND kind = @1", id, Checkpoint);
                Insert(sql, id, Members, members);
                Insert(sql, id, Result, [new Chunk(0, result)]);
            }

            return isWanted;
        });

    public Task DropMembers(IReadOnlyList<string> ids, long from) =>
        database.Write(durable: false, sql =>
            ids.Sum(id =>
                sql.Execute("DELETE FROM chunks WHERE computation = @0 AND kind = @1 AND position >= @2", id, Members, from)
            )
        );

    public Task<byte[]?> ReadResult(string id) =>
        database.Read(sql => sql.Query(ReadData, Select, id, Result).FirstOrDefault());

    public Task<IReadOnlyList<Chunk>> ReadMembers(string id, long first, long end) =>
        database.Read<IReadOnlyList<Chunk>>(sql =>
            sql.Query(
                ReadChunk,
                $"{Select} AND position < @3 AND position >= "
                    + "(SELECT MAX(position) FROM chunks WHERE computation = @0 AND kind = @1 AND position <= @2) "
                    + "ORDER BY position",
                id,
                Members,
                first,
                end
            )
        );

    /// <summary>Locks the computation's row. False if it has finished, or its last job was deleted.</summary>
    private static bool Claim(Sql sql, string id, long? failed) =>
        sql.Execute("UPDATE computations SET failed = @1 WHERE id = @0 AND failed IS NULL", id, failed) > 0;

    private static void Insert(Sql sql, string id, string kind, IReadOnlyList<Chunk> chunks)
    {
        foreach (Chunk chunk in chunks)
        {
            sql.Execute(
                "INSERT INTO chunks VALUES (@0, @1, @2, @3) ON CONFLICT DO NOTHING",
                id,
                kind,
                chunk.Position,
                chunk.Data
            );
        }
    }

    private static string Placeholders(int count)
    {
        IEnumerable<string> names = Enumerable.Range(0, count).Select(index => $"@{index}");
        return string.Join(", ", names);
    }

    private static Chunk ReadChunk(DbDataReader row) => new(row.GetInt64(0), ReadData(row));

    private static byte[] ReadData(DbDataReader row) => row.GetFieldValue<byte[]>(1);
}
