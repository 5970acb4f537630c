using System.Text;

namespace BridgeMonitor.Support;

/// <summary>A serial cable made of two pseudo-terminals. The test is the device at one end; the monitor opens <see cref="Port"/>.</summary>
internal sealed class PtyPair : IDisposable
{
    private readonly TempFolder folder = new();
    private ChildProcess? socat;
    private FileStream? device;

    public string Port => folder["port"];

    public static async Task<PtyPair> StartAsync()
    {
        var pair = new PtyPair();
        await pair.PlugInAsync();
        return pair;
    }

    public async Task PlugInAsync()
    {
        socat = new ChildProcess("socat", ["-d", "-d", $"pty,raw,echo=0,link={folder["device"]}", $"pty,raw,echo=0,link={Port}"]);
        await Wait.UntilAsync(() => socat.Errors.Contains("starting data transfer loop"), "socat");
        device = new FileStream(folder["device"], FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
    }

    /// <summary>Removes the port, as pulling a USB adapter does.</summary>
    public async Task UnplugAsync()
    {
        await device!.DisposeAsync();
        await socat!.TerminateAsync();
        socat = null;
    }

    public Task WriteAsync(string text) => WriteAsync(Encoding.UTF8.GetBytes(text));

    /// <summary>Waits while the cable's buffers are full, so more than a few kilobytes need a reader.</summary>
    public Task WriteAsync(byte[] bytes) => device!.WriteAsync(bytes).AsTask().WaitAsync(TimeSpan.FromSeconds(120));

    public void Dispose()
    {
        socat?.Dispose();
        device?.Dispose();
        folder.Dispose();
    }
}
