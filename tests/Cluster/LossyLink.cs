using System.Net;
using System.Net.Sockets;

namespace ZikaCluster.Tests.Cluster;

/// <summary>Relays a port on loopback to a test's own PostgreSQL, and can fail as a network does.</summary>
internal sealed class LossyLink : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly int _target;
    private int _lostCommits;

    public LossyLink(int target)
    {
        _target = target;
        _listener.Start();
        _ = Accept();
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>Every connection breaks as soon as it is used.</summary>
    public bool IsCut { get; set; }

    /// <summary>A connection breaks when the server confirms a commit, so that the write lands and reports an error.</summary>
    public bool LosesCommits { get; set; }

    public int LostCommits => _lostCommits;

    public void Dispose() => _listener.Dispose();

    private async Task Accept()
    {
        while (true)
        {
            _ = Relay(await _listener.AcceptTcpClientAsync());
        }
    }

    private async Task Relay(TcpClient client)
    {
        using (client)
        {
            using var server = new TcpClient { NoDelay = true };
            client.NoDelay = true;
            await server.ConnectAsync(IPAddress.Loopback, _target);
            Task requests = Copy(client.GetStream(), server.GetStream(), isReply: false);
            Task replies = Copy(server.GetStream(), client.GetStream(), isReply: true);
            await Task.WhenAny(requests, replies);
        }
    }

    private async Task Copy(Stream from, Stream to, bool isReply)
    {
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = await from.ReadAsync(buffer)) > 0 && !IsCut;)
        {
            if (isReply && LosesCommits && buffer.AsSpan(0, count).IndexOf("COMMIT\0"u8) >= 0)
            {
                Interlocked.Increment(ref _lostCommits);
                return;
            }

            await to.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
