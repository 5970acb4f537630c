using BridgeMonitor.Storage.Database;

namespace BridgeMonitor.Storage.Export;

/// <summary>
/// Raw samples as one table with a column for each channel. Nothing is resampled: samples with one time share a row,
/// and a channel that has no sample at a row's time is NaN there.
/// </summary>
internal sealed class SampleExport
{
    // Rows wait in a buffer of this many cells, so that sensors whose blocks alternate come out in time order.
    private const int BufferedCells = 1 << 21;
    private const int CellsOfOverheadPerRow = 12;
    private readonly IEnumerable<SampleBlock> blocks;
    private readonly long fromUs;
    private readonly long toUs;

    /// <param name="blocks">Read twice: first to find the channels.</param>
    /// <param name="channelIds">Empty for all.</param>
    public SampleExport(IEnumerable<SampleBlock> blocks, IReadOnlyList<string> channelIds, double fromS, double toS)
    {
        (fromUs, toUs) = (Sqlite.Microseconds(fromS), Sqlite.Microseconds(toS));
        this.blocks = blocks.Where(block => block.Length > 0 && block.EndS >= fromS && block.StartS <= toS);
        var found = this.blocks.SelectMany(block => block.Channels).DistinctBy(Key).ToList();
        if (channelIds.Except(found.Select(channel => channel.Id)).FirstOrDefault() is { } unknown)
        {
            var known = found.Count == 0 ? "no samples" : string.Join(", ", found.Select(channel => channel.Id).Distinct());
            throw new InputException($"There is no channel '{unknown}' in that stretch of time. It holds {known}.");
        }
        Channels = channelIds.Count == 0 ? found : [.. channelIds.Distinct().SelectMany(id => found.Where(channel => channel.Id == id))];
    }

    public IReadOnlyList<Channel> Channels { get; }

    public IEnumerable<(double TimeS, double[] Values)> Rows()
    {
        var mostRows = BufferedCells / (Channels.Count + CellsOfOverheadPerRow);
        var latestAt = new Dictionary<long, double[]>();
        var waiting = new PriorityQueue<double[], (long TimeUs, long Order)>();
        long order = 0;
        foreach (var (timeUs, values) in BlockRows())
        {
            if (!latestAt.TryGetValue(timeUs, out var row) || !TryMerge(values, row))
            {
                latestAt[timeUs] = values;
                waiting.Enqueue(values, (timeUs, order++));
            }
            if (waiting.Count > mostRows && waiting.TryDequeue(out var earliest, out var at))
            {
                latestAt.Remove(at.TimeUs);
                yield return (at.TimeUs / 1e6, earliest);
            }
        }
        while (waiting.TryDequeue(out var row, out var at))
        {
            yield return (at.TimeUs / 1e6, row);
        }
    }

    private IEnumerable<(long TimeUs, double[] Values)> BlockRows()
    {
        var columnOf = Channels.Index().ToDictionary(column => Key(column.Item), column => column.Index);
        foreach (var block in blocks.Select(block => block.Where(channel => columnOf.ContainsKey(Key(channel)))))
        {
            var columns = block.Channels.Select(channel => columnOf[Key(channel)]).ToArray();
            for (var index = 0; index < block.Length; index++)
            {
                var timeUs = Sqlite.Microseconds(block.TimeAt(index));
                if (timeUs < fromUs || timeUs > toUs)
                {
                    continue;
                }
                var values = new double[Channels.Count];
                Array.Fill(values, double.NaN);
                for (var channel = 0; channel < columns.Length; channel++)
                {
                    values[columns[channel]] = block.Samples[channel][index];
                }
                yield return (timeUs, values);
            }
        }
    }

    /// <summary>False where the two disagree about a channel, so that both are kept. A message delivered twice agrees with itself.</summary>
    private static bool TryMerge(double[] values, double[] row)
    {
        if (values.Zip(row).Any(pair => !double.IsNaN(pair.First) && !double.IsNaN(pair.Second) && pair.First != pair.Second))
        {
            return false;
        }
        for (var column = 0; column < row.Length; column++)
        {
            row[column] = double.IsNaN(row[column]) ? values[column] : row[column];
        }
        return true;
    }

    // A channel whose unit changes gets a second column.
    private static (string Id, Quantity Quantity) Key(Channel channel) => (channel.Id, channel.Quantity);
}
