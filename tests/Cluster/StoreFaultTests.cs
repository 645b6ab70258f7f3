using System.Net;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;
using ZikaCluster.Api.V1;

namespace ZikaCluster.Tests.Cluster;

[Collection(nameof(FaultTests))]
public sealed class StoreFaultTests(Postgres postgres) : IClassFixture<Postgres>, IDisposable
{
    private const string Endless = "model: outbreak\noutputs: [I]\nmembers: 1e8";
    private const string EndSessions = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE usename = 'silo'";

    private readonly HttpClient _http = new(new HttpClientHandler { UseProxy = false });

    [Fact]
    public async Task A_job_outlasts_every_fault_of_the_store_while_readiness_fails_and_the_calls_agree()
    {
        using var cluster = new LocalCluster(postgres);
        using var link = new LossyLink(postgres.Port);
        string name = new Uri(cluster.Database).AbsolutePath[1..];

        // A limit on connections does not bind an administrator.
        postgres.Execute("CREATE ROLE silo LOGIN", $"ALTER DATABASE {name} OWNER TO silo");
        cluster.Database = $"postgres://silo@127.0.0.1:{link.Port}/{name}?sslmode=disable";
        await cluster.Start(silos: 1);
        using var channel = GrpcChannel.ForAddress(cluster.GrpcUrl);
        var jobs = new JobService.JobServiceClient(channel.Intercept(WithToken));
        Job job = await jobs.Submit(Endless);
        await cluster.UntilCheckpoint();

        // Sessions that begin now stay read-only after the setting is gone.
        postgres.Execute($"ALTER DATABASE {name} SET default_transaction_read_only = on", EndSessions);
        await AssertWaits(canRead: true);
        postgres.Execute($"ALTER DATABASE {name} RESET default_transaction_read_only");
        await AssertGoesOn();

        await postgres.RestartAsStandby();
        await AssertWaits(canRead: true);
        await postgres.Promote();
        await AssertGoesOn();

        postgres.Execute("ALTER ROLE silo CONNECTION LIMIT 0", EndSessions);
        await AssertWaits(canRead: false);
        postgres.Execute("ALTER ROLE silo CONNECTION LIMIT -1");
        await AssertGoesOn();

        link.IsCut = true;
        await AssertWaits(canRead: false);
        link.IsCut = false;
        await AssertGoesOn();

        link.LosesCommits = true;
        await AssertUnavailable(Cancel);
        link.LosesCommits = false;
        Assert.Equal(Job.Types.State.Cancelled, (await Cancel()).State);
        await AssertBothSay(Job.Types.State.Cancelled);

        async Task AssertWaits(bool canRead)
        {
            await UntilAllAnswer(cluster, HttpStatusCode.ServiceUnavailable);

            // A running job writes every second, so it meets the fault.
            await Task.Delay(TimeSpan.FromSeconds(1.5));
            await AssertUnavailable(Cancel);
            await (canRead ? AssertBothSay(Job.Types.State.Running) : AssertUnavailable(Listed));
        }

        async Task AssertGoesOn()
        {
            await UntilAllAnswer(cluster, HttpStatusCode.OK);
            Job before = await Listed();
            await Child.Until(async () => !before.Equals(await Listed()));
            await AssertBothSay(Job.Types.State.Running);
        }

        async Task AssertBothSay(Job.Types.State state)
        {
            Assert.Equal(state, (await jobs.GetJobAsync(new GetJobRequest { Id = job.Id })).State);
            Assert.Equal(state, (await Listed()).State);
        }

        async Task<Job> Listed() => (await jobs.ListJobsAsync(new ListJobsRequest())).Jobs.Single();

        async Task<Job> Cancel() => await jobs.CancelJobAsync(new CancelJobRequest { Id = job.Id });
    }

    [Fact]
    public async Task A_job_whose_every_write_lands_but_reports_an_error_ends_with_the_embedded_bytes()
    {
        using var link = new LossyLink(postgres.Port);
        string database = postgres.NewDatabase().Replace($":{postgres.Port}/", $":{link.Port}/");
        await using var server = new Server { Variables = [("ZIKA_DATABASE", database)] };
        await server.InitializeAsync();
        const string Text = "model: outbreak\nparameters:\n  beta_h: uniform(0.2, 0.5)\nmembers: 5000";
        string scenario = server.Folder.Write("s.yaml", Text);
        var request = new SubmitJobRequest { Source = JobCalls.Source(Text), RequestId = "once" };

        link.LosesCommits = true;
        await AssertUnavailable(async () => await server.Jobs.SubmitJobAsync(request));
        Job job = await server.Jobs.Await(await server.Jobs.SubmitJobAsync(request));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await Readiness(server.HttpUrl));
        link.LosesCommits = false;

        Assert.Equal(Job.Types.State.Succeeded, job.State);
        Assert.InRange(link.LostCommits, 3, int.MaxValue);
        Assert.Equal(job, Assert.Single((await server.Jobs.ListJobsAsync(new ListJobsRequest())).Jobs));
        Assert.Equal(HttpStatusCode.OK, await Readiness(server.HttpUrl));
        await server.Folder.Zika("run", scenario, "--out", "served", "--server", server.GrpcUrl);
        await server.Folder.Zika("run", scenario, "--out", "alone");
        Results.AssertSameBytes(server.Folder["alone"], server.Folder["served"]);
    }

    [Fact]
    public async Task A_servers_job_waits_for_room_on_the_embedded_stores_disk()
    {
        string prlimit = Programs.Require("prlimit");
        using var folder = new TempFolder();

        // A limit on file size fails writes as a full disk does. The runtime's own mapped file must not meet it.
        string[] serve = [Child.ZikaPath, "serve", "--grpc", "127.0.0.1:0", "--http", "127.0.0.1:0", "--data", "data"];
        string[] shell = ["-c", "trap '' XFSZ; echo $$; exec \"$@\"", "-", .. serve];
        using var server = new Child("bash", shell, folder.Path, ("DOTNET_EnableWriteXorExecute", "0"));
        string process = await server.ReadLine();
        string[] urls = [.. (await server.ReadLine()).Split(' ').Where(word => word.Contains("://"))];
        using var channel = GrpcChannel.ForAddress(urls[0]);
        var jobs = new JobService.JobServiceClient(channel);
        var job = new GetJobRequest { Id = (await jobs.Submit(Endless)).Id };

        await LimitFiles("1");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await Readiness(urls[1]));
        await Task.Delay(TimeSpan.FromSeconds(3));
        await LimitFiles("unlimited");

        Assert.Equal(HttpStatusCode.OK, await Readiness(urls[1]));
        Job before = await jobs.GetJobAsync(job);
        Assert.Equal(Job.Types.State.Running, before.State);
        await Child.Until(async () => !before.Equals(await jobs.GetJobAsync(job)));
        Assert.Equal(Job.Types.State.Running, (await jobs.GetJobAsync(job)).State);

        async Task LimitFiles(string bytes) =>
            (await Child.Run(prlimit, ["--pid", process, $"--fsize={bytes}:"], folder.Path)).Expect(0);
    }

    public void Dispose() => _http.Dispose();

    private static Metadata WithToken(Metadata headers) => [.. headers, new("authorization", $"Bearer {LocalCluster.Secret}")];

    private static async Task AssertUnavailable(Func<Task<Job>> call) =>
        Assert.Equal(StatusCode.Unavailable, (await Assert.ThrowsAsync<RpcException>(call)).StatusCode);

    private async Task UntilAllAnswer(LocalCluster cluster, HttpStatusCode status)
    {
        foreach (string url in cluster.Urls.Values)
        {
            await Child.Until(async () => await Readiness(url) == status);
        }
    }

    private async Task<HttpStatusCode> Readiness(string url) => (await _http.GetAsync($"{url}/readyz")).StatusCode;
}
