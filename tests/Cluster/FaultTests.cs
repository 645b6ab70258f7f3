using System.Globalization;
using System.Net;

namespace ZikaCluster.Tests.Cluster;

/// <summary>These run alone, because busy cores would fail the silos' probes of each other.</summary>
[CollectionDefinition(nameof(FaultTests), DisableParallelization = true)]
[Collection(nameof(FaultTests))]
public sealed class FaultTests(Postgres postgres, FaultTests.Embedded embedded)
    : IClassFixture<Postgres>,
        IClassFixture<FaultTests.Embedded>
{
    private const int Members = 2_000_000;

    // Silos go on working through a rolling restart and the loss of Redis, so those need a job that outlasts them.
    private const int MembersOfLongJob = 5_000_000;

    [Theory]
    [InlineData("gateway-and-database", Members)]
    [InlineData("holder", Members)]
    [InlineData("most-silos", Members)]
    [InlineData("scale-in", Members)]
    [InlineData("worker", Members)]
    [InlineData("every-silo", Members)]
    [InlineData("frozen", Members)]
    [InlineData("rolling", MembersOfLongJob)]
    [InlineData("redis", MembersOfLongJob)]
    public async Task A_running_job_ends_with_the_embedded_runs_bytes_after_a_fault(string fault, int members)
    {
        using var cluster = new LocalCluster(postgres);
        await cluster.Start();
        Child client = cluster.Zika(Run(members));
        await cluster.UntilCheckpoint();

        await Inflict(cluster, fault);

        await AssertEndsRight(cluster, client, members);
        Assert.DoesNotContain(
            LocalCluster.Secret,
            string.Concat(cluster.Silos.Select(silo => silo.ErrorsSoFar)) + Results.Record(cluster.Folder["out"])
        );
    }

    [Fact]
    public async Task Silos_that_join_in_the_middle_of_a_job_take_part()
    {
        using var cluster = new LocalCluster(postgres);
        await cluster.Start(silos: 1);
        Child client = cluster.Zika(Run(Members));
        await Child.Until(cluster.HasUnfinishedJob);

        await Task.WhenAll(cluster.StartSilo(1), cluster.StartSilo(2));

        Assert.Equal(3, (await AssertEndsRight(cluster, client, Members)).Length);
    }

    [Fact]
    public async Task A_track_shows_the_embedded_bytes_straight_after_a_silo_dies_in_its_update()
    {
        using var cluster = new LocalCluster(postgres);
        using var alone = new TempFolder();
        string[] create = ["track", "create", "town", Repository.PathOf("examples/tracking/town.yaml")],
            update = ["track", "update", "town", Repository.PathOf("examples/tracking/later-cases.csv"), "--detach"],
            show = ["track", "show", "town", "--out", "out"];
        foreach (string[] command in new[] { create, update, show })
        {
            await alone.Zika(command);
        }

        await cluster.Start();
        (await cluster.Zika(create).Finish()).Expect(0);
        (await cluster.Zika(update).Finish()).Expect(0);
        Assert.True(await cluster.HasUnfinishedJob());
        cluster.Holder.Kill();

        (await cluster.Zika(show).Finish()).Expect(0);
        Results.AssertSameBytes(alone["out"], cluster.Folder["out"]);
    }

    [Fact]
    public async Task A_finished_arm_of_the_standard_job_keeps_under_50_MB()
    {
        TempFolder folder = await embedded.With(Members);

        Assert.InRange(Directory.GetFiles(folder["data"]).Sum(path => new FileInfo(path).Length), 1, 50_000_000);
    }

    private static string[] Run(int members) =>
        ["run", Repository.PathOf("examples/standard-job.yaml"), "--members", $"{members}", "--out", "out"];

    private static Child[] HolderAndAnother(LocalCluster cluster) =>
        [cluster.Holder, cluster.Silos.First(silo => silo != cluster.Holder)];

    private static async Task AssertMetricsShowTheJob(LocalCluster cluster)
    {
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        string[] lines = (await http.GetStringAsync($"{cluster.Urls[cluster.Holder]}/metrics")).Split('\n');
        string waiting = lines.Single(line => line.StartsWith("zika_waiting_members ", StringComparison.Ordinal));
        Assert.Contains("zika_unfinished_jobs 1", lines);
        Assert.InRange(long.Parse(waiting.Split(' ')[1], CultureInfo.InvariantCulture), 1, Members);

        // On the API's own port, the metrics need the token.
        Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync($"{cluster.Urls[cluster.Gateway]}/metrics")).StatusCode);
    }

    /// <summary>Returns each silo's members.</summary>
    private async Task<long[]> AssertEndsRight(LocalCluster cluster, Child client, int members)
    {
        (await client.Finish()).Expect(0);
        Results.AssertSameBytes((await embedded.With(members))["out"], cluster.Folder["out"]);
        long[] shares = [.. Results.Record(cluster.Folder["out"])["silos"]!.AsObject().Select(silo => (long)silo.Value!)];
        Assert.Equal(members, shares.Sum());
        return shares;
    }

    private async Task Inflict(LocalCluster cluster, string fault)
    {
        Assert.True(await cluster.HasUnfinishedJob());
        switch (fault)
        {
            case "gateway-and-database":
                cluster.Gateway.Kill();
                await Task.WhenAll(postgres.Restart(), cluster.StartGateway());
                break;
            case "holder":
                cluster.Holder.Kill();
                break;
            case "worker":
                cluster.Silos.First(silo => silo != cluster.Holder).Kill();
                break;
            case "most-silos":
                Array.ForEach(HolderAndAnother(cluster), silo => silo.Kill());
                break;
            case "scale-in":
                await AssertMetricsShowTheJob(cluster);
                Child[] leaving = HolderAndAnother(cluster);
                Array.ForEach(leaving, silo => silo.Signal("TERM"));
                Assert.All(await Task.WhenAll(leaving.Select(silo => silo.Finish())), outcome => outcome.Expect(0));
                break;
            case "every-silo":
                Array.ForEach(cluster.Silos, silo => silo.Kill());
                await cluster.StartSilos();
                break;
            case "frozen":
                Child frozen = cluster.Holder;
                frozen.Signal("STOP");
                await Child.Until(() =>
                    Task.FromResult(cluster.Silos.Count(silo => silo.ErrorsSoFar.Contains("is running")) > 1)
                );
                frozen.Signal("CONT");
                break;
            case "rolling":
                foreach ((int index, Child silo) in cluster.Silos.ToList().Index())
                {
                    Assert.True(await cluster.HasUnfinishedJob());
                    silo.Signal("TERM");
                    (await silo.Finish()).Expect(0);
                    await cluster.StartSilo(index);
                }

                break;
            default:
                cluster.Redis.Kill();
                await cluster.StartRedis();
                await Child.Until(() => Task.FromResult(cluster.Silos.All(silo => silo.HasExited)));
                await cluster.StartSilos();
                break;
        }
    }

    /// <summary>The same job with no cluster, run once for each size.</summary>
    public sealed class Embedded : IDisposable
    {
        private readonly Dictionary<int, TempFolder> _runs = [];

        public void Dispose()
        {
            foreach (TempFolder folder in _runs.Values)
            {
                folder.Dispose();
            }
        }

        internal async Task<TempFolder> With(int members)
        {
            if (!_runs.TryGetValue(members, out TempFolder folder))
            {
                _runs[members] = folder = new TempFolder();
                await folder.Zika(Run(members));
            }

            return folder;
        }
    }
}
