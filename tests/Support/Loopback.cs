using System.Net;
using System.Net.Sockets;

namespace BridgeMonitor.Support;

/// <summary>Ports for the servers that tests start.</summary>
internal static class Loopback
{
    // Below the kernel's ephemeral range, so that no outgoing connection takes a port while its server is restarted.
    private const int First = 10000;
    private const int Count = 22000;
    private static int next = Random.Shared.Next(Count);

    public static int FreePort()
    {
        while (true)
        {
            var port = First + Interlocked.Increment(ref next) % Count;
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException)
            {
                // Taken; try the next.
            }
        }
    }

    public static Task UntilListeningAsync(int port) => Wait.UntilAsync(async () =>
    {
        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }, $"a server on port {port}");
}
