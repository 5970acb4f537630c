using MathNet.Numerics.Interpolation;

namespace BridgeMonitor.Processing.Signals.Alignment;

/// <param name="ShapesReliable">False where the sensors' clocks could not be brought into phase. Frequencies still hold.</param>
internal sealed record AlignedRecording(SampleBlock Data, IReadOnlyList<ClockOffset> Clocks, bool ShapesReliable);

/// <summary>Puts a whole recording, of any files, rates and clocks, onto one grid.</summary>
internal static class Recording
{
    private const long MostSamples = 500_000_000;
    private const double ShortestBreakS = 600;
    private const double ClockSpanS = 280;

    /// <summary>One block that spans every channel, with NaN where a channel has no data.</summary>
    public static SampleBlock Combine(IEnumerable<SampleBlock> blocks, AlignmentOptions options, Action<string> warn) => Align(blocks, options, warn).Data;

    /// <summary>As <see cref="Combine"/>, with what was found about the clocks.</summary>
    public static AlignedRecording Align(IEnumerable<SampleBlock> blocks, AlignmentOptions options, Action<string> warn)
    {
        var warned = new HashSet<string>();
        var map = new SensorMap(options.Sensors);
        var mapped = blocks.SelectMany(block => map.Apply(block, message => WarnOnce(message, warned, warn))).ToList();
        var all = mapped.FindAll(block => block.Length > 0 && block.Channels.Any(channel => channel.Quantity != Quantity.Voltage));
        var hasMotion = all.Exists(block => block.RateHz > 0 && block.Channels.Any(channel => channel.IsFast));
        var sampled = all.ToLookup(block => block.RateHz > 0 && (!hasMotion || block.Channels.Any(channel => channel.IsFast)));
        if (!sampled[true].Any())
        {
            throw new InputException(mapped.FirstOrDefault()?.File?.Name, warned.Count > 0 && all.Count == 0
                ? "the sensors section leaves out every channel of this recording; check replaces and from"
                : "there is no series of samples to analyse");
        }
        var kept = LargestSession([.. sampled[true]], warn);
        var series = Sort(kept, options.Window.RestartGapS(), warn);
        var grid = Grid.For([.. series.Select(one => (one.Pieces[0].StartS, one.Pieces[0].Block.RateHz, one.Channels.Count))]);
        var count = SampleCount(series, grid);
        var clocks = new ClockTracker(options.Clock with { Synchronised = options.Clock.Synchronised || kept[0].File is { IsEarthquake: true } }, null);
        if (series.DistinctBy(one => one.Sensor).Count() > 1)
        {
            foreach (var (first, length) in ClockSpans(count, grid.RateHz))
            {
                clocks.Measure(Write(series, grid, first, length, clocks, options).ToBlock());
            }
        }
        var writer = Write(series, grid, 0, count, clocks, options);
        var data = WithSlowReadings(writer.ToBlock(), sampled[false]) with
        {
            File = kept[0].File,
            TimeQuality = kept.Max(block => block.TimeQuality),
            EndsFile = true,
            EndsBatch = true,
        };
        var outOfPhase = writer.PassedThrough ? [] : clocks.OutOfPhase(data);
        if (outOfPhase.Count > 0)
        {
            warn(OutOfPhaseWarning(outOfPhase));
        }
        return new(data, clocks.Report(data), outOfPhase.Count == 0);
    }

    public static string OutOfPhaseWarning(IEnumerable<string> sensors) =>
        $"The clocks of {string.Join(", ", sensors)} could not be brought into phase, so mode shapes are unreliable. Frequencies and damping still hold. "
        + "If the sensors share a clock, set clock.synchronised; if they are far apart in time, raise clock.max_offset.";

    // One long span in the middle finds the offsets for sure. Shorter ones along the record then give the drift.
    private static IEnumerable<(int First, int Count)> ClockSpans(int count, double rateHz)
    {
        var middle = (int)Math.Min(count, 4 * ClockSpanS * rateHz);
        yield return ((count - middle) / 2, middle);
        var spans = (int)Math.Min(ClockHistory.MostReadings, count / (ClockSpanS * rateHz));
        for (var span = 0; spans > 1 && span < spans; span++)
        {
            yield return (span * (count / spans), (int)Math.Min(count / spans, 2 * ClockSpanS * rateHz));
        }
    }

    // Readings that come apart from the samples are joined by straight lines.
    private static SampleBlock WithSlowReadings(SampleBlock data, IEnumerable<SampleBlock> slow)
    {
        var readings = slow
            .SelectMany(block => block.Channels.Zip(block.Samples, (channel, values) => values.Select((value, i) => (Channel: channel, TimeS: block.TimeAt(i), Value: value))))
            .SelectMany(row => row)
            .Where(reading => reading.Channel.IsEnvironment && double.IsFinite(reading.Value) && data.IndexOf(reading.Channel.Id) < 0);
        foreach (var channel in readings.GroupBy(reading => reading.Channel.Id))
        {
            var known = channel.DistinctBy(reading => reading.TimeS).OrderBy(reading => reading.TimeS).ToList();
            var line = known.Count > 1 ? LinearSpline.Interpolate(known.Select(r => r.TimeS), known.Select(r => r.Value)) : null;
            var row = Enumerable.Range(0, data.Length).Select(i => line?.Interpolate(Math.Clamp(data.TimeAt(i), known[0].TimeS, known[^1].TimeS)) ?? known[0].Value);
            data = data with { Channels = [.. data.Channels, known[0].Channel], Samples = [.. data.Samples, [.. row]] };
        }
        return data;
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

    private static int SampleCount(List<Series> series, Grid grid)
    {
        var count = Math.Max(1, grid.Nearest(series.Max(one => one.Coverage(double.NegativeInfinity, double.PositiveInfinity).Spans[0].ToS)));
        if (count * (double)series.Sum(one => one.Channels.Count) > MostSamples)
        {
            throw new InputException(
                series[0].Pieces[0].Block.File?.Name,
                $"the recording spans {count / grid.RateHz:0} s, more than {MostSamples:N0} samples in all. Use replay, which reads it window by window");
        }
        return (int)count;
    }

    private static GridWriter Write(List<Series> series, Grid grid, int first, int count, ClockTracker clocks, AlignmentOptions options)
    {
        var writer = new GridWriter(grid, first, count, options.Window.BridgedGap);
        var (fromS, toS) = (grid.TimeAt(first), grid.TimeAt(first + count));
        foreach (var one in series)
        {
            var clock = clocks.LineOf(one.Sensor, (fromS + toS) / 2);
            var marginS = Resampler.Reach / Math.Min(grid.RateHz, one.Pieces[0].Block.RateHz);
            writer.Write(one.Channels, one.Between(clock.StampAt(fromS) - marginS, clock.StampAt(toS) + marginS), clock);
        }
        return writer;
    }
}
