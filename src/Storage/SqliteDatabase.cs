using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace ZikaCluster.Storage;

/// <summary>The embedded store: one SQLite file in a folder, which several processes may share.</summary>
internal sealed class SqliteDatabase : Database
{
    public const string FileName = "zika.db";
    private const int BusySeconds = 60;

    private readonly string _path;
    private readonly string _connectionString;
    private readonly bool _isServer;

    // SQLite has one writer, and waits for it by sleeping. Queueing here is quicker.
    private readonly SemaphoreSlim _writer = new(1);

    private SqliteDatabase(string folder, bool isServer)
    {
        _isServer = isServer;
        _path = Path.Combine(Path.GetFullPath(folder), FileName);
        _connectionString = new SqliteConnectionStringBuilder
        {
            DataSource = _path,
            ForeignKeys = true,
            DefaultTimeout = BusySeconds,
        }.ToString();
    }

    /// <summary>
    /// Creates or migrates the file. A server's jobs wait for a full or read-only disk to be mended, where a command's fail.
    /// </summary>
    public static SqliteDatabase Open(string folder, bool isServer = false)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new StoreException(
                $"cannot use the data folder {folder}: {error.Message} Choose another with --data",
                false,
                error
            );
        }

        var database = new SqliteDatabase(folder, isServer);
        database.Use(database.Migrate);
        return database;
    }

    public override Task<T> Read<T>(Func<Sql, T> work)
    {
        return Task.Run(() => Use(connection => work(new Sql(connection))));
    }

    public override async Task<T> Write<T>(bool durable, Func<Sql, T> work)
    {
        await _writer.WaitAsync().ConfigureAwait(false);
        try
        {
            Task<T> transaction = Task.Run(() => Use(connection => Transact(connection, durable, work)));
            return await transaction.ConfigureAwait(false);
        }
        finally
        {
            _writer.Release();
        }
    }

    public override void Dispose()
    {
        using var connection = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(connection);
    }

    // A newer release may have migrated the file since it was opened.
    protected override int Touch(Sql sql) => sql.Execute($"PRAGMA user_version = {sql.Number("PRAGMA user_version")}");

    private static T Transact<T>(SqliteConnection connection, bool durable, Func<Sql, T> work)
    {
        new Sql(connection).Execute($"PRAGMA synchronous = {(durable ? "FULL" : "NORMAL")}; PRAGMA journal_size_limit = 8000000");
        using SqliteTransaction transaction = connection.BeginTransaction();
        T result = work(new Sql(connection, transaction));
        transaction.Commit();
        return result;
    }

    private long Migrate(SqliteConnection connection)
    {
        var plain = new Sql(connection);
        if (VersionOf(plain) == Schema.Version)
        {
            return Schema.Version;
        }

        // These take effect only outside a transaction. The vacuum hands back the space of dropped checkpoints.
        plain.Execute("PRAGMA page_size = 16384; PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL");
        return Transact(connection, durable: true, sql =>
        {
            Schema.Migrate(sql, VersionOf(sql));
            return sql.Execute($"PRAGMA user_version = {Schema.Version}");
        });
    }

    private long VersionOf(Sql sql)
    {
        long version = sql.Number("PRAGMA user_version") ?? 0;
        Schema.RefuseNewer(version, _path);
        return version;
    }

    private T Use<T>(Func<SqliteConnection, T> work)
    {
        try
        {
            using var connection = new SqliteConnection(_connectionString);
            connection.Open();
            return work(connection);
        }
        catch (SqliteException error)
        {
            string cause = error.SqliteErrorCode switch
            {
                SQLITE_FULL => "its disk is full. Nothing is damaged; free some space, or delete old jobs",
                SQLITE_READONLY or SQLITE_CANTOPEN or SQLITE_PERM =>
                    "it cannot be written. Check its permissions, or choose another with --data",
                SQLITE_NOTADB or SQLITE_CORRUPT =>
                    "it is damaged, or is not a store. Move it away, or choose another folder with --data",
                SQLITE_IOERR => "its disk reported an error. Check that the disk has room and can be written",
                SQLITE_BUSY or SQLITE_LOCKED => "another program is holding it. Close that program",
                _ => error.Message,
            };
            throw new StoreException($"cannot use the store {_path}: {cause}", IsTransient(error), error);
        }
    }

    private bool IsTransient(SqliteException error) =>
        error.SqliteErrorCode switch
        {
            SQLITE_BUSY or SQLITE_LOCKED => true,
            SQLITE_FULL or SQLITE_IOERR or SQLITE_READONLY or SQLITE_CANTOPEN or SQLITE_PERM => _isServer,
            _ => false,
        };
}
