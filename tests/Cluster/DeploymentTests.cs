using System.Net;
using k8s;
using k8s.Models;

namespace ZikaCluster.Tests.Cluster;

[Collection(nameof(FaultTests))]
public class DeploymentTests(Postgres postgres) : IClassFixture<Postgres>
{
    [Theory]
    [InlineData("bundled", 14)]
    [InlineData("managed", 8)]
    public void An_overlays_manifests_are_strictly_valid_and_fit_together(string overlay, int count)
    {
        string folder = Repository.PathOf($"deploy/kubernetes/overlays/{overlay}");
        object[] all = [.. Load(folder)];
        V1PodTemplateSpec[] pods =
        [
            .. all.OfType<V1Deployment>().Select(one => one.Spec.Template),
            .. all.OfType<V1StatefulSet>().Select(one => one.Spec.Template),
        ];
        string[] apps = [.. pods.Select(pod => pod.Metadata.Labels["app"])];
        string[] secrets = [.. File.ReadLines(Path.Combine(folder, "secrets.env.example")).Select(line => line.Split('=')[0])];

        Assert.Equal(count, all.Length);
        Assert.All(all.OfType<V1Service>(), service => Assert.Contains(service.Spec.Selector["app"], apps));
        Assert.All(all.OfType<V1PodDisruptionBudget>(), budget => Assert.Contains(budget.Spec.Selector.MatchLabels["app"], apps));
        Assert.Equal(
            apps.Order(),
            all.OfType<V1NetworkPolicy>().Select(policy => policy.Spec.PodSelector.MatchLabels["app"]).Order()
        );
        Assert.All(
            pods.SelectMany(pod => pod.Spec.Containers)
                .SelectMany(container => container.Env)
                .Select(variable => variable.ValueFrom?.SecretKeyRef?.Key)
                .OfType<string>(),
            key => Assert.Contains(key, secrets)
        );
        Assert.ThrowsAny<Exception>(() =>
            KubernetesYaml.Deserialize<V1Service>("kind: Service\nspec: { selektor: {} }", strict: true)
        );
    }

    [Fact]
    public async Task The_manifests_own_arguments_and_environment_start_a_cluster_that_is_ready_and_runs_a_job()
    {
        using var cluster = new LocalCluster(postgres);
        await cluster.StartRedis();

        // The ports are the manifests', so the pods get a loopback address of their own.
        string address = $"127.77.{Environment.ProcessId % 250}.2";
        Dictionary<string, string> secrets = new()
        {
            ["database"] = cluster.Database,
            ["redis"] = cluster.RedisUrl,
            ["token"] = LocalCluster.Secret,
        };
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        List<(Child Process, string Ready)> pods = [];
        foreach (
            V1Container container in Load(Repository.PathOf("deploy/kubernetes/base"))
                .OfType<V1Deployment>()
                .Select(one => one.Spec.Template.Spec.Containers[0])
        )
        {
            (string Name, string Value)[] variables =
            [
                .. container.Env.Select(variable =>
                    (
                        variable.Name,
                        variable switch
                        {
                            { Name: "LISTEN" } or { ValueFrom.FieldRef.FieldPath: "status.podIP" } => address,
                            { ValueFrom.SecretKeyRef.Key: { } key } => secrets[key],
                            _ => variable.Value,
                        }
                    )
                ),
            ];
            IEnumerable<string> arguments = container.Args.Select(text =>
                variables.Aggregate(text, (done, variable) => done.Replace($"$({variable.Name})", variable.Value))
            );
            Child process = cluster.Track(new Child(Child.ZikaPath, arguments, cluster.Folder.Path, variables));
            await process.ReadLine();
            string root = $"http://{address}:{container.Ports.Single(port => port.Name == "http").ContainerPort}";
            pods.Add((process, root + container.ReadinessProbe.HttpGet.Path));
            Assert.Equal(HttpStatusCode.OK, (await http.GetAsync(root + container.LivenessProbe.HttpGet.Path)).StatusCode);
            Assert.Equal(HttpStatusCode.OK, (await http.GetAsync(pods[^1].Ready)).StatusCode);
        }

        (
            await cluster
                .Zika("run", Repository.PathOf("examples/what-if/sensitivity.yaml"), "--server", $"{address}:7411")
                .Finish()
        ).Expect(0);
        pods[0].Process.Signal("TERM");
        (await pods[0].Process.Finish()).Expect(0);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await http.GetAsync(pods[1].Ready)).StatusCode);
    }

    private static IEnumerable<object> Load(string path) =>
        Directory.Exists(path)
            ? (
                (List<object>)
                    new YamlDotNet.Serialization.Deserializer().Deserialize<Dictionary<string, object>>(
                        File.ReadAllText(Path.Combine(path, "kustomization.yaml"))
                    )["resources"]
            ).SelectMany(resource => Load(Path.Combine(path, (string)resource)))
            : KubernetesYaml.LoadAllFromString(File.ReadAllText(path), strict: true);
}
