using System.IO.Ports;

namespace BridgeMonitor.Acquisition.Sources.Serial;

/// <summary>An open serial port whose reads can be waited for in short turns, and whose failures are in words for the operator.</summary>
internal sealed class SerialLink : IDisposable
{
    private readonly SerialPort port;
    private readonly byte[] buffer = new byte[1 << 16];
    private Task<int>? reading;

    public SerialLink(string path, int baud)
    {
        if (!File.Exists(path))
        {
            throw new IOException("the port does not exist; is the device plugged in?");
        }
        port = new SerialPort(path, baud);
        try
        {
            port.Open();
        }
        catch (Exception e) when (e is UnauthorizedAccessException or IOException or ArgumentException)
        {
            port.Dispose();
            throw new IOException(
                $"cannot open the port ({e.GetBaseException().Message}); the user must be in the group dialout, and no other program may hold it", e);
        }
        RaiseControlLines();
    }

    /// <summary>The bytes that have come, valid until the next call; none if the wait ends first.</summary>
    public async Task<ReadOnlyMemory<byte>> ReadAsync(TimeSpan wait, CancellationToken stop)
    {
        try
        {
            // The read stays pending between calls, because cancelling it could lose bytes.
            reading ??= port.BaseStream.ReadAsync(buffer, CancellationToken.None).AsTask();
            await ((Task)reading).WaitAsync(wait, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!reading.IsCompleted)
            {
                return ReadOnlyMemory<byte>.Empty;
            }
            var count = await reading;
            reading = null;
            return buffer.AsMemory(0, count);
        }
        catch (Exception e) when (e is IOException or InvalidOperationException or OperationCanceledException or UnauthorizedAccessException)
        {
            throw new IOException("the port was lost; is the device plugged in?", e);
        }
    }

    public void Dispose()
    {
        try
        {
            port.Dispose();
        }
        catch (IOException)
        {
            // A port that was unplugged cannot be flushed, and is gone anyway.
        }
    }

    // A board with USB of its own sends nothing until DTR is raised.
    private void RaiseControlLines()
    {
        try
        {
            port.RtsEnable = true;
            port.DtrEnable = true;
        }
        catch (IOException)
        {
            // A pseudo-terminal or a three-wire port has no such lines.
        }
    }
}
