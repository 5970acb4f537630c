using System.Buffers;

namespace BridgeMonitor.Acquisition.Formats.Serial;

/// <summary>Turns a port's bytes into stamped blocks, and keeps what it cannot read. It knows no port and no clock.</summary>
internal sealed class SerialDecoder(ISerialFormat format, Timeline timeline) : IRowSink
{
    private readonly ArrayBufferWriter<byte> unreadable = new();
    private string? firstReason;
    private double arrivalS;

    public Timeline Timeline => timeline;

    public int UnreadableBytes => unreadable.WrittenCount;

    public void Push(ReadOnlySpan<byte> bytes, double nowS)
    {
        arrivalS = nowS;
        format.Push(bytes, this);
    }

    /// <inheritdoc cref="ISerialFormat.Restart"/>
    public void Restart(bool midStream)
    {
        format.Restart(midStream, this);
        timeline.Interrupt();
    }

    public SampleBlock[] TakeBlocks() => timeline.Blocks.Take();

    /// <summary>The bytes that could not be read since the last call, with the reason for the first of them; null if there are none.</summary>
    public (byte[] Bytes, string Reason)? TakeUnreadable()
    {
        if (firstReason is null)
        {
            return null;
        }
        var taken = (unreadable.WrittenSpan.ToArray(), firstReason);
        unreadable.ResetWrittenCount();
        firstReason = null;
        return taken;
    }

    void IRowSink.Row(ReadOnlySpan<double> values, double deviceTimeS) => timeline.Add(values, deviceTimeS, arrivalS);

    void IRowSink.Lost(long count) => timeline.Skip(count, arrivalS);

    void IRowSink.Unreadable(ReadOnlySpan<byte> bytes, string reason)
    {
        unreadable.Write(bytes);
        firstReason ??= reason;
    }
}
