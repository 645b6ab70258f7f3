using System.Net;
using Google.Rpc;
using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Gateway;

public class OperationsTests
{
    [Fact]
    public async Task A_full_backlog_asks_for_a_retry_and_an_expired_job_goes()
    {
        await using var server = new Server { Variables = [("ZIKA_MAX_JOBS", "1"), ("ZIKA_RETENTION_DAYS", "0.00001")] };
        await server.InitializeAsync();
        var endless = new SubmitJobRequest
        {
            Source = JobCalls.Source("model: outbreak\noutputs: [I]\nmembers: 1e8"),
            RequestId = "first",
        };
        Job job = await server.Jobs.SubmitJobAsync(endless);

        var refusal = await Assert.ThrowsAsync<RpcException>(() => server.Jobs.Submit("model: outbreak"));

        Assert.Equal(
            (StatusCode.ResourceExhausted, 5),
            (refusal.StatusCode, refusal.GetRpcStatus()!.GetDetail<RetryInfo>().RetryDelay.Seconds)
        );
        Assert.Equal(job.Id, (await server.Jobs.SubmitJobAsync(endless)).Id);
        await server.Jobs.CancelJobAsync(new CancelJobRequest { Id = job.Id });
        await Child.Until(async () => (await server.Jobs.ListJobsAsync(new ListJobsRequest())).Jobs.Count == 0);
    }

    [Fact]
    public async Task Metrics_and_traces_reach_a_collector()
    {
        string url = $"http://127.0.0.1:{Ports.Free()}/";
        using var collector = new HttpListener { Prefixes = { url } };
        collector.Start();
        await using var server = new Server
        {
            Variables =
            [
                ("OTEL_EXPORTER_OTLP_ENDPOINT", url),
                ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
                ("OTEL_METRIC_EXPORT_INTERVAL", "300"),
                ("OTEL_BSP_SCHEDULE_DELAY", "300"),
            ],
        };
        await server.InitializeAsync();
        await server.Jobs.Run("model: outbreak");
        Job job = await server.Jobs.Run("model: outbreak");

        HashSet<string> missing =
        [
            "zika.members",
            "zika.cache.hits",
            "zika.piece.retries",
            "zika.backlog",
            "zika.computation",
            job.Id,
        ];
        await Child.Until(async () =>
        {
            HttpListenerContext call = await collector.GetContextAsync().WaitAsync(Child.Patience);
            missing.RemoveWhere((await new StreamReader(call.Request.InputStream).ReadToEndAsync()).Contains);
            call.Response.Close();
            return missing.Count == 0;
        });
    }

    [Fact]
    public async Task A_store_that_cannot_grow_gives_a_clear_error_and_keeps_what_it_has()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "ulimit needs a Unix");
        using var folder = new TempFolder();
        string small = folder.Write("s.yaml", "model: outbreak"),
            large = Repository.PathOf("examples/standard-job.yaml");
        await folder.Zika("run", small, "--out", "before");

        // A limit on file size fails writes as a full disk does. The runtime's own mapped file must not meet it.
        using var limited = new Child(
            "bash",
            [
                "-c",
                "trap '' XFSZ; ulimit -f 1000; exec \"$@\"",
                "-",
                Child.ZikaPath,
                "run",
                large,
                "--members",
                "50000",
                "--data",
                "data",
            ],
            folder.Path,
            ("DOTNET_EnableWriteXorExecute", "0")
        );

        Assert.Matches($"cannot use the store .*{SqliteDatabase.FileName}: its disk", (await limited.Finish()).Expect(1).Errors);
        Assert.Contains("from the cache", (await folder.Zika("run", small, "--out", "after")).Output);
        await folder.Zika("run", large, "--members", "50000");
        Results.AssertSameBytes(folder["before"], folder["after"]);
    }

    [Fact]
    public async Task A_read_only_data_folder_gives_a_clear_error_and_is_left_as_it_was()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "file modes need a Unix");
        using var folder = new TempFolder();
        string scenario = folder.Write("s.yaml", "model: outbreak"),
            store = folder[$"data/{SqliteDatabase.FileName}"];
        await folder.Zika("run", scenario);
        byte[] before = File.ReadAllBytes(store);

        // Root can write anywhere until it gives that right up.
        string asUser = Environment.IsPrivilegedProcess ? "setpriv --bounding-set -dac_override" : "";
        using var locked = new Child(
            "bash",
            [
                "-c",
                $"trap 'chmod -R u+w data' EXIT; chmod -R a-w data; {asUser} \"$@\"",
                "-",
                Child.ZikaPath,
                "run",
                scenario,
                "--data",
                "data",
            ],
            folder.Path
        );

        Assert.Contains("it cannot be written. Check its permissions", (await locked.Finish()).Expect(1).Errors);
        Assert.Equal(before, File.ReadAllBytes(store));
        Assert.Contains("from the cache", (await folder.Zika("run", scenario)).Output);
    }
}
