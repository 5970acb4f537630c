namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>Cuts one window from a timeline: the samples in phase on one grid, and the environment beside them.</summary>
internal sealed class WindowCutter(AlignmentOptions options, Senders senders, EnvironmentLog environment)
{
    private const long MostSamples = 100_000_000;

    // A lane with less than this is no use to the analysis, and a stray message should not cost rows of NaN.
    private const double LeastShare = 0.1;

    /// <summary>Null where no sender has enough samples in it.</summary>
    public Window? Cut(Timeline timeline, long first, long end, IAlignedSink sink)
    {
        var (marks, grid) = (timeline.Marks, timeline.Grid);
        var (startS, endS) = (grid.TimeAt(first), grid.TimeAt(end));
        var lanes = timeline.Lanes.FindAll(lane => !(senders[lane.Key] is { } sender && senders.IsOutvoted(sender))
            && Pieces(timeline, lane, startS, endS).Sum(piece => piece.Count / piece.Block.RateHz) >= LeastShare * (endS - startS));
        if (lanes.Count == 0 || end - first < 2)
        {
            return null;
        }
        if ((end - first) * (double)lanes.Sum(lane => lane.Series.Channels.Count) > MostSamples)
        {
            sink.OnWarning($"A window at {grid.RateHz:0.###} Hz would hold more than {MostSamples:N0} samples, and is not analysed. Shorten window.length.");
            return null;
        }
        var (data, onOneGrid) = Write(timeline, lanes, first, end);
        if (MeasureClocks(timeline, data, lanes.Count))
        {
            (data, onOneGrid) = Write(timeline, lanes, first, end);
        }

        // Free-running clocks never tick together, so sensors that do are taken to share one.
        var outOfPhase = onOneGrid ? [] : timeline.Clocks.OutOfPhase(data);
        var window = new Window(data with { StartS = startS + marks.ShiftS })
        {
            Environment = Environment(timeline, lanes, startS, endS),
            ShapesReliable = outOfPhase.Count == 0,
            OutOfPhase = outOfPhase,
            Clocks = timeline.Clocks.Report(data).ConvertAll(clock => clock with { TimeS = clock.TimeS + marks.ShiftS }),
            Late = !marks.IsFile && !marks.WasLive,
        };
        lanes.ForEach(lane => NoteAnalysed(timeline, lane, startS, endS));
        marks.GaveWindow = true;
        Report(window, sink);
        return window;
    }

    // Samples past the end are never used, so a window is the same whether or not they have come yet.
    private static List<Piece> Pieces(Timeline timeline, Lane lane, double fromS, double endS)
    {
        var clock = timeline.ClockOf(lane);
        return lane.Series.Between(clock.StampAt(fromS) - 0.5 / lane.RateHz, clock.StampAt(endS) - 0.5 / lane.RateHz);
    }

    // Overlapping windows would only measure the same samples again.
    private static bool MeasureClocks(Timeline timeline, SampleBlock data, int lanes)
    {
        var marks = timeline.Marks;
        var middleS = (data.StartS + data.EndS) / 2;
        if (data.StartS < marks.ClocksUntilS - 0.1 * (data.EndS - data.StartS) && lanes <= marks.ClocksLanes && !timeline.Clocks.IsStale(data))
        {
            return false;
        }
        (marks.ClocksAtS, marks.ClocksUntilS, marks.ClocksLanes) = (middleS, data.EndS, lanes);
        return timeline.Clocks.Measure(data);
    }

    private static void Report(Window window, IAlignedSink sink)
    {
        foreach (var clock in window.Clocks)
        {
            var offsetS = clock.OffsetS + clock.DriftPpm * 1e-6 * (window.EndS - clock.TimeS);
            var point = TrendPoint.Of(
                "clock", window.EndS, ("offset_s", offsetS), ("offset_std_s", clock.OffsetStdS), ("drift_ppm", clock.DriftPpm), ("drift_std_ppm", clock.DriftStdPpm));
            sink.OnPoint(point.Tagged("sensor", clock.Sensor).Tagged("reference", clock.Reference));
        }
        if (!window.ShapesReliable)
        {
            sink.OnWarning(Recording.OutOfPhaseWarning(window.OutOfPhase));
        }
    }

    private (SampleBlock Data, bool OnOneGrid) Write(Timeline timeline, List<Lane> lanes, long first, long end)
    {
        var grid = timeline.Grid;
        var writer = new GridWriter(grid, first, (int)(end - first), options.Window.BridgedGap);
        SampleBlock? source = null;
        foreach (var lane in lanes)
        {
            var pieces = Pieces(timeline, lane, grid.TimeAt(first) - timeline.KernelS(lane), grid.TimeAt(end));
            writer.Write(lane.Series.Channels, pieces, timeline.ClockOf(lane));
            source ??= pieces.Count > 0 ? pieces[^1].Block : null;
        }
        return (writer.ToBlock().FastOnly() with { File = source?.File, TimeQuality = source?.TimeQuality ?? default }, writer.PassedThrough);
    }

    private void NoteAnalysed(Timeline timeline, Lane lane, double startS, double endS)
    {
        var clock = timeline.ClockOf(lane);
        var fromS = Math.Max(clock.StampAt(startS), lane.Series.Pieces[0].StartS);
        senders[lane.Key]?.NoteAnalysed(fromS, Math.Min(clock.StampAt(endS), lane.EndS), timeline.GapS);
    }

    private Dictionary<string, double> Environment(Timeline timeline, List<Lane> lanes, double startS, double endS)
    {
        // Readings stamped by the gateway are looked up by its clock where the sensors' own is wrong.
        var lagS = lanes.Select(lane => senders[lane.Key]).FirstOrDefault(sender => sender is { WrongClock: true })?.LagS ?? timeline.Marks.ShiftS;
        var values = environment.During(startS + lagS, endS + lagS);
        foreach (var (id, value) in lagS == 0 ? [] : environment.During(startS, endS))
        {
            values[id] = value;
        }
        foreach (var lane in lanes.Where(lane => lane.Series.Channels.Any(channel => channel.IsEnvironment)))
        {
            foreach (var (id, mean) in EnvironmentLog.Means(lane.Series.Channels, Pieces(timeline, lane, startS, endS)))
            {
                values[id] = mean;
                environment.Replace(id, endS, mean);
            }
        }
        environment.ThinBefore(Math.Min(startS, startS + lagS));
        return values;
    }
}
