using BridgeMonitor.Processing.Signals.Health;

namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>
/// Turns blocks as they arrive, from any sensors and in any order, into aligned blocks and windows. It reads no clock:
/// what it gives follows from the sequence of blocks alone. A block without samples is a tick, which only lets time pass.
/// </summary>
internal sealed class Aligner
{
    private const double TrimEveryS = 60;

    private readonly AlignmentOptions alignment;
    private readonly SensorMap map;
    private readonly Senders senders;
    private readonly Timelines timelines;
    private readonly EnvironmentLog environment;
    private readonly BatteryWatch batteries;
    private readonly WindowGate gate;
    private readonly WindowCutter cutter;
    private readonly Dictionary<Timeline, BlockFeed> feeds = [];
    private readonly QuietSink quietSink = new();
    private readonly long refilledUpTo;
    private long lastSequence;
    private double? arrivalS;

    public Aligner(AlignmentOptions options, AlignerState? state = null)
    {
        alignment = options;
        map = new(options.Sensors);
        senders = new(options, map, state?.Senders);
        timelines = new(options, senders, state?.Timelines);
        environment = new(options.Health.MaxSensors, state?.Environment);
        batteries = new(options.Health, state?.LowBatteries);
        gate = new(options, senders, timelines);
        cutter = new(options, senders, environment);
        refilledUpTo = lastSequence = state?.LastSequence ?? 0;
    }

    public AlignerState Save()
    {
        var oldest = timelines.Open.SelectMany(timeline => timeline.Lanes).Min(lane => lane.FirstSequence);
        return new(oldest ?? lastSequence + 1, lastSequence, senders.Save(), timelines.Save(), environment.Save(), batteries.Save());
    }

    public void Push(SampleBlock block, IAlignedSink sink)
    {
        quietSink.Target = sink;
        var parts = block.Length == 0 || block.File is { IsEarthquake: true } ? [] : map.Apply(block, quietSink.OnWarning).Where(part => part.Length > 0);
        if (block.Sequence > 0 && block.Sequence <= refilledUpTo)
        {
            Refill(parts);
            return;
        }
        arrivalS = block.ArrivalS ?? arrivalS;
        lastSequence = Math.Max(lastSequence, block.Sequence);
        if (block.File is null)
        {
            senders.Tick(block, quietSink);
        }
        foreach (var part in parts)
        {
            Take(part);
        }
        if (block.EndsFile)
        {
            EndFiles(sender => sender.OpenFile == block.File?.Name);
        }
        Advance(block.EndsBatch);
    }

    /// <summary>Gives every complete window and all aligned blocks without waiting any longer. More blocks may follow.</summary>
    public void Flush(IAlignedSink sink)
    {
        quietSink.Target = sink;
        EndFiles(_ => true);
        timelines.Open.ForEach(Drain);
    }

    private static bool HasMotion(SampleBlock block) => block.RateHz > 0 && block.Channels.Any(channel => channel.IsFast);

    private void Refill(IEnumerable<SampleBlock> parts)
    {
        foreach (var part in parts.Where(HasMotion))
        {
            var key = Senders.KeyOf(part);
            timelines.Open.ForEach(timeline => timeline.LaneOf(key)?.Refill(part));
        }
    }

    private void Take(SampleBlock block)
    {
        if (!double.IsFinite(block.StartS + block.RateHz))
        {
            quietSink.OnWarning($"{block.File?.Name ?? block.Channels[0].Id}: samples without a usable time or rate are not analysed.");
            return;
        }
        if (block.Channels.Any(channel => channel.Quantity == Quantity.Voltage))
        {
            batteries.Observe(block).ToList().ForEach(quietSink.OnFinding);
        }
        if (!HasMotion(block))
        {
            environment.Add(block, quietSink.OnWarning);
        }
        else if (senders.Hear(block, quietSink) is { } sender)
        {
            timelines.Place(sender, block, quietSink);
        }
    }

    private void EndFiles(Func<Sender, bool> which)
    {
        foreach (var sender in senders.All.Where(which))
        {
            sender.OpenFile = null;
        }
    }

    private void Advance(bool endsBatch)
    {
        while (timelines.FindEnded() is { } ended)
        {
            Drain(ended);
            timelines.Open.Remove(ended);
            feeds.Remove(ended);
        }
        foreach (var timeline in timelines.Open)
        {
            var kind = timelines.KindOf(timeline);
            GiveWindows(timeline, atOnce: endsBatch && kind == TimelineKind.File);
            if (kind != TimelineKind.File)
            {
                FeedOf(timeline).Advance(senders.ElapsedS, lane => kind == TimelineKind.Late || senders[lane.Key]?.GivenUp != true, kind, quietSink);
            }
            else if (endsBatch)
            {
                GiveLoneFile(timeline);
                FeedOf(timeline).GiveUntil(timeline.Marks.HeadS, kind, quietSink);
            }

            // Where the step is longer than the window, the samples between windows are only passed on.
            if (timeline.Marks.KeptFromS < KeptFromS(timeline) - TrimEveryS)
            {
                Trim(timeline);
            }
        }
        timelines.LastFileStartS = endsBatch ? null : timelines.LastFileStartS;
    }

    private void Drain(Timeline timeline)
    {
        GiveWindows(timeline, atOnce: true);
        GiveLoneFile(timeline);
        FeedOf(timeline).End(timelines.KindOf(timeline), quietSink);
        if (timeline is { Marks: { IsFile: true, GaveWindow: false }, Lanes: [{ Series.Pieces: [var piece, ..] }, ..] })
        {
            quietSink.OnWarning($"{piece.Block.File?.Name}: no stretch from here on fills a window of {alignment.Window.Length:0.#} s. Shorten the window.");
        }
    }

    private void GiveWindows(Timeline timeline, bool atOnce)
    {
        while (timeline.IsDue && (atOnce || gate.Opens(timeline)))
        {
            (timeline.Marks.IsLone, timeline.Marks.DueAtS) = (false, null);
            if (timeline.EndOfGap() is { } resumesS)
            {
                FeedOf(timeline).GiveUntil(resumesS - timeline.GapS / 2, timelines.KindOf(timeline), quietSink);
                timeline.Restart(resumesS);
                continue;
            }
            Cut(timeline, timeline.WindowFirst, timeline.WindowEnd);
            timeline.Marks.NextWindow++;
            Trim(timeline);
        }
    }

    // Its samples stay, so that files which go on from it still fill whole windows.
    private void GiveLoneFile(Timeline timeline)
    {
        if (timeline.Marks.IsLone && !timelines.IsBeingRead(timeline))
        {
            timeline.Marks.IsLone = false;
            Cut(timeline, 0, timeline.Grid.Nearest(timeline.Lanes.Max(lane => timeline.ClockOf(lane).TimeOf(lane.EndS))));
        }
    }

    // The window is cut first because that measures the clocks, which the blocks before it then share.
    private void Cut(Timeline timeline, long first, long end)
    {
        var window = cutter.Cut(timeline, first, end, quietSink);
        FeedOf(timeline).GiveUntil(timeline.Grid.TimeAt(end), timelines.KindOf(timeline), quietSink);
        if (window is not null)
        {
            quietSink.OnWindow(window with { Data = window.Data with { ArrivalS = arrivalS } });
        }
    }

    private static double KeptFromS(Timeline timeline) => Math.Min(timeline.WindowStartS, timeline.Marks.HeadS - TrimEveryS);

    private void Trim(Timeline timeline)
    {
        FeedOf(timeline).GiveUntil(KeptFromS(timeline), timelines.KindOf(timeline), quietSink);
        timeline.KeepFrom(KeptFromS(timeline));
    }

    private BlockFeed FeedOf(Timeline timeline) => feeds.TryGetValue(timeline, out var feed) ? feed : feeds[timeline] = new(timeline, alignment.Window);
}
