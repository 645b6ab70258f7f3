using System.Net;
using System.Security.Cryptography.X509Certificates;

namespace ZikaCluster.Cli.Hosting;

/// <summary>
/// Where a process listens, and whom it lets in. A null token lets in anyone, and a null certificate means no TLS.
/// </summary>
internal sealed record Listening(IPEndPoint? Grpc, IPEndPoint Http, string? Token = null, X509Certificate2? Certificate = null)
{
    public bool IsLoopback => IPAddress.IsLoopback(Http.Address) && (Grpc is null || IPAddress.IsLoopback(Grpc.Address));
}
