using ZikaCluster.Api.V1;
using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Cli;

public sealed class ResumeTests(ResumeTests.Uninterrupted whole) : IClassFixture<ResumeTests.Uninterrupted>
{
    private static readonly string[] Run = ["run", Repository.PathOf("examples/standard-job.yaml"), "--members", "700000"];

    [Theory]
    [InlineData("KILL", 137)]
    [InlineData("INT", 130)]
    public async Task After_a_signal_the_same_command_resumes_and_gives_the_same_bytes(string signal, int exitCode)
    {
        using var folder = new TempFolder();
        using (Child first = Child.Zika(folder, [.. Run, "--threads", "1", "--out", "out"]))
        {
            await UntilCheckpoint(folder);
            first.Signal(signal);
            (await first.Finish()).Expect(exitCode);
        }

        await folder.Zika([.. Run, "--out", "out"]);

        Results.AssertSameBytes(whole.Folder["out"], folder["out"]);
        Assert.InRange((long)Results.Record(folder["out"])["resumed"]!, 1, 699_999);
        Assert.DoesNotMatch("running|queued", (await Child.RunZika(folder, "jobs", "list")).Output);
    }

    [Fact]
    public async Task A_server_that_was_killed_finishes_its_job_with_no_one_asking()
    {
        await using var server = new Server { Variables = [("ZIKA_THREADS", "1")] };
        await server.InitializeAsync();
        string id = (await server.Folder.Zika([.. Run, "--server", server.GrpcUrl, "--detach"])).Output.Trim();
        server.Process.Kill();

        await server.InitializeAsync();
        await Child.Until(async () =>
            (await server.Jobs.ListJobsAsync(new ListJobsRequest())).Jobs[0].State == Job.Types.State.Succeeded
        );

        await server.Folder.Zika("jobs", "fetch", id, "--server", server.GrpcUrl, "--out", "out");
        Results.AssertSameBytes(whole.Folder["out"], server.Folder["out"]);
        server.Process.Signal("TERM");
        string[] log = (await server.Process.Finish()).Expect(0).Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal([id, id], log.Select(line => (string)System.Text.Json.Nodes.JsonNode.Parse(line)!["State"]!["JobId"]!));
    }

    private static async Task UntilCheckpoint(TempFolder folder)
    {
        using var store = SqliteDatabase.Open(folder["data"]);
        await Child.Until(() => store.Read(sql => sql.Number("SELECT 1 FROM chunks WHERE kind = 'checkpoint'") is not null));
    }

    public sealed class Uninterrupted : IAsyncLifetime
    {
        internal TempFolder Folder { get; } = new();

        public async ValueTask InitializeAsync() => await Folder.Zika([.. Run, "--out", "out"]);

        public ValueTask DisposeAsync()
        {
            Folder.Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
