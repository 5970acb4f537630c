using System.Buffers.Binary;
using System.IO.Hashing;

namespace BridgeMonitor.Storage.Journaling;

/// <summary>The envelope of a record: marker (4 bytes), CRC-32 of all that follows it (4), payload length (4), sequence (8), payload. Little-endian.</summary>
internal static class Frame
{
    public const int HeaderBytes = 20;

    /// <summary>Lets a reader find the next record after damage.</summary>
    public static ReadOnlySpan<byte> Marker => [0xB7, 0x42, 0x4D, 0x4A];

    /// <summary>Fills in the header of a frame whose payload is already in place.</summary>
    public static void Seal(Span<byte> frame, long sequence)
    {
        Marker.CopyTo(frame);
        BinaryPrimitives.WriteInt32LittleEndian(frame[8..], frame.Length - HeaderBytes);
        BinaryPrimitives.WriteInt64LittleEndian(frame[12..], sequence);
        BinaryPrimitives.WriteUInt32LittleEndian(frame[4..], Crc32.HashToUInt32(frame[8..]));
    }

    /// <summary>The size of the whole frame, as its header claims.</summary>
    public static long Size(ReadOnlySpan<byte> header) => HeaderBytes + (long)BinaryPrimitives.ReadUInt32LittleEndian(header[8..]);

    public static long Sequence(ReadOnlySpan<byte> header) => BinaryPrimitives.ReadInt64LittleEndian(header[12..]);

    public static bool IsIntact(ReadOnlySpan<byte> frame) => BinaryPrimitives.ReadUInt32LittleEndian(frame[4..]) == Crc32.HashToUInt32(frame[8..]);
}
