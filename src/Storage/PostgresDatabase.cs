using System.Net.Sockets;
using System.Security.Cryptography;
using Npgsql;

namespace ZikaCluster.Storage;

/// <summary>
/// The store that a cluster shares. No message here holds the connection string, which may have a password in it.
/// </summary>
internal sealed class PostgresDatabase : Database
{
    // Any number serves, as long as every silo uses the same.
    private const long MigrationLock = 0x5A494B41;
    private const int MostTries = 3;

    private readonly NpgsqlDataSource _source;

    // Statements block a pool thread each, and membership probes need the pool too.
    private readonly SemaphoreSlim _places = new(4);

    private PostgresDatabase(NpgsqlDataSource source) => _source = source;

    /// <summary>Takes a connection string or a postgres:// URL, and creates or migrates the tables.</summary>
    public static PostgresDatabase Open(string address)
    {
        var database = new PostgresDatabase(PostgresAddress.ToSource(address));
        try
        {
            // A store that needs no migration opens even while it is read-only.
            database.Use(connection => IsCurrent(new Sql(connection)) ? 0 : Transact(connection, Migrate));
            return database;
        }
        catch (StoreException)
        {
            database.Dispose();
            throw;
        }
    }

    public override Task<T> Read<T>(Func<Sql, T> work) => Run(connection => work(new Sql(connection)));

    /// <summary>Always durable: a silo outlives a restart of the database, and would go on from a write that was lost.</summary>
    public override Task<T> Write<T>(bool durable, Func<Sql, T> work) => Run(connection => Transact(connection, work));

    /// <summary>The same by any address and on any standby, and different for a database restored from a dump.</summary>
    public Task<string> Identify() => Read(sql =>
        {
            long? database = sql.Number("SELECT oid::BIGINT FROM pg_database WHERE datname = current_database()");
            long? mayAsk = sql.Number("SELECT has_function_privilege('pg_control_system()', 'EXECUTE')::INT::BIGINT");
            long? server = mayAsk == 1 ? sql.Number("SELECT system_identifier FROM pg_control_system()") : 0;
            return $"{server}/{database}";
        });

    public override void Dispose() => _source.Dispose();

    protected override int Touch(Sql sql) =>
        sql.Execute("UPDATE schema_version SET version = version WHERE version = @0", Schema.Version);

    private static bool IsCurrent(Sql sql)
    {
        bool hasTables = sql.Number("SELECT 1::BIGINT WHERE to_regclass('schema_version') IS NOT NULL") is not null;
        return hasTables && sql.Number("SELECT MAX(version) FROM schema_version") == Schema.Version;
    }

    /// <summary>
    /// A fault is final only if it lies in the statement or its data. Any other is the server's state, which an operator or a
    /// failover can mend: read-only, full, shutting down, out of connections, or between two passwords.
    /// </summary>
    private static bool IsTransient(Exception error)
    {
        if (error is not PostgresException { SqlState: var state } || state == PostgresErrorCodes.InsufficientPrivilege)
        {
            return true;
        }

        // The classes of cardinality, data, constraints, syntax and program limits.
        return state[..2] is not ("21" or "22" or "23" or "42" or "54");
    }

    private static int Migrate(Sql sql)
    {
        // Silos that start together take turns. A refusal rolls everything back.
        sql.Execute($"SELECT pg_advisory_xact_lock({MigrationLock})");
        sql.Execute("CREATE TABLE IF NOT EXISTS schema_version (version BIGINT NOT NULL)");
        long version = sql.Number("SELECT MAX(version) FROM schema_version") ?? 0;
        Schema.RefuseNewer(version, "the database");
        Schema.Migrate(sql, version);
        return version == Schema.Version ? 0 : sql.Execute("INSERT INTO schema_version VALUES (@0)", Schema.Version);
    }

    private static T Transact<T>(NpgsqlConnection connection, Func<Sql, T> work)
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                using NpgsqlTransaction transaction = connection.BeginTransaction();
                T result = work(new Sql(connection, transaction));
                transaction.Commit();
                return result;
            }
            catch (PostgresException error)
                when (tries < MostTries
                    && error.SqlState is PostgresErrorCodes.DeadlockDetected or PostgresErrorCodes.ForeignKeyViolation
                )
            {
                // One job was deleted while another took up the same computation. A second try sees which came first.
            }
        }
    }

    private async Task<T> Run<T>(Func<NpgsqlConnection, T> work)
    {
        await _places.WaitAsync().ConfigureAwait(false);
        try
        {
            return await Task.Run(() => Use(work)).ConfigureAwait(false);
        }
        finally
        {
            _places.Release();
        }
    }

    private T Use<T>(Func<NpgsqlConnection, T> work)
    {
        try
        {
            using NpgsqlConnection connection = _source.OpenConnection();
            return work(connection);
        }
        catch (Exception error) when (error is NpgsqlException or SocketException or IOException or CryptographicException)
        {
            if (error is PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction })
            {
                // A session can stay read-only after its database no longer is, and a new one may find the new primary.
                _source.Clear();
            }

            throw new StoreException($"cannot use the database: {error.Message}", IsTransient(error), error);
        }
    }
}
