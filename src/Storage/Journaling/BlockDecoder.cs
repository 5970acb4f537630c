using System.Runtime.InteropServices;

namespace BridgeMonitor.Storage.Journaling;

/// <summary>Reads what <see cref="BlockEncoder"/> wrote, remembering the layouts that it has met.</summary>
internal sealed class BlockDecoder
{
    private readonly Dictionary<ulong, BlockLayout> layouts = [];

    /// <summary>Null where the block's layout was only in records that are lost.</summary>
    public SampleBlock? Decode(ArraySegment<byte> bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count));
        if (reader.ReadByte() is > BlockEncoder.Version and var version)
        {
            throw new InputException($"These samples were stored by a newer BridgeMonitor (block version {version}). Upgrade to read them.");
        }
        var parts = (BlockParts)reader.ReadByte();
        var hash = reader.ReadUInt64();
        if (parts.HasFlag(BlockParts.Layout) && reader.ReadString() is var json && !layouts.ContainsKey(hash))
        {
            layouts[hash] = BlockLayout.Parse(json);
        }
        if (!layouts.TryGetValue(hash, out var layout))
        {
            return null;
        }
        var (startS, rateHz, quality) = (reader.ReadDouble(), reader.ReadDouble(), (TimeQuality)reader.ReadByte());
        double? arrivalS = parts.HasFlag(BlockParts.Arrival) ? reader.ReadDouble() : null;
        var timesS = parts.HasFlag(BlockParts.Times) ? ReadRow(reader) : null;
        var samples = new double[reader.Read7BitEncodedInt()][];
        for (var row = 0; row < samples.Length; row++)
        {
            samples[row] = ReadRow(reader);
        }
        return new SampleBlock(layout.Channels, startS, rateHz, samples)
        {
            TimesS = timesS,
            TimeQuality = quality,
            File = layout.File,
            EndsFile = parts.HasFlag(BlockParts.EndsFile),
            EndsBatch = parts.HasFlag(BlockParts.EndsBatch),
            ArrivalS = arrivalS,
        };
    }

    private static double[] ReadRow(BinaryReader reader)
    {
        var row = GC.AllocateUninitializedArray<double>(reader.Read7BitEncodedInt());
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(row.AsSpan()));
        return row;
    }
}
