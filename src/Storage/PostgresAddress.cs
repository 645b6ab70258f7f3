using Npgsql;

namespace ZikaCluster.Storage;

/// <summary>Reads a database's address: one of libpq's URLs, or Npgsql's connection string. No error repeats any of it.</summary>
internal static class PostgresAddress
{
    // Npgsql remembers for ten seconds that a host was down or a standby, which would lengthen every failover.
    private const int HostRecheckSeconds = 1;

    public static NpgsqlDataSource ToSource(string address)
    {
        NpgsqlConnectionStringBuilder settings = Parse(address);
        try
        {
            // Npgsql checks what kind of server it has reached only if it has several to choose from.
            if (settings.TargetSessionAttributes is not null && !settings.Host!.Contains(','))
            {
                settings.Host = $"{settings.Host},{settings.Host}";
            }

            return NpgsqlDataSource.Create(settings.ConnectionString);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or NotSupportedException)
        {
            throw Unreadable();
        }
    }

    public static NpgsqlConnectionStringBuilder Parse(string address)
    {
        try
        {
            bool isUrl = address.Contains("://", StringComparison.Ordinal);
            NpgsqlConnectionStringBuilder settings = isUrl ? LibpqKeywords.ToSettings(LibpqUrl.Read(address)) : new(address);

            // Debian's and other slim images lack the Kerberos library, and trying it prints an error at each start.
            if (!settings.ShouldSerialize("GSS Encryption Mode"))
            {
                settings.GssEncryptionMode = GssEncryptionMode.Disable;
            }

            if (!settings.ShouldSerialize("Host Recheck Seconds"))
            {
                settings.HostRecheckSeconds = HostRecheckSeconds;
            }

            return settings.Host is { Length: > 0 } ? settings : throw Unreadable();
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            throw Unreadable();
        }
    }

    private static StoreException Unreadable() =>
        new(
            "the database's address cannot be read; write postgres://user:password@host/name, or Host=…;Username=…;Database=…",
            isTransient: false
        );
}
