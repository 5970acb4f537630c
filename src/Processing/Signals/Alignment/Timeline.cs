namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>Samples of one stretch of time, from any number of senders, with the grid that they share and the place of the next window.</summary>
internal sealed class Timeline
{
    /// <summary>How many samples may wait beyond the next window: 32 MB.</summary>
    private const long MostWaitingSamples = 4_000_000;

    private const int PacketsOutOfOrder = 8;
    private const double LeastLatenessS = 10;
    private const double MostLatenessS = 300;

    private readonly AlignmentOptions alignment;

    public Timeline(AlignmentOptions options, State saved)
    {
        alignment = options;
        Marks = saved.Marks with { };
        Lanes = [.. saved.Lanes.Select(lane => new Lane(lane, GapS))];
        Clocks = new(options.Clock, saved.Clocks);

        // The step may have been changed since the state was saved.
        Marks.NextWindow = (long)Math.Ceiling(Marks.NextWindow * (Marks.StepS / options.Window.Step));
        Marks.StepS = options.Window.Step;
    }

    internal sealed record State(TimelineMarks Marks, IReadOnlyList<Lane.State> Lanes, ClockTracker.State? Clocks);

    public TimelineMarks Marks { get; }

    public List<Lane> Lanes { get; }

    public ClockTracker Clocks { get; }

    /// <summary>There is one from the first block on.</summary>
    public Grid Grid => Marks.Grid!;

    public double GapS => alignment.Window.RestartGapS();

    public long WindowFirst => (long)Math.Round(Marks.NextWindow * alignment.Window.Step * Grid.RateHz);

    public long WindowEnd => (long)Math.Round((Marks.NextWindow * alignment.Window.Step + alignment.Window.Length) * Grid.RateHz);

    public double WindowStartS => Grid.TimeAt(WindowFirst);

    public double WindowEndS => Grid.TimeAt(WindowEnd);

    /// <summary>True once some sender has reached the end of the next window.</summary>
    public bool IsDue => Marks.HeadS >= WindowEndS;

    public bool IsFull => (Marks.HeadS - WindowEndS) * Lanes.Sum(lane => lane.RateHz * lane.Series.Channels.Count) > MostWaitingSamples;

    /// <summary>How late a packet may come and still take its place.</summary>
    public static double LatenessS(double packetS) => Math.Clamp(PacketsOutOfOrder * packetS, LeastLatenessS, MostLatenessS);

    public State Save() => new(Marks with { }, Lanes.ConvertAll(lane => lane.Save()), Clocks.Save());

    public Lane? LaneOf(string key)
    {
        foreach (var lane in Lanes)
        {
            if (lane.Key == key)
            {
                return lane;
            }
        }
        return null;
    }

    public ClockLine ClockOf(Lane lane) => Clocks.LineOf(lane.Series.Sensor, Marks.ClocksAtS);

    /// <summary>True for a block that lies within the samples held, or close to them.</summary>
    public bool Adjoins(SampleBlock block)
    {
        var slackS = block.File is null ? Math.Max(GapS, LatenessS(block.EndS - block.StartS)) : GapS;
        var clock = Clocks.LineOf(block.Channels[0].Sensor, Marks.ClocksAtS);
        return clock.TimeOf(block.StartS) <= Marks.HeadS + slackS && clock.TimeOf(block.EndS) > (Marks.KeptFromS ?? Grid.OriginS - slackS);
    }

    public void Add(Sender sender, SampleBlock block)
    {
        var lane = LaneOf(sender.Key);
        var movesGrid = lane is null || block.StartS < Grid.OriginS;
        if (lane is null)
        {
            Lanes.Add(lane = new(new(sender.Key, block.Channels, block.RateHz, []), GapS));
        }
        lane.Add(block, follows: sender.Timeline == Marks.Id);
        Marks.HeadS = Math.Max(Marks.HeadS, ClockOf(lane).TimeOf(lane.ReachS));
        if (movesGrid && Marks.NextWindow == 0)
        {
            ChooseGrid();
        }
    }

    /// <summary>The spans from a time on that have data from some sender and no long gap.</summary>
    public IReadOnlyList<TimeRange> Coverage(double fromS)
    {
        var all = new SpanSet();
        foreach (var lane in Lanes)
        {
            var clock = ClockOf(lane);
            foreach (var span in lane.Series.Coverage(clock.StampAt(fromS), GapS).Spans)
            {
                all.Add(clock.TimeOf(span.FromS), clock.TimeOf(span.ToS), GapS);
            }
        }
        return all.Spans;
    }

    /// <summary>Where the data starts again after a long gap that breaks the next window, or null if none does.</summary>
    public double? EndOfGap()
    {
        var spans = Coverage(WindowStartS + 0.5 / Grid.RateHz);
        if (spans.Count > 0 && spans[0].FromS - WindowStartS > GapS)
        {
            return spans[0].FromS;
        }
        return spans.Count > 1 && spans[0].ToS < WindowEndS - 0.5 / Grid.RateHz ? spans[1].FromS : null;
    }

    /// <summary>Starts the windows again, on the grid of the samples that follow a gap.</summary>
    public void Restart(double fromS)
    {
        Marks.KeptFromS = fromS - GapS / 2;
        DropUntil(lane => ClockOf(lane).StampAt(fromS - GapS / 2));
        Marks.NextWindow = 0;
        ChooseGrid();
    }

    /// <summary>Forgets the samples before a time, but for those that resampling and a change of offset may reach.</summary>
    public void KeepFrom(double timeS)
    {
        Marks.KeptFromS = timeS;
        var offsetS = Lanes.Count > 1 ? alignment.Clock.MaxOffset : 0;
        DropUntil(lane => ClockOf(lane).StampAt(timeS) - KernelS(lane) - offsetS);
    }

    /// <summary>How far the resampler reaches to each side in a lane.</summary>
    public double KernelS(Lane lane) => (Resampler.Reach + 1) / Math.Min(lane.RateHz, Grid.RateHz);

    private void DropUntil(Func<Lane, double> stampS)
    {
        Lanes.ForEach(lane => lane.DropUntil(stampS(lane)));
        Lanes.RemoveAll(lane => lane.Series.Count == 0);
    }

    private void ChooseGrid()
    {
        var starts = Lanes.Where(lane => lane.Series.Count > 0)
            .Select(lane => (ClockOf(lane).TimeOf(lane.Series.Pieces[0].StartS), lane.Series.Pieces[0].Block.RateHz, lane.Series.Channels.Count(c => c.IsFast)))
            .ToList();
        Marks.Grid = starts.Count > 0 ? Grid.For(starts) : Marks.Grid;
    }
}
