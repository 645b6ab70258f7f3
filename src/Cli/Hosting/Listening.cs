using System.Net;

namespace ZikaCluster.Cli.Hosting;

/// <summary>
/// Where a process listens, and whom it lets in. A null token lets in anyone, and a null certificate means no TLS.
/// </summary>
internal sealed record Listening(IPEndPoint? Grpc, IPEndPoint Http, string? Token = null, ServerCertificate? Certificate = null)
{
    /// <summary>A further port, for probes and metrics alone. It needs neither the token nor TLS.</summary>
    public IPEndPoint? Monitor { get; init; }

    public bool IsLoopback => IPAddress.IsLoopback(Http.Address) && (Grpc is null || IPAddress.IsLoopback(Grpc.Address));
}
