using BridgeMonitor.Processing.Signals.Health;

namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>
/// Turns blocks as they arrive, from any sensors and in any order, into aligned blocks and windows. It reads no clock:
/// what it gives follows from the sequence of blocks alone. A block without samples is a tick, which only lets time pass.
/// </summary>
internal sealed class Aligner
{
    private const double TrimEveryS = 60;

    private readonly AlignmentOptions _options;
    private readonly SensorMap _map;
    private readonly Senders _senders;
    private readonly Timelines _timelines;
    private readonly EnvironmentLog _environment;
    private readonly BatteryWatch _batteries;
    private readonly WindowGate _gate;
    private readonly WindowCutter _cutter;
    private readonly Dictionary<Timeline, BlockFeed> _feeds = [];
    private readonly QuietSink _sink = new();
    private readonly long _refilledUpTo;
    private long _lastSequence;
    private double? _arrivalS;

    public Aligner(AlignmentOptions options, AlignerState? state = null)
    {
        _options = options;
        _map = new(options.Sensors);
        _senders = new(options, _map, state?.Senders);
        _timelines = new(options, _senders, state?.Timelines);
        _environment = new(options.Health.MaxSensors, state?.Environment);
        _batteries = new(options.Health, state?.LowBatteries);
        _gate = new(options, _senders, _timelines);
        _cutter = new(options, _senders, _environment);
        _refilledUpTo = _lastSequence = state?.LastSequence ?? 0;
    }

    public AlignerState Save()
    {
        var oldest = _timelines.Open.SelectMany(timeline => timeline.Lanes).Min(lane => lane.FirstSequence);
        return new(oldest ?? _lastSequence + 1, _lastSequence, _senders.Save(), _timelines.Save(), _environment.Save(), _batteries.Save());
    }

    public void Push(SampleBlock block, IAlignedSink sink)
    {
        _sink.Target = sink;
        var parts = block.Length == 0 || block.File is { IsEarthquake: true } ? [] : _map.Apply(block, _sink.OnWarning).Where(part => part.Length > 0);
        if (block.Sequence > 0 && block.Sequence <= _refilledUpTo)
        {
            Refill(parts);
            return;
        }
        _arrivalS = block.ArrivalS ?? _arrivalS;
        _lastSequence = Math.Max(_lastSequence, block.Sequence);
        if (block.File is null)
        {
            _senders.Tick(block, _sink);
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
        _sink.Target = sink;
        EndFiles(_ => true);
        _timelines.Open.ForEach(Drain);
    }

    private static bool HasMotion(SampleBlock block) => block.RateHz > 0 && block.Channels.Any(channel => channel.IsFast);

    private void Refill(IEnumerable<SampleBlock> parts)
    {
        foreach (var part in parts.Where(HasMotion))
        {
            var key = Senders.KeyOf(part);
            _timelines.Open.ForEach(timeline => timeline.LaneOf(key)?.Refill(part));
        }
    }

    private void Take(SampleBlock block)
    {
        if (!double.IsFinite(block.StartS + block.RateHz))
        {
            _sink.OnWarning($"{block.File?.Name ?? block.Channels[0].Id}: samples without a usable time or rate are not analysed.");
            return;
        }
        if (block.Channels.Any(channel => channel.Quantity == Quantity.Voltage))
        {
            _batteries.Observe(block).ToList().ForEach(_sink.OnFinding);
        }
        if (!HasMotion(block))
        {
            _environment.Add(block, _sink.OnWarning);
        }
        else if (_senders.Hear(block, _sink) is { } sender)
        {
            _timelines.Place(sender, block, _sink);
        }
    }

    private void EndFiles(Func<Sender, bool> which)
    {
        foreach (var sender in _senders.All.Where(which))
        {
            sender.OpenFile = null;
        }
    }

    private void Advance(bool endsBatch)
    {
        while (_timelines.FindEnded() is { } ended)
        {
            Drain(ended);
            _timelines.Open.Remove(ended);
            _feeds.Remove(ended);
        }
        foreach (var timeline in _timelines.Open)
        {
            var kind = _timelines.KindOf(timeline);
            GiveWindows(timeline, atOnce: endsBatch && kind == TimelineKind.File);
            if (kind != TimelineKind.File)
            {
                FeedOf(timeline).Advance(_senders.ElapsedS, lane => kind == TimelineKind.Late || _senders[lane.Key]?.GivenUp != true, kind, _sink);
            }
            else if (endsBatch)
            {
                GiveLoneFile(timeline);
                FeedOf(timeline).GiveUntil(timeline.Marks.HeadS, kind, _sink);
            }

            // Where the step is longer than the window, the samples between windows are only passed on.
            if (timeline.Marks.KeptFromS < KeptFromS(timeline) - TrimEveryS)
            {
                Trim(timeline);
            }
        }
        _timelines.LastFileStartS = endsBatch ? null : _timelines.LastFileStartS;
    }

    private void Drain(Timeline timeline)
    {
        GiveWindows(timeline, atOnce: true);
        GiveLoneFile(timeline);
        FeedOf(timeline).End(_timelines.KindOf(timeline), _sink);
        if (timeline is { Marks: { IsFile: true, GaveWindow: false }, Lanes: [{ Series.Pieces: [var piece, ..] }, ..] })
        {
            _sink.OnWarning($"{piece.Block.File?.Name}: no stretch from here on fills a window of {_options.Window.Length:0.#} s. Shorten the window.");
        }
    }

    private void GiveWindows(Timeline timeline, bool atOnce)
    {
        while (timeline.IsDue && (atOnce || _gate.Opens(timeline)))
        {
            (timeline.Marks.IsLone, timeline.Marks.DueAtS) = (false, null);
            if (timeline.EndOfGap() is { } resumesS)
            {
                FeedOf(timeline).GiveUntil(resumesS - timeline.GapS / 2, _timelines.KindOf(timeline), _sink);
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
        if (timeline.Marks.IsLone && !_timelines.IsBeingRead(timeline))
        {
            timeline.Marks.IsLone = false;
            Cut(timeline, 0, timeline.Grid.Nearest(timeline.Lanes.Max(lane => timeline.ClockOf(lane).TimeOf(lane.EndS))));
        }
    }

    // The window is cut first because that measures the clocks, which the blocks before it then share.
    private void Cut(Timeline timeline, long first, long end)
    {
        var window = _cutter.Cut(timeline, first, end, _sink);
        FeedOf(timeline).GiveUntil(timeline.Grid.TimeAt(end), _timelines.KindOf(timeline), _sink);
        if (window is not null)
        {
            _sink.OnWindow(window with { Data = window.Data with { ArrivalS = _arrivalS } });
        }
    }

    private static double KeptFromS(Timeline timeline) => Math.Min(timeline.WindowStartS, timeline.Marks.HeadS - TrimEveryS);

    private void Trim(Timeline timeline)
    {
        FeedOf(timeline).GiveUntil(KeptFromS(timeline), _timelines.KindOf(timeline), _sink);
        timeline.KeepFrom(KeptFromS(timeline));
    }

    private BlockFeed FeedOf(Timeline timeline) => _feeds.TryGetValue(timeline, out var feed) ? feed : _feeds[timeline] = new(timeline, _options.Window);
}
