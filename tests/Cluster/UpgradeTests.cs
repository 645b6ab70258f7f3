using ZikaCluster.Engine;
using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Cluster;

[Collection(nameof(FaultTests))]
public sealed class UpgradeTests(Postgres postgres) : IClassFixture<Postgres>
{
    private const string Long = """
        model: outbreak
        parameters: { beta_h: 'uniform(0.2, 0.5)' }
        outputs: [cases]
        solver: { method: rk4, step: 0.002, max_steps: 1000000 }
        members: 4096
        """;

    [Fact]
    public async Task No_job_stalls_while_two_builds_share_a_cluster_and_a_restart_is_reported()
    {
        using var cluster = new LocalCluster(postgres);
        string otherBuild = OtherBuild(cluster.Folder["other"]);
        await cluster.Start(silos: 1);
        (await cluster.Zika("run", cluster.Folder.Write("long.yaml", Long), "--detach").Finish()).Expect(0);
        await Child.Until(() => cluster.Holds($"SELECT 1 FROM jobs WHERE state = {(int)JobState.Running}"));
        cluster.Program = otherBuild;
        await cluster.StartSilo(1);

        // Its twenty grains all but surely lie on both silos.
        string sweep = cluster.Folder.Write("sweep.yaml", "model: outbreak\nsweep: { rho: 'range(0.01, 0.2, 0.01)' }");
        (await cluster.Zika("run", sweep).Finish()).Expect(0);
        Assert.True(await cluster.HasUnfinishedJob());
        cluster.Silos[0].Signal("TERM");
        (await cluster.Silos[0].Finish()).Expect(0);
        string id =
            (await cluster.Zika("jobs", "list").Finish()).Output.Split('\n').Single(line => line.Contains("long")).Split(' ')[0];
        Outcome fetched = (await cluster.Zika("jobs", "fetch", id).Finish()).Expect(0);

        Assert.Contains("and started afresh under", fetched.Errors);
        await cluster.Silos[1].UntilLogged(line => line.Contains($"Job {id} starts afresh"));
    }

    /// <summary>A copy of the program in which the engine has another module id, which is all that tells builds apart.</summary>
    private static string OtherBuild(string folder)
    {
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory, "*", SearchOption.AllDirectories))
        {
            string copy = Path.Combine(folder, Path.GetRelativePath(AppContext.BaseDirectory, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }

        var engine = typeof(EngineVersion).Module;
        byte[] bytes = File.ReadAllBytes(engine.FullyQualifiedName);
        bytes[bytes.AsSpan().IndexOf(engine.ModuleVersionId.ToByteArray())] ^= 1;
        File.WriteAllBytes(Path.Combine(folder, engine.Name), bytes);
        return Path.Combine(folder, Path.GetFileName(Child.ZikaPath));
    }
}
