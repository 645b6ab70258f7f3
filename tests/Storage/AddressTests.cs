using Npgsql;
using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Storage;

/// <summary>Where a URL leads is checked against psql, which reads it with libpq itself.</summary>
public sealed class AddressTests(Postgres postgres) : IClassFixture<Postgres>, IDisposable
{
    private const string Session =
        "SELECT concat_ws(' ', current_user, current_database(), inet_server_port(), current_setting('work_mem'), "
        + "(SELECT client_dn FROM pg_stat_ssl WHERE pid = pg_backend_pid()))";

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("postgresql://zika@127.0.0.1:PORT/NAME?connect_timeout=5&gssencmode=disable&application_name=a%20b")]
    [InlineData("postgres://zika@127.0.0.1:PORT/NAME?connect_timeout=0&target_session_attrs=read-write")]
    [InlineData("postgres://zika@127.0.0.1:PORT/NAME?keepalives=1&keepalives_idle=30&keepalives_interval=5&keepalives_count=3")]
    [InlineData("postgres://zika@127.0.0.1:PORT/NAME?keepalives_interval=5&tcp_user_timeout=9000&channel_binding=disable")]
    [InlineData("postgres://zika:a?b%40c@127.0.0.1:PORT/NAME?options=-c%20work_mem%3D7MB&keepalives=0")]
    [InlineData("postgres://zika@127.0.0.1:CLOSED,127.0.0.1:PORT/NAME?target_session_attrs=primary")]
    [InlineData("postgres://zika@[::1]:CLOSED,127.0.0.1:PORT/NAME")]
    [InlineData("postgres:///?host=127.0.0.1,127.0.0.1&port=CLOSED,PORT&user=zika&dbname=NAME")]
    [InlineData("postgres://zika@/NAME?hostaddr=127.0.0.1&port=PORT")]
    [InlineData("postgres://zika@FOLDER:PORT/NAME")]
    [InlineData("postgres:///NAME?host=FOLDER&port=PORT&user=zika&keepalives_idle=30")]
    [InlineData("postgres://zika@FOLDER:CLOSED,FOLDER:PORT/NAME")]
    public Task A_URL_opens_the_session_that_libpq_opens(string url) => AssertSameSession(Filled(url));

    [Fact]
    public Task A_server_of_the_wrong_kind_is_refused_as_libpq_refuses_it() =>
        AssertBothRefuse(Filled("postgres://zika@127.0.0.1:PORT/NAME?target_session_attrs=standby"));

    [Fact]
    public async Task Certificates_are_sent_and_checked_as_libpq_does()
    {
        string url = Filled("postgres://zika@127.0.0.1:PORT/NAME");
        using var root = Certificates.Issue("root", issuer: null, isAuthority: true);
        using var stranger = Certificates.Issue("stranger", issuer: null, isAuthority: true);
        using var server = Certificates.Issue("127.0.0.1", root, isAuthority: false);
        using var client = Certificates.Issue("zika", root, isAuthority: false);
        await postgres.WriteOwnFile("data/server.crt", server.ExportCertificatePem());
        await postgres.WriteOwnFile("data/server.key", server.KeyPem());
        string trusted = await postgres.WriteOwnFile("root.crt", root.ExportCertificatePem());
        postgres.Execute("ALTER SYSTEM SET ssl = on", $"ALTER SYSTEM SET ssl_ca_file = '{trusted}'");
        await postgres.Restart();
        string certificate = _folder.Write("client.crt", client.ExportCertificatePem());
        string key = _folder.Write("client.key", client.KeyPem());
        string wrongRoot = _folder.Write("stranger.crt", stranger.ExportCertificatePem());
        (await Child.Run("chmod", ["600", key], _folder.Path)).Expect(0);

        string session =
            await AssertSameSession($"{url}?sslmode=verify-full&sslrootcert={trusted}&sslcert={certificate}&sslkey={key}");

        Assert.EndsWith("CN=zika", session);
        await AssertBothRefuse($"{url}?sslmode=require&sslrootcert={wrongRoot}");
        await AssertBothRefuse($"{url}?sslmode=verify-full&sslrootcert={_folder["missing.crt"]}");
    }

    [Fact]
    public void Keywords_that_a_session_does_not_show_reach_their_settings()
    {
        NpgsqlConnectionStringBuilder settings = PostgresAddress.Parse(
            "postgres://u:p%2F%40@[::1]/d?connect_timeout=7&keepalives_idle=30&keepalives_interval=5&gssencmode=require"
                + "&sslrootcert=system&require_auth=scram-sha-256&load_balance_hosts=random&command_timeout=9"
        );

        Assert.Equal(("::1", 5432, "p/@"), (settings.Host, settings.Port, settings.Password));
        Assert.Equal((7, 9), (settings.Timeout, settings.CommandTimeout));
        Assert.Equal((30, 5), (settings.TcpKeepAliveTime, settings.TcpKeepAliveInterval));
        Assert.Equal((GssEncryptionMode.Require, SslMode.VerifyFull), (settings.GssEncryptionMode, settings.SslMode));
        Assert.True(settings.LoadBalanceHosts);
    }

    [Theory]
    [InlineData("postgres://u:hunter2@h/d?sslcrl=list.pem", "has sslcrl, which is not supported")]
    [InlineData("postgres://u:hunter2@h/d?nonsense=1", "cannot be read")]
    [InlineData("postgres://u:hunter2/@h/d", "cannot be read")]
    [InlineData("postgres://u:hunter2@h:99999/d", "cannot be read")]
    [InlineData("postgres://u:hunter2@a,b/d?port=1,2,3", "cannot be read")]
    [InlineData("postgres://u:hunter2@h/d?sslrootcert=system&sslmode=require", "cannot be read")]
    public void A_bad_URL_is_refused_without_its_password(string url, string message)
    {
        string error = Assert.Throws<StoreException>(() => PostgresAddress.Parse(url)).ToString();

        Assert.Contains(message, error);
        Assert.DoesNotContain("hunter2", error);
    }

    public void Dispose() => _folder.Dispose();

    private string Filled(string url) =>
        url.Replace("NAME", new Uri(postgres.NewDatabase()).AbsolutePath[1..])
            .Replace("PORT", $"{postgres.Port}")
            .Replace("CLOSED", $"{Ports.Free()}")
            .Replace("FOLDER", Uri.EscapeDataString(postgres.Folder.Path));

    private async Task<string> AssertSameSession(string url)
    {
        using var database = PostgresDatabase.Open(url);
        string session = await database.Read(sql => sql.Query(row => row.GetString(0), Session).Single());
        Assert.Equal((await Psql(url)).Expect(0).Output.Trim(), session);
        return session;
    }

    private async Task AssertBothRefuse(string url)
    {
        (await Psql(url)).Expect(2);
        Assert.Throws<StoreException>(() => PostgresDatabase.Open(url));
    }

    private Task<Outcome> Psql(string url) => Child.Run(Programs.Require("psql"), ["-XAtc", Session, url], _folder.Path);
}
