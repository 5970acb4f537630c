namespace BridgeMonitor.Processing.Signals.Alignment;

/// <param name="ShapesReliable">False where the sensors' clocks could not be brought into phase. Frequencies still hold.</param>
internal sealed record AlignedRecording(SampleBlock Data, IReadOnlyList<ClockOffset> Clocks, bool ShapesReliable);

/// <summary>Puts a whole recording, of any files, rates and clocks, onto one grid.</summary>
internal static class Recording
{
    private const long MostSamples = 500_000_000;
    private const double ShortestBreakS = 600;

    /// <summary>One block that spans every channel, with NaN where a channel has no data.</summary>
    public static SampleBlock Combine(IEnumerable<SampleBlock> blocks, AlignmentOptions options, Action<string> warn) => Align(blocks, options, warn).Data;

    /// <summary>As <see cref="Combine"/>, with what was found about the clocks.</summary>
    public static AlignedRecording Align(IEnumerable<SampleBlock> blocks, AlignmentOptions options, Action<string> warn)
    {
        var warned = new HashSet<string>();
        var map = new SensorMap(options.Sensors);
        var all = blocks
            .SelectMany(block => map.Apply(block, message => WarnOnce(message, warned, warn)))
            .Where(block => block.Length > 0 && block.Channels.Any(channel => channel.Quantity != Quantity.Voltage))
            .ToList();
        var hasMotion = all.Exists(block => block.RateHz > 0 && block.Channels.Any(channel => channel.IsFast));
        var sampled = all.ToLookup(block => block.RateHz > 0 && (!hasMotion || block.Channels.Any(channel => channel.IsFast)));
        if (!sampled[true].Any())
        {
            throw new InputException(all.FirstOrDefault()?.File?.Name, "there is no series of samples to analyse");
        }
        var kept = LargestSession([.. sampled[true]], warn);
        var series = Sort(kept, options.Window.RestartGapS(), warn);
        var grid = Grid.For([.. series.Select(one => (one.Pieces[0].StartS, one.Pieces[0].Block.RateHz, one.Channels.Count))]);
        var data = Write(series, grid, options) with
        {
            File = kept[0].File,
            TimeQuality = kept.Max(block => block.TimeQuality),
            EndsFile = true,
            EndsBatch = true,
        };
        return new(data, [], true);
    }

    private static void WarnOnce(string message, HashSet<string> warned, Action<string> warn)
    {
        if (warned.Add(message))
        {
            warn(message);
        }
    }

    // A file dated years from the rest would otherwise ask for a grid of years.
    private static List<SampleBlock> LargestSession(List<SampleBlock> blocks, Action<string> warn)
    {
        var sessions = new SpanSet();
        var breakS = Math.Max(ShortestBreakS, 10 * blocks.Sum(block => block.Length / block.RateHz));
        blocks.ForEach(block => sessions.Add(block.StartS, block.EndS, breakS));
        var bySession = blocks.ToLookup(block => sessions.Spans.Last(span => span.FromS <= block.StartS));
        var largest = bySession.MaxBy(session => session.Sum(block => (long)block.Length * block.Channels.Count))!;
        foreach (var other in bySession.Where(session => session.Key != largest.Key))
        {
            warn($"{other.First().File?.Name ?? "Some data"} is left out: it starts at {UtcTime.Format(other.Key.FromS)}, "
                + $"far from the rest at {UtcTime.Format(largest.Key.FromS)}. Analyse it by itself, or use replay.");
        }
        return [.. largest];
    }

    private static List<Series> Sort(List<SampleBlock> blocks, double gapS, Action<string> warn)
    {
        var sorted = new List<Series>();
        foreach (var sameChannels in blocks.GroupBy(block => Series.KeyOf(block.Channels)))
        {
            var series = new Series(sameChannels.First().Channels);
            foreach (var block in sameChannels)
            {
                series.Add(block, gapS);
            }
            sorted.Add(series);
            var files = sameChannels.GroupBy(block => block.File?.Name)
                .Select(file => (Name: file.Key, FromS: file.Min(block => block.StartS), ToS: file.Max(block => block.EndS)))
                .OrderBy(file => file.FromS)
                .ToList();
            foreach (var (earlier, later) in files.Zip(files.Skip(1)).Where(pair => pair.First.ToS - pair.Second.FromS > 1))
            {
                warn($"{earlier.Name} and {later.Name} hold the same channels at the same times. Where they overlap, only the first is used.");
            }
        }
        return sorted;
    }

    private static SampleBlock Write(List<Series> series, Grid grid, AlignmentOptions options)
    {
        var count = Math.Max(1, grid.Nearest(series.Max(one => one.Coverage(double.NegativeInfinity, double.PositiveInfinity).Spans[0].ToS)));
        if (count * (double)series.Sum(one => one.Channels.Count) > MostSamples)
        {
            throw new InputException(
                series[0].Pieces[0].Block.File?.Name,
                $"the recording spans {count / grid.RateHz:0} s, more than {MostSamples:N0} samples in all. Use replay, which reads it window by window");
        }
        var writer = new GridWriter(grid, 0, (int)count, options.Window.BridgedGap);
        series.ForEach(one => writer.Write(one.Channels, [.. one.Pieces], default));
        return writer.ToBlock();
    }
}
