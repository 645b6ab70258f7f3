using System.Text.Json.Nodes;

namespace ZikaCluster.Tests.Cluster;

public sealed class KubernetesTests
{
    [Fact]
    public async Task A_real_API_server_admits_each_overlay_and_its_pods_under_the_restricted_standard()
    {
        using var api = new KubernetesApi();
        await api.Start();
        CopyManifests(api.Folder);

        await AssertAdmitted(api, "bundled", workloads: 4, withComponents: false);
        await AssertAdmitted(api, "managed", workloads: 2, withComponents: true);

        Outcome scaler = await api.Kubectl("-n=managed", "get", "hpa/silo", "-o=jsonpath={..external.metric.name}");
        Assert.Equal("zika_waiting_members zika_unfinished_jobs", scaler.Expect(0).Output);

        // The controls: the same checks fail for a pod with no security context, and for a misspelt field.
        JsonNode redis = (await Workloads(api, "bundled")).Last();
        redis["spec"]!["template"]!["spec"]!.AsObject().Remove("securityContext");
        Assert.Contains("violates PodSecurity \"restricted", (await CreatePod(api, "bundled", redis)).Expect(1).Errors);
        string silo = api.Folder["deploy/base/silo.yaml"];
        File.WriteAllText(silo, File.ReadAllText(silo).Replace("minReplicas", "minReplica"));
        Assert.Contains("minReplica", (await Apply(api, "bundled")).Expect(1).Errors);
    }

    private static async Task AssertAdmitted(KubernetesApi api, string overlay, int workloads, bool withComponents)
    {
        string folder = api.Folder[$"deploy/overlays/{overlay}"];
        File.Copy($"{folder}/secrets.env.example", $"{folder}/secrets.env");
        if (withComponents)
        {
            string path = $"{folder}/kustomization.yaml";
            File.WriteAllText(path, File.ReadAllText(path).Replace("# components:", "components:"));
        }

        string[] labels = ["pod-security.kubernetes.io/enforce=restricted", "pod-security.kubernetes.io/warn=restricted"];
        (await api.Kubectl("create", "namespace", overlay)).Expect(0);
        (await api.Kubectl(["label", "namespace", overlay, .. labels])).Expect(0);
        (await api.Kubectl($"-n={overlay}", "create", "serviceaccount", "default")).Expect(0);
        (await Apply(api, overlay)).Expect(0);

        // The standard is enforced on pods alone, and there is no controller to make them.
        JsonNode[] stored = await Workloads(api, overlay);
        Assert.Equal(workloads, stored.Length);
        foreach (JsonNode workload in stored)
        {
            (await CreatePod(api, overlay, workload)).Expect(0);
        }
    }

    private static Task<Outcome> Apply(KubernetesApi api, string overlay) =>
        api.Kubectl($"-n={overlay}", "apply", "--validate=strict", "--warnings-as-errors", "-k", $"deploy/overlays/{overlay}");

    private static async Task<JsonNode[]> Workloads(KubernetesApi api, string space)
    {
        Outcome listed = await api.Kubectl($"-n={space}", "get", "deployments,statefulsets", "-o=json");
        return [.. JsonNode.Parse(listed.Expect(0).Output)!["items"]!.AsArray()];
    }

    private static Task<Outcome> CreatePod(KubernetesApi api, string space, JsonNode workload)
    {
        JsonNode spec = workload["spec"]!["template"]!["spec"]!.DeepClone();
        if (workload["spec"]!["volumeClaimTemplates"] is not null)
        {
            spec["volumes"] = JsonNode.Parse("""[{ "name": "data", "persistentVolumeClaim": { "claimName": "data" } }]""");
        }

        JsonNode pod = JsonNode.Parse("""{ "apiVersion": "v1", "kind": "Pod", "metadata": { "generateName": "pod-" } }""")!;
        pod["spec"] = spec;
        return api.Kubectl($"-n={space}", "create", "-f", api.Folder.Write("pod.json", pod.ToJsonString()));
    }

    // A developer's own secrets.env stays behind.
    private static void CopyManifests(TempFolder folder)
    {
        string root = Repository.PathOf("deploy/kubernetes");
        foreach (string path in Directory.GetFiles(root, "*", SearchOption.AllDirectories))
        {
            string copy = folder[$"deploy/{Path.GetRelativePath(root, path)}"];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            if (Path.GetFileName(path) != "secrets.env")
            {
                File.Copy(path, copy);
            }
        }
    }
}
