using System.Globalization;
using Npgsql;

namespace ZikaCluster.Storage;

/// <summary>Gives libpq's connection keywords their meaning in Npgsql's settings.</summary>
internal static class LibpqKeywords
{
    private const int LongestTimeoutSeconds = 1_024;
    private const string DebianSockets = "/var/run/postgresql";

    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["krbsrvname"] = "Kerberos Service Name",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    // Npgsql has no such settings, and a connection is as safe without them.
    private static readonly string[] Ignored =
    [
        "keepalives_count", "tcp_user_timeout", "sslcompression", "sslsni", "gsslib", "gssdelegation",
    ];

    // To pass over one of these would connect elsewhere, or with fewer checks, than was asked.
    private static readonly string[] Refused =
    [
        "service", "replication", "requirepeer", "sslcertmode", "sslcrl", "sslcrldir",
        "ssl_min_protocol_version", "ssl_max_protocol_version",
    ];

    /// <summary>Empties the dictionary of the keywords that are read together.</summary>
    public static NpgsqlConnectionStringBuilder ToSettings(Dictionary<string, string> keywords)
    {
        if (Refused.FirstOrDefault(keywords.ContainsKey) is { } refused)
        {
            throw new StoreException($"the database's address has {refused}, which is not supported; leave it out", false);
        }

        var settings = new NpgsqlConnectionStringBuilder();
        TakeServers(keywords, settings);
        TakeTls(keywords, settings);
        TakeKeepalives(keywords, settings);
        foreach ((string keyword, string value) in keywords)
        {
            Apply(settings, keyword, value);
        }

        return settings;
    }

    private static void Apply(NpgsqlConnectionStringBuilder settings, string keyword, string value)
    {
        switch (keyword)
        {
            case "connect_timeout":
                settings.Timeout = Math.Clamp(Number(value), 0, LongestTimeoutSeconds);
                break;
            case "fallback_application_name":
                settings.ApplicationName ??= value;
                break;
            case "load_balance_hosts" when value is "random" or "disable":
                settings.LoadBalanceHosts = value == "random";
                break;
            case "require_auth":
                settings.RequireAuth = value.ToUpperInvariant()
                    .Replace("SCRAM-SHA-256", "ScramSHA256", StringComparison.Ordinal)
                    .Replace("PASSWORD", "Password", StringComparison.Ordinal)
                    .Replace("NONE", "None", StringComparison.Ordinal);
                break;
            case "gssencmode":
                settings.GssEncryptionMode = Enum.Parse<GssEncryptionMode>(value, ignoreCase: true);
                break;
            case "sslnegotiation":
                settings.SslNegotiation = Enum.Parse<SslNegotiation>(value, ignoreCase: true);
                break;
            case var _ when Ignored.Contains(keyword):
                break;
            default:
                // The rest have the same name in both, and Npgsql's own settings may be given too.
                settings[Renamed.GetValueOrDefault(keyword) ?? keyword.Replace('_', ' ')] = value;
                break;
        }
    }

    private static void TakeServers(Dictionary<string, string> keywords, NpgsqlConnectionStringBuilder settings)
    {
        string? names = Take(keywords, "host") ?? Environment.GetEnvironmentVariable("PGHOST");
        string[] hosts = (Take(keywords, "hostaddr") ?? names ?? "").Split(',');
        string[] ports = (Take(keywords, "port") ?? Environment.GetEnvironmentVariable("PGPORT") ?? "").Split(',');
        if (ports.Length != 1 && ports.Length != hosts.Length)
        {
            throw new FormatException();
        }

        if (hosts.Length == 1)
        {
            settings.Host = HostOf(hosts[0]);
            settings.Port = PortOf(ports[0]);
            return;
        }

        List<string> servers = [];
        for (int i = 0; i < hosts.Length; i++)
        {
            string host = hosts[i].Contains(':') ? $"[{hosts[i]}]" : HostOf(hosts[i]);
            int port = PortOf(ports.Length == 1 ? ports[0] : ports[i]);
            servers.Add($"{host}:{port}");
        }

        settings.Host = string.Join(',', servers);
    }

    private static void TakeTls(Dictionary<string, string> keywords, NpgsqlConnectionStringBuilder settings)
    {
        // Two older spellings of sslmode=require.
        bool isJdbc = Take(keywords, "ssl") == "true";
        bool isRequired = Take(keywords, "requiressl") == "1";
        string? mode = Take(keywords, "sslmode") ?? (isJdbc || isRequired ? "require" : null);
        string? root = Take(keywords, "sslrootcert");
        if (root == "system")
        {
            mode = mode is null or "verify-full" ? "verify-full" : throw new FormatException();
        }
        else if (root is not null)
        {
            // libpq checks the server against a root that it is given, even if the mode asks only for encryption.
            settings.RootCertificate = root;
            mode = mode == "require" ? "verify-ca" : mode;
        }

        if (mode is not null)
        {
            settings["SSL Mode"] = mode.Replace("-", "", StringComparison.Ordinal);
        }
    }

    private static void TakeKeepalives(Dictionary<string, string> keywords, NpgsqlConnectionStringBuilder settings)
    {
        const int UsualIdleSeconds = 7_200;
        int idle = Number(Take(keywords, "keepalives_idle") ?? "0");
        int interval = Number(Take(keywords, "keepalives_interval") ?? "0");
        bool isWanted = Number(Take(keywords, "keepalives") ?? "1") != 0;
        bool hasSocketFolder = settings.Host!.Split(',').Any(host => host[0] is '/' or '@');
        if (!isWanted || hasSocketFolder)
        {
            return;
        }

        // Npgsql takes an interval only with an idle time.
        settings.TcpKeepAlive = true;
        settings.TcpKeepAliveTime = idle == 0 && interval > 0 ? UsualIdleSeconds : idle;
        settings.TcpKeepAliveInterval = interval;
    }

    private static string HostOf(string host)
    {
        if (host.Length > 0)
        {
            return host;
        }

        if (OperatingSystem.IsWindows())
        {
            return "localhost";
        }

        return Directory.Exists(DebianSockets) ? DebianSockets : "/tmp";
    }

    private static int PortOf(string port) =>
        port.Length == 0 ? NpgsqlConnection.DefaultPort : ushort.Parse(port, CultureInfo.InvariantCulture);

    private static string? Take(Dictionary<string, string> keywords, string keyword) =>
        keywords.Remove(keyword, out string? value) ? value : null;

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
