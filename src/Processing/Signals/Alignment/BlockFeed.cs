namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>Gives a timeline's samples to the live lanes as they come. Nothing here bears on the windows.</summary>
internal sealed class BlockFeed(Timeline timeline, WindowSettings settings)
{
    private const double ShortestBlockS = 0.2;
    private const double LongestBlockS = 30;
    private const double PatienceS = 2;
    private const double MostBehindS = 60;
    private const int PacketsOfContext = 32;

    private readonly double repeatedUntilS = timeline.Marks.GivenUntilS;
    private double cursorS = timeline.Marks.KeptFromS ?? double.NegativeInfinity;
    private (double RateHz, double EndS, IReadOnlyList<Channel> Channels)? lastSent;

    // The head is noted every PatienceS of the gateway's time, and given out at the next turn whoever is still missing.
    private (double ElapsedS, double HeadS) noted = (double.NegativeInfinity, double.NegativeInfinity);
    private double overdueS = double.NegativeInfinity;

    /// <summary>Gives what every awaited lane has settled, and what has waited long enough.</summary>
    public void Advance(double elapsedS, Func<Lane, bool> isAwaited, TimelineKind kind, IAlignedSink sink)
    {
        var (settledS, packetS, holdBackS) = (timeline.Marks.HeadS, 0.0, 0.0);
        cursorS = Math.Max(cursorS, timeline.Grid.OriginS);
        foreach (var lane in timeline.Lanes)
        {
            if (isAwaited(lane))
            {
                var clock = timeline.ClockOf(lane);
                var laneS = Math.Min(lane.EndS, lane.SettledS(clock.StampAt(cursorS), PatienceS + 2 * lane.PacketS));
                settledS = Math.Min(settledS, clock.TimeOf(laneS));
                packetS = Math.Max(packetS, lane.PacketS);
                holdBackS = Math.Max(holdBackS, IsOnGrid(lane, clock) ? 0 : Math.Min(PatienceS, timeline.KernelS(lane)));
            }
        }
        if (elapsedS - noted.ElapsedS >= Math.Max(PatienceS, packetS))
        {
            (overdueS, noted) = (noted.HeadS, (elapsedS, timeline.Marks.HeadS));
        }
        var untilS = Math.Max(settledS - holdBackS, Math.Max(overdueS, timeline.Marks.HeadS - Math.Max(MostBehindS, 2 * packetS)));
        if (untilS - cursorS >= ShortestBlockS || untilS == overdueS)
        {
            GiveUntil(untilS, kind, sink);
        }
    }

    public void GiveUntil(double untilS, TimelineKind kind, IAlignedSink sink)
    {
        cursorS = Math.Max(cursorS, timeline.Grid.OriginS);
        if (untilS <= cursorS)
        {
            return;
        }
        var grid = timeline.Grid;
        foreach (var span in timeline.Coverage(cursorS))
        {
            var afterGap = span.FromS - cursorS > timeline.GapS;
            var end = grid.Nearest(Math.Min(span.ToS, untilS));
            for (var first = grid.Nearest(afterGap ? span.FromS : cursorS); first < end;)
            {
                var repeatedEnd = double.IsFinite(repeatedUntilS) ? grid.Nearest(repeatedUntilS) : long.MinValue;
                var next = Math.Min(Math.Min(end, first + (long)Math.Ceiling(LongestBlockS * grid.RateHz)), first < repeatedEnd ? repeatedEnd : end);
                Give(first, next, kind, first < repeatedEnd, sink);
                first = next;
            }
        }
    }

    public void End(TimelineKind kind, IAlignedSink sink)
    {
        GiveUntil(timeline.Marks.HeadS, kind, sink);
        lastSent = null;
        sink.OnTimelineEnd(timeline.Marks.Id);
    }

    private bool IsOnGrid(Lane lane, ClockLine clock) =>
        clock == default && lane.RateHz == timeline.Grid.RateHz && lane.JitterS * lane.RateHz <= Grid.Tolerance && timeline.Grid.Holds(lane.EndS);

    private void Give(long first, long end, TimelineKind kind, bool repeated, IAlignedSink sink)
    {
        var grid = timeline.Grid;
        var data = Write(first, (int)(end - first));
        var continues = lastSent is { } last && last.RateHz == grid.RateHz && grid.Nearest(last.EndS) == first && last.Channels.SequenceEqual(data.Channels);
        cursorS = grid.TimeAt(end);
        lastSent = (grid.RateHz, cursorS, data.Channels);
        timeline.Marks.GivenUntilS = Math.Max(timeline.Marks.GivenUntilS, cursorS);
        sink.OnBlock(new(data with { StartS = data.StartS + timeline.Marks.ShiftS }, timeline.Marks.Id, kind, continues) { Repeated = repeated });
    }

    // A gap at the edge of a block is told from a short one by looking past that edge.
    private SampleBlock Write(long first, int count)
    {
        var data = Write(first, count, out var hasGap);
        var pad = (int)Math.Ceiling(settings.BridgedGap * timeline.Grid.RateHz) + 1;
        return hasGap ? Write(first - pad, count + 2 * pad, out _).Slice(pad, count) : data;
    }

    private SampleBlock Write(long first, int count, out bool hasGapAtEdge)
    {
        var grid = timeline.Grid;
        var writer = new GridWriter(grid, first, count, settings.BridgedGap);
        foreach (var lane in timeline.Lanes)
        {
            var clock = timeline.ClockOf(lane);
            var marginS = IsOnGrid(lane, clock) ? 0.5 / lane.RateHz : timeline.KernelS(lane);
            var contextS = IsOnGrid(lane, clock) ? 0 : Math.Min(PacketsOfContext * lane.PacketS, LongestBlockS);
            var (fromS, toS) = (clock.StampAt(grid.TimeAt(first)), clock.StampAt(grid.TimeAt(first + count - 1)));
            writer.Write(lane.Series.Channels, lane.Series.Between(fromS - marginS - contextS, toS + marginS), clock);
        }
        hasGapAtEdge = writer.HasGapAtEdge;
        return writer.ToBlock().FastOnly();
    }
}
