namespace BridgeMonitor.Acquisition.Formats.Serial;

/// <summary>Finds rows of samples in a stream of bytes that may be cut anywhere and may hold noise.</summary>
internal interface ISerialFormat
{
    IReadOnlyList<Channel> Channels { get; }

    void Push(ReadOnlySpan<byte> bytes, IRowSink rows);

    /// <summary>Starts afresh, as after the port was opened.</summary>
    /// <param name="midStream">True if the device was already sending, so that the first bytes may be the tail of a row.</param>
    void Restart(bool midStream, IRowSink rows);
}

internal interface IRowSink
{
    /// <param name="values">One per channel, in SI units.</param>
    /// <param name="deviceTimeS">What the device's own clock read, or NaN if it sends no time.</param>
    void Row(ReadOnlySpan<double> values, double deviceTimeS);

    /// <summary>About this many rows were destroyed just before the next one.</summary>
    void Lost(long count);

    void Unreadable(ReadOnlySpan<byte> bytes, string reason);
}
