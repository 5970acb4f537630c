using System.Runtime.InteropServices;

namespace BridgeMonitor.Storage.Journaling;

[Flags]
internal enum BlockParts : byte
{
    None = 0,
    Layout = 1,
    Times = 2,
    Arrival = 4,
    EndsFile = 8,
    EndsBatch = 16,
}

/// <summary>
/// Turns blocks into bytes, bit for bit. A block's layout (its channels and its file) is named by a hash, and spelt out only now and then.
/// The sequence is not included: the journal's frame carries it.
/// </summary>
internal sealed class BlockEncoder
{
    /// <summary>Leads every block, because event records are kept outside the journal's versioned segments.</summary>
    public const byte Version = 1;

    // The first two uses spell the layout out, so that one damaged record never costs another. Later repeats bound the cost of a damaged page.
    private const int RepeatLayoutEvery = 64;
    private readonly Dictionary<BlockLayout, (string Json, ulong Hash, long Uses)> layouts = [];

    /// <summary>Bytes that can be decoded with no others.</summary>
    public static byte[] EncodeAlone(SampleBlock block)
    {
        using var bytes = new MemoryStream();
        new BlockEncoder().Encode(block, new BinaryWriter(bytes));
        return bytes.ToArray();
    }

    public void Encode(SampleBlock block, BinaryWriter writer)
    {
        var layout = new BlockLayout(block.Channels, block.File);
        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(layouts, layout, out var seen);
        if (!seen)
        {
            (known.Json, known.Hash) = layout.Describe();
        }
        var use = known.Uses++;
        var parts = (use % RepeatLayoutEvery == 0 || use == 1 ? BlockParts.Layout : BlockParts.None)
            | (block.TimesS is null ? BlockParts.None : BlockParts.Times)
            | (block.ArrivalS is null ? BlockParts.None : BlockParts.Arrival)
            | (block.EndsFile ? BlockParts.EndsFile : BlockParts.None)
            | (block.EndsBatch ? BlockParts.EndsBatch : BlockParts.None);
        writer.Write(Version);
        writer.Write((byte)parts);
        writer.Write(known.Hash);
        if (parts.HasFlag(BlockParts.Layout))
        {
            writer.Write(known.Json);
        }
        writer.Write(block.StartS);
        writer.Write(block.RateHz);
        writer.Write((byte)block.TimeQuality);
        if (block.ArrivalS is { } arrivalS)
        {
            writer.Write(arrivalS);
        }
        if (block.TimesS is { } timesS)
        {
            WriteRow(writer, timesS);
        }
        writer.Write7BitEncodedInt(block.Samples.Length);
        foreach (var row in block.Samples)
        {
            WriteRow(writer, row);
        }
    }

    private static void WriteRow(BinaryWriter writer, double[] row)
    {
        writer.Write7BitEncodedInt(row.Length);
        writer.Write(MemoryMarshal.AsBytes(row.AsSpan()));
    }
}
