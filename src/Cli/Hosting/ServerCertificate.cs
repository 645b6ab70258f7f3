using System.Security.Cryptography.X509Certificates;

namespace ZikaCluster.Cli.Hosting;

/// <summary>A server's certificate with its key, and the chain that a client needs to get from it to a root.</summary>
internal sealed record ServerCertificate(X509Certificate2 Leaf, X509Certificate2Collection Chain)
{
    /// <summary>The leaf comes first in its file. With no file of its own, the key is there too.</summary>
    public static ServerCertificate Read(string path, string? keyPath)
    {
        var chain = new X509Certificate2Collection();
        chain.ImportFromPemFile(path);
        return new ServerCertificate(X509Certificate2.CreateFromPemFile(path, keyPath), chain);
    }
}
