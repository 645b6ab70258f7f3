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
        var database = new PostgresDatabase(NpgsqlDataSource.Create(Parse(address)));
        try
        {
            database.Use(connection => Transact(connection, Migrate));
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

    public override void Dispose() => _source.Dispose();

    private static NpgsqlConnectionStringBuilder Parse(string address)
    {
        try
        {
            NpgsqlConnectionStringBuilder settings = address.Contains("://", StringComparison.Ordinal)
                ? FromUrl(new Uri(address))
                : new(address);

            // Debian's and other slim images lack the Kerberos library, and trying it prints an error at each start.
            settings.GssEncryptionMode = address.Contains("gss", StringComparison.OrdinalIgnoreCase)
                ? settings.GssEncryptionMode
                : GssEncryptionMode.Disable;
            return settings.Host is { Length: > 0 } ? settings : throw new FormatException();
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new StoreException(
                "the database's address cannot be read; write postgres://user:password@host/name, or "
                    + "Host=…;Username=…;Database=…",
                isTransient: false
            );
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        string[] login = [.. url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
            Username = login[0],
            Password = login.ElementAtOrDefault(1),
        };
        foreach (
            string[] pair in url
                .Query.TrimStart('?')
                .Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('=', 2))
        )
        {
            string value = Uri.UnescapeDataString(pair.ElementAtOrDefault(1) ?? "");
            settings[pair[0] == "sslrootcert" ? "Root Certificate" : pair[0].Replace('_', ' ')] =
                pair[0] == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
        }

        return settings;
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
        catch (Exception error) when (error is NpgsqlException or System.Net.Sockets.SocketException)
        {
            bool isTransient =
                error is not PostgresException fault || (fault.IsTransient && fault.SqlState != PostgresErrorCodes.DiskFull);
            throw new StoreException($"cannot use the database: {error.Message}", isTransient, error);
        }
    }
}
