namespace BridgeMonitor.Acquisition.Formats.Serial;

/// <summary>Gathers stamped rows into blocks.</summary>
/// <param name="isEven">True if rows follow each other at exactly the rate, so that only a block's first stamp is kept.</param>
internal sealed class BlockBuilder(IReadOnlyList<Channel> channels, double rateHz, bool isEven)
{
    private readonly List<double>[] columns = [.. channels.Select(_ => new List<double>())];
    private readonly List<double> timesS = [];
    private readonly List<SampleBlock> finished = [];
    private TimeQuality quality;
    private double lastArrivalS;

    public void Add(ReadOnlySpan<double> values, double timeS, TimeQuality timeQuality, double arrivalS)
    {
        for (var column = 0; column < columns.Length; column++)
        {
            columns[column].Add(values[column]);
        }
        timesS.Add(timeS);
        quality = timeQuality;
        lastArrivalS = arrivalS;
    }

    /// <summary>Makes the next row start a new block.</summary>
    public void EndBlock()
    {
        if (timesS.Count == 0)
        {
            return;
        }
        finished.Add(new(channels, timesS[0], rateHz, [.. columns.Select(column => column.ToArray())])
        {
            TimesS = isEven ? null : [.. timesS],
            TimeQuality = quality,
            ArrivalS = lastArrivalS,
        });
        timesS.Clear();
        Array.ForEach(columns, column => column.Clear());
    }

    public SampleBlock[] Take()
    {
        EndBlock();
        var blocks = finished.ToArray();
        finished.Clear();
        return blocks;
    }
}
