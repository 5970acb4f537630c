namespace BridgeMonitor.Host.Pipeline;

/// <summary>The last minute of aligned samples, for the page. Written by the pipeline and read by any thread.</summary>
internal sealed class LiveSignal
{
    private const double SpanS = 60;
    private readonly Queue<SampleBlock> blocks = new();
    private readonly Lock gate = new();
    private SampleBlock? newest;

    /// <summary>The end of the newest data, in data time.</summary>
    public double? EndS => newest?.EndS;

    public void Add(SampleBlock block)
    {
        var span = (int)Math.Ceiling(SpanS * block.RateHz);
        lock (gate)
        {
            if (newest is not null && !Follows(block, newest))
            {
                blocks.Clear();
            }
            blocks.Enqueue(newest = block.Length > span ? block.Slice(block.Length - span, span) : block);
            while (blocks.Peek().EndS < newest.EndS - SpanS)
            {
                blocks.Dequeue();
            }
        }
    }

    /// <summary>Null before any data.</summary>
    public SampleBlock? Snapshot()
    {
        SampleBlock[] held;
        lock (gate)
        {
            held = [.. blocks];
        }
        return held.Length == 0
            ? null
            : held[0] with { Samples = [.. held[0].Channels.Select((_, row) => held.SelectMany(block => block.Samples[row]).ToArray())] };
    }

    private static bool Follows(SampleBlock block, SampleBlock previous) =>
        block.RateHz == previous.RateHz && Math.Abs(block.StartS - previous.EndS) * block.RateHz < 0.5
        && (ReferenceEquals(block.Channels, previous.Channels) || block.Channels.SequenceEqual(previous.Channels));
}
