using System.Data.Common;

namespace ZikaCluster.Storage;

/// <summary>A SQL database that holds the store. The stores' own SQL is the same for every kind.</summary>
internal abstract class Database : IDisposable
{
    private readonly Lock _probeLock = new();
    private Task _probe = Task.CompletedTask;

    /// <summary>Runs statements outside a transaction.</summary>
    public abstract Task<T> Read<T>(Func<Sql, T> work);

    /// <summary>Runs one transaction. One that is not durable may be lost, whole, in a power cut.</summary>
    public abstract Task<T> Write<T>(bool durable, Func<Sql, T> work);

    /// <summary>Commits a write that changes nothing. Callers share one under way, so that probes cannot pile up.</summary>
    public Task CheckWritable()
    {
        lock (_probeLock)
        {
            if (_probe.IsCompleted)
            {
                _probe = Write(durable: false, Touch);
            }

            return _probe;
        }
    }

    public abstract void Dispose();

    /// <summary>Writes something back as it is.</summary>
    protected abstract int Touch(Sql sql);
}

/// <summary>Runs statements whose parameters are written @0, @1 and so on.</summary>
internal sealed class Sql(DbConnection connection, DbTransaction? transaction = null)
{
    public int Execute(string text, params object?[] values)
    {
        using DbCommand command = Command(text, values);
        return command.ExecuteNonQuery();
    }

    public List<T> Query<T>(Func<DbDataReader, T> read, string text, params object?[] values)
    {
        using DbCommand command = Command(text, values);
        using DbDataReader reader = command.ExecuteReader();
        List<T> rows = [];
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    public long? Number(string text, params object?[] values) => Query(ReadNumber, text, values).FirstOrDefault();

    private static long? ReadNumber(DbDataReader row) => row.IsDBNull(0) ? null : row.GetInt64(0);

    private DbCommand Command(string text, object?[] values)
    {
        DbCommand command = connection.CreateCommand();
        command.Transaction = transaction;
        command.CommandText = text;
        foreach ((int index, object? value) in values.Index())
        {
            DbParameter parameter = command.CreateParameter();
            parameter.ParameterName = $"@{index}";
            parameter.Value = value is ReadOnlyMemory<byte> bytes ? bytes.ToArray() : value ?? DBNull.Value;
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
