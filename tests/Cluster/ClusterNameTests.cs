namespace ZikaCluster.Tests.Cluster;

[Collection(nameof(FaultTests))]
public sealed class ClusterNameTests(Postgres postgres) : IClassFixture<Postgres>
{
    [Fact]
    public async Task A_silo_with_another_database_joins_only_a_cluster_of_another_name()
    {
        using var cluster = new LocalCluster(postgres);
        await cluster.StartRedis();
        await cluster.StartSilo(0);

        // The same database, by its socket.
        string name = new Uri(cluster.Database).AbsolutePath[1..];
        cluster.Database = $"postgres://zika@/{name}?host={postgres.Folder.Path}&port={postgres.Port}";
        Task sameDatabase = cluster.StartSilo(1);
        cluster.Database = postgres.NewDatabase();
        Outcome refused = await cluster.NewSilo().Finish();
        await sameDatabase;

        Assert.Contains("the silos of the cluster 'zika' use another database", refused.Expect(1).Errors);
        cluster.Variables = [("ZIKA_CLUSTER", "other")];
        await Task.WhenAll(cluster.StartSilo(2), cluster.StartGateway());
        (await cluster.Zika("run", cluster.Folder.Write("s.yaml", "model: outbreak")).Finish()).Expect(0);
        Assert.Same(cluster.Silos[2], cluster.Holder);
        cluster.Variables = [("ZIKA_CLUSTER", "a/b")];
        Assert.Contains("ZIKA_CLUSTER must be", (await cluster.NewSilo().Finish()).Expect(2).Errors);

        // Once a cluster's silos are gone, its name may go to another database.
        cluster.Variables = [];
        cluster.Silos[0].Kill();
        cluster.Silos[1].Kill();
        await cluster.StartSilo(0);
    }
}
