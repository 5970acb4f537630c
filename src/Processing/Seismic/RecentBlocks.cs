namespace BridgeMonitor.Processing.Seismic;

/// <summary>The trigger's pre-event memory. It holds the blocks themselves, so nothing is copied until there is an event.</summary>
internal sealed class RecentBlocks
{
    /// <summary>In samples: more than the rounding of a date, so that a time on the grid counts as that sample.</summary>
    private const double Slack = 0.01;

    private readonly Queue<SampleBlock> blocks = new();
    private double rateHz;
    private double keptFromS = double.NegativeInfinity;

    public bool IsEmpty => rateHz == 0;

    public double EndS { get; private set; }

    public bool IsContinuedBy(SampleBlock block, double longestGapS) =>
        block.RateHz == rateHz && block.StartS > EndS - 0.5 / rateHz && block.StartS <= EndS + longestGapS;

    public void Add(SampleBlock block)
    {
        blocks.Enqueue(block);
        (rateHz, EndS) = (block.RateHz, block.EndS);
    }

    public void Clear()
    {
        blocks.Clear();
        (rateHz, keptFromS) = (0, double.NegativeInfinity);
    }

    public void DropBefore(double timeS)
    {
        keptFromS = Math.Max(keptFromS, timeS);
        while (blocks.TryPeek(out var oldest) && oldest.EndS <= timeS)
        {
            blocks.Dequeue();
        }
    }

    /// <summary>The time of the first sample held at or after a time.</summary>
    public double SampleTimeFrom(double timeS)
    {
        var fromS = Math.Max(timeS, keptFromS);
        var block = blocks.First(held => held.EndS - (1 - Slack) / rateHz >= fromS);
        // Rounded, so that the event's name does not hang on the last bit of a packet's time.
        return Math.Round(block.TimeAt(Math.Max(0, (int)Math.Ceiling((fromS - block.StartS) * rateHz - Slack))), 5);
    }

    /// <summary>Every channel seen between two times, with NaN where it was absent.</summary>
    public SampleBlock Cut(double fromS, double toS)
    {
        var length = (int)Math.Ceiling((Math.Min(toS, EndS) - fromS) * rateHz - Slack);
        var rows = new OrderedDictionary<string, (Channel Channel, double[] Samples)>();
        foreach (var block in blocks)
        {
            var offset = (int)Math.Round((block.StartS - fromS) * rateHz);
            var (first, end) = (Math.Max(0, -offset), Math.Min(block.Length, length - offset));
            for (var row = 0; first < end && row < block.Channels.Count; row++)
            {
                var channel = block.Channels[row];
                if (!rows.TryGetValue(channel.Id, out var target))
                {
                    rows[channel.Id] = target = (channel, [.. Enumerable.Repeat(double.NaN, length)]);
                }
                block.Samples[row].AsSpan(first..end).CopyTo(target.Samples.AsSpan(offset + first));
            }
        }
        return new([.. rows.Values.Select(row => row.Channel)], fromS, rateHz,
            [.. rows.Values.Select(row => row.Samples)])
        { TimeQuality = blocks.Peek().TimeQuality };
    }
}
