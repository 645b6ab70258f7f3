using System.Text.RegularExpressions;
using Grpc.Net.Client;
using ZikaCluster.Api.V1;

namespace ZikaCluster.Tests.Support;

/// <summary><c>zika serve</c> on free ports, shared by a class of tests.</summary>
public sealed partial class Server : IAsyncLifetime
{
    internal TempFolder Folder { get; } = new();

    internal (string Name, string Value)[] Variables { get; set; } = [];

    internal Child Process { get; private set; }

    internal string GrpcUrl { get; private set; }

    internal string HttpUrl { get; private set; }

    internal GrpcChannel Channel { get; private set; }

    internal JobService.JobServiceClient Jobs => new(Channel);

    /// <summary>Also starts it again, on the same store, after it was stopped.</summary>
    public async ValueTask InitializeAsync()
    {
        Process?.Dispose();
        Channel?.Dispose();
        Process = new Child(
            Child.ZikaPath,
            ["serve", "--grpc", "127.0.0.1:0", "--http", "127.0.0.1:0", "--data", "data"],
            Folder.Path,
            Variables
        );
        MatchCollection urls = Url().Matches(await Process.ReadLine());
        (GrpcUrl, HttpUrl) = (urls[0].Value, urls[1].Value);
        Channel = GrpcChannel.ForAddress(GrpcUrl);
    }

    public ValueTask DisposeAsync()
    {
        Channel?.Dispose();
        Process?.Dispose();
        Folder.Dispose();
        return ValueTask.CompletedTask;
    }

    [GeneratedRegex(@"http://\S+")]
    private static partial Regex Url();
}
