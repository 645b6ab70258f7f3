using System.Security.Cryptography;

namespace ZikaCluster.Tests.Cluster;

/// <summary>A private kube-apiserver and its etcd, on loopback. There is no node and no controller, so nothing runs.</summary>
internal sealed class KubernetesApi : IDisposable
{
    private readonly string _kubectl = Programs.Require("kubectl");
    private readonly string _apiServer = Programs.Require("kube-apiserver");
    private readonly string _etcd = Programs.Require("etcd");
    private readonly string _token = RandomNumberGenerator.GetHexString(32);
    private readonly int _port = Ports.Free();
    private readonly List<Child> _started = [];

    public TempFolder Folder { get; } = new();

    public async Task Start()
    {
        string store = $"http://127.0.0.1:{Ports.Free()}";
        string peer = $"http://127.0.0.1:{Ports.Free()}";
        string[] etcd =
        [
            "--data-dir=etcd", $"--listen-client-urls={store}", $"--advertise-client-urls={store}",
            $"--listen-peer-urls={peer}", $"--initial-advertise-peer-urls={peer}", $"--initial-cluster=default={peer}",
        ];
        using var certificate = Certificates.Issue("api", issuer: null, isAuthority: true);
        Folder.Write("api.crt", certificate.ExportCertificatePem());
        Folder.Write("api.key", certificate.KeyPem());
        Folder.Write("tokens.csv", $"{_token},admin,admin,system:masters");
        Folder.Write("kubeconfig", "");
        string[] apiServer =
        [
            $"--etcd-servers={store}", "--bind-address=127.0.0.1", $"--secure-port={_port}",
            "--advertise-address=127.0.0.1", "--endpoint-reconciler-type=none", "--service-cluster-ip-range=10.0.0.0/24",
            "--tls-cert-file=api.crt", "--tls-private-key-file=api.key", "--token-auth-file=tokens.csv",
            "--authorization-mode=RBAC", "--service-account-issuer=test",
            "--service-account-key-file=api.crt", "--service-account-signing-key-file=api.key",
        ];
        _started.Add(new Child(_etcd, etcd, Folder.Path));
        _started.Add(new Child(_apiServer, apiServer, Folder.Path));
        await Child.Until(async () =>
        {
            await Task.Delay(500);
            Assert.All(_started, server => Assert.False(server.HasExited, server.ErrorsSoFar));
            return (await Kubectl("get", "--raw=/readyz")).ExitCode == 0;
        });
    }

    /// <summary>It reads none of the user's settings, so it cannot reach another cluster.</summary>
    public Task<Outcome> Kubectl(params string[] arguments)
    {
        string[] own = ["--kubeconfig=kubeconfig", "--cache-dir=cache", "--certificate-authority=api.crt"];
        return Child.Run(
            _kubectl, [.. own, $"--server=https://127.0.0.1:{_port}", $"--token={_token}", .. arguments], Folder.Path
        );
    }

    public void Dispose()
    {
        _started.ForEach(server => server.Dispose());
        Folder.Dispose();
    }
}
