using System.Net;
using System.Security.Cryptography.X509Certificates;

namespace ZikaCluster.Tests.Gateway;

public sealed class AccessTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task Over_TLS_only_the_health_checks_answer_without_the_token()
    {
        using X509Certificate2 certificate = Certificates.Issue("test", issuer: null, isAuthority: true);
        string pem = _folder.Write("cert.pem", certificate.ExportCertificatePem());
        using var server = new Child(
            Child.ZikaPath,
            ["serve", "--grpc", "127.0.0.1:0", "--http", "127.0.0.1:0", "--data", "data"],
            _folder.Path,
            ("ZIKA_TOKEN", "right"),
            ("ZIKA_TLS_CERT", pem),
            ("ZIKA_TLS_KEY", _folder.Write("key.pem", certificate.KeyPem()))
        );
        string[] urls =
        [
            .. (await server.ReadLine()).Split(' ').Where(word => word.StartsWith("https://", StringComparison.Ordinal)),
        ];
        using var http = new HttpClient(
            new HttpClientHandler { ServerCertificateCustomValidationCallback = (_, sent, _, _) => certificate.Equals(sent) }
        );

        Assert.Contains("There are no jobs", (await List("right")).Expect(0).Output);
        Assert.Contains("the bearer token is missing or wrong", (await List("wrong")).Expect(1).Errors);
        Assert.Contains("the bearer token is missing or wrong", (await List("")).Expect(1).Errors);
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync($"{urls[1]}/readyz")).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync($"{urls[1]}/other")).StatusCode);

        async Task<Outcome> List(string token)
        {
            using var client = new Child(
                Child.ZikaPath,
                ["jobs", "list", "--server", urls[0]],
                _folder.Path,
                ("ZIKA_TOKEN", token),
                ("SSL_CERT_FILE", pem)
            );
            return await client.Finish();
        }
    }

    [Theory]
    [InlineData("serve --grpc 0.0.0.0:0 --data /dev/null/never", 2, "set ZIKA_TOKEN")]
    [InlineData("gateway --http 0.0.0.0:0", 2, "set ZIKA_TOKEN")]
    [InlineData("gateway", 2, "a cluster needs Redis")]
    [InlineData("silo", 2, "share PostgreSQL")]
    [InlineData("jobs list --database Password=hunter2;nonsense", 1, "the database's address cannot be read")]
    public async Task An_unsafe_or_incomplete_setting_is_refused_without_repeating_a_secret(
        string command,
        int exitCode,
        string message
    )
    {
        string errors = (await Child.RunZika(_folder, command.Split(' '))).Expect(exitCode).Errors;

        Assert.Contains(message, errors);
        Assert.DoesNotContain("hunter2", errors);
    }

    public void Dispose() => _folder.Dispose();
}
