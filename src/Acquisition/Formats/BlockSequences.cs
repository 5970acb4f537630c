namespace BridgeMonitor.Acquisition.Formats;

internal static class BlockSequences
{
    /// <summary>Marks the last block, by reading one ahead.</summary>
    public static IEnumerable<SampleBlock> WithLast(this IEnumerable<SampleBlock> blocks, Func<SampleBlock, SampleBlock> mark)
    {
        SampleBlock? held = null;
        foreach (var block in blocks)
        {
            if (held is not null)
            {
                yield return held;
            }
            held = block;
        }
        if (held is not null)
        {
            yield return mark(held);
        }
    }
}
