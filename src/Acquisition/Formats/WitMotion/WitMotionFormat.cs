using System.Buffers.Binary;
using BridgeMonitor.Acquisition.Formats.Serial;

namespace BridgeMonitor.Acquisition.Formats.WitMotion;

/// <summary>WitMotion's 11-byte frames: 0x55, a type, four 16-bit values and a checksum. Only the acceleration frames are used.</summary>
/// <param name="names">The channels of x, y and z, and of the chip's temperature if there is a fourth.</param>
internal sealed class WitMotionFormat(string sensor, IReadOnlyList<string> names) : ISerialFormat
{
    private const int FrameBytes = 11;
    private const byte Header = 0x55;
    private const byte AccelerationType = 0x51;
    private const double FullScale = 16 * Units.StandardGravity;
    private const string NoFrame = "some bytes belong to no WitMotion frame with a right checksum; check baud. The WTVB01's frames of type 0x61 are not read";

    private readonly byte[] frame = new byte[FrameBytes];
    private readonly double[] row = new double[names.Count];
    private int length;

    // The device repeats a cycle of frames, one of each type that is switched on. Its length tells how many rows noise destroyed.
    private long cycleBytes = FrameBytes;
    private long? bytesSinceRow;
    private bool isCycleClean;

    public IReadOnlyList<Channel> Channels { get; } =
    [
        .. names.Select((name, index) => index < 3
            ? new Channel($"{sensor}.{name}", Quantity.Acceleration) { Sensor = sensor, FullScale = FullScale }
            : new Channel($"{sensor}.{name}", Quantity.Temperature) { Sensor = sensor }),
    ];

    public void Push(ReadOnlySpan<byte> bytes, IRowSink rows)
    {
        foreach (var next in bytes)
        {
            frame[length++] = next;
            bytesSinceRow++;
            if (length < FrameBytes)
            {
                continue;
            }
            if (IsWhole())
            {
                length = 0;
                if (frame[1] == AccelerationType)
                {
                    Emit(rows);
                }
            }
            else
            {
                rows.Unreadable(frame.AsSpan(0, 1), NoFrame);
                frame.AsSpan(1).CopyTo(frame);
                length--;
                isCycleClean = false;
            }
        }
    }

    // A checksum shows where frames begin, so it does not matter where the stream is joined.
    public void Restart(bool midStream, IRowSink rows)
    {
        if (length > 0)
        {
            rows.Unreadable(frame.AsSpan(0, length), "the port closed in the middle of a frame");
        }
        length = 0;
        bytesSinceRow = null;
    }

    private bool IsWhole()
    {
        var sum = 0;
        foreach (var part in frame.AsSpan(..^1))
        {
            sum += part;
        }
        return frame[0] == Header && frame[1] is >= 0x50 and <= 0x5F && (byte)sum == frame[^1];
    }

    private void Emit(IRowSink rows)
    {
        if (bytesSinceRow is { } distance)
        {
            if (isCycleClean)
            {
                cycleBytes = distance;
            }
            else if ((long)Math.Round((double)distance / cycleBytes) is > 1 and var cycles)
            {
                rows.Lost(cycles - 1);
            }
        }
        for (var index = 0; index < row.Length; index++)
        {
            var count = BinaryPrimitives.ReadInt16LittleEndian(frame.AsSpan(2 + 2 * index));
            row[index] = index < 3 ? count * FullScale / 32768 : count / 100.0;
        }
        rows.Row(row, double.NaN);
        bytesSinceRow = 0;
        isCycleClean = true;
    }
}
