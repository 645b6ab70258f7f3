using System.Net;
using System.Net.Sockets;

namespace ZikaCluster.Tests.Support;

internal static class Ports
{
    // Below the range that the system hands out, so that no outgoing connection takes a port before its server does.
    private static int _lastPort = 20_000 + (Environment.ProcessId % 50 * 200);

    public static int Free()
    {
        while (true)
        {
            int port = Interlocked.Increment(ref _lastPort);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException)
            {
                continue;
            }
        }
    }
}
