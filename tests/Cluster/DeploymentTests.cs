using System.Net;
using k8s;
using k8s.Models;
using YamlDotNet.Serialization;
using YamlDotNet.Serialization.NamingConventions;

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

        Assert.All(
            all.OfType<V1Deployment>(),
            one => Assert.Contains("memory", one.Spec.Template.Spec.Containers[0].Resources.Limits)
        );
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
    public async Task The_manifests_own_arguments_and_environment_start_a_cluster_that_is_ready_and_runs_a_job_over_TLS()
    {
        using var cluster = new LocalCluster(postgres);
        await cluster.StartRedis();

        // The ports are the manifests', so each pod gets a loopback address of its own.
        string[] addresses = [$"127.77.{Environment.ProcessId % 250}.2", $"127.77.{Environment.ProcessId % 250}.3"];
        (string, string)[] tls = WriteChain(cluster.Folder, addresses[1]);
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
            string address = addresses[pods.Count];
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
            Child process = cluster.Track(new Child(Child.ZikaPath, arguments, cluster.Folder.Path, [.. variables, .. tls]));
            await process.ReadLine();
            string probed = container.ReadinessProbe.HttpGet.Port.Value;
            string root = $"http://{address}:{container.Ports.Single(port => port.Name == probed).ContainerPort}";
            Assert.Equal(probed, container.LivenessProbe.HttpGet.Port.Value);
            Assert.Equal(probed, container.StartupProbe.HttpGet.Port.Value);
            Assert.Contains("\nzika_unfinished_jobs 0\n", await http.GetStringAsync($"{root}/metrics"));
            Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync($"{root}/v1/jobs")).StatusCode);
            pods.Add((process, root + container.ReadinessProbe.HttpGet.Path));
            Assert.Equal(HttpStatusCode.OK, (await http.GetAsync(root + container.LivenessProbe.HttpGet.Path)).StatusCode);
            Assert.Equal(HttpStatusCode.OK, (await http.GetAsync(pods[^1].Ready)).StatusCode);
        }

        // The client knows only the root.
        cluster.Variables = [("SSL_CERT_FILE", cluster.Folder["root.pem"])];
        string scenario = Repository.PathOf("examples/what-if/sensitivity.yaml");
        (await cluster.Zika("run", scenario, "--server", $"https://{addresses[1]}:7411").Finish()).Expect(0);
        pods[0].Process.Signal("TERM");
        (await pods[0].Process.Finish()).Expect(0);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await http.GetAsync(pods[1].Ready)).StatusCode);
    }

    [Fact]
    public async Task The_Compose_files_own_commands_and_environment_start_a_cluster_that_tracks_an_outbreak()
    {
        using var cluster = new LocalCluster(postgres);
        await cluster.StartRedis();
        string address = $"127.77.{Environment.ProcessId % 250}.3";

        // Only the hosts and the program's path differ from a container's. An unknown key is an error.
        string text = File.ReadAllText(Repository.PathOf("deploy/compose.yaml"))
            .Replace("postgres://zika:${ZIKA_PASSWORD:?}@postgres/zika", cluster.Database)
            .Replace("redis:6379", new Uri(cluster.RedisUrl).Authority)
            .Replace("${ZIKA_PASSWORD:?}", LocalCluster.Secret)
            .Replace("${ZIKA_TOKEN:?}", LocalCluster.Secret)
            .Replace("$$(hostname -i)", address)
            .Replace("0.0.0.0", address)
            .Replace("/app/zika", Child.ZikaPath);
        Compose compose = new DeserializerBuilder()
            .WithNamingConvention(UnderscoredNamingConvention.Instance)
            .Build()
            .Deserialize<Compose>(text);
        foreach (Service service in compose.Services.Values.Where(service => service.Build is not null))
        {
            string[] command = service.Entrypoint ?? [Child.ZikaPath, .. service.Command];
            await cluster
                .Track(
                    new Child(
                        command[0],
                        command[1..],
                        cluster.Folder.Path,
                        [.. service.Environment.Select(entry => (entry.Key, entry.Value))]
                    )
                )
                .ReadLine();
        }

        Outcome created = await cluster
            .Zika("track", "create", "town", Repository.PathOf("examples/tracking/town.yaml"), "--server", $"{address}:7411")
            .Finish();

        Assert.Contains("The fit converged", created.Expect(0).Output);
        Assert.Empty(compose.Services.Values.SelectMany(service => service.DependsOn).Except(compose.Services.Keys));
        Assert.Equal(
            compose.Volumes.Keys,
            compose.Services.Values.SelectMany(service => service.Volumes).Select(volume => volume.Split(':')[0])
        );
    }

    private static (string, string)[] WriteChain(TempFolder folder, string address)
    {
        using var root = Certificates.Issue("root", issuer: null, isAuthority: true);
        using var intermediate = Certificates.Issue("intermediate", root, isAuthority: true);
        using var leaf = Certificates.Issue("gateway", intermediate, isAuthority: false, address);
        folder.Write("root.pem", root.ExportCertificatePem());
        string chain = folder.Write("chain.pem", $"{leaf.ExportCertificatePem()}\n{intermediate.ExportCertificatePem()}");

        // .NET would keep the intermediate under the home folder, where the client could find it.
        return [("ZIKA_TLS_CERT", chain), ("ZIKA_TLS_KEY", folder.Write("key.pem", leaf.KeyPem())), ("HOME", folder["home"])];
    }

    private static IEnumerable<object> Load(string path) =>
        Directory.Exists(path)
            ? (
                (List<object>)
                    new Deserializer().Deserialize<Dictionary<string, object>>(
                        File.ReadAllText(Path.Combine(path, "kustomization.yaml"))
                    )["resources"]
            ).SelectMany(resource => Load(Path.Combine(path, (string)resource)))
            : KubernetesYaml.LoadAllFromString(File.ReadAllText(path), strict: true);

    private sealed class Compose
    {
        public string Name { get; set; }
        public Dictionary<string, Service> Services { get; set; }
        public Dictionary<string, object> Volumes { get; set; }
    }

    private sealed class Service
    {
        public Dictionary<string, string>? Build { get; set; }
        public string? Image { get; set; }
        public string[]? Entrypoint { get; set; }
        public string[] Command { get; set; } = [];
        public Dictionary<string, string> Environment { get; set; } = [];
        public string[] Ports { get; set; } = [];
        public string[] Volumes { get; set; } = [];
        public string[] DependsOn { get; set; } = [];
        public string? Restart { get; set; }
        public string? StopGracePeriod { get; set; }
        public string? MemLimit { get; set; }
    }
}
