namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>Decides whether a window that one sender has completed still waits for the others.</summary>
internal sealed class WindowGate(AlignmentOptions options, Senders senders, Timelines timelines)
{
    public bool Opens(Timeline timeline) => timeline.Marks.IsFile ? OpensForFiles(timeline) : OpensForStreams(timeline);

    private static bool Reaches(Timeline timeline, Lane lane) => timeline.ClockOf(lane).TimeOf(lane.ReachS) >= timeline.WindowEndS;

    private static bool HasOpenHole(Timeline timeline, Lane lane)
    {
        var clock = timeline.ClockOf(lane);
        return Reaches(timeline, lane)
            && lane.SettledS(clock.StampAt(timeline.WindowStartS), Timeline.LatenessS(lane.PacketS)) < clock.StampAt(timeline.WindowEndS) - 0.5 / lane.RateHz;
    }

    private bool OpensForFiles(Timeline timeline) => timeline.IsFull || (timelines.LastFileStartS >= timeline.WindowEndS + options.Clock.MaxOffset
        && timeline.Lanes.TrueForAll(lane => senders[lane.Key]?.OpenFile is null || Reaches(timeline, lane)));

    private bool OpensForStreams(Timeline timeline)
    {
        var isLive = timelines.KindOf(timeline) == TimelineKind.Live;
        var outOfPatience = senders.ElapsedS - (timeline.Marks.DueAtS ??= senders.ElapsedS) >= options.Window.Wait || timeline.IsFull;
        var waits = false;
        foreach (var sender in senders.All.Where(sender => !sender.IsFile && IsBehind(timeline, sender, isLive)))
        {
            // Data sent faster than real time takes no time by the gateway's clock, so silence is also measured in the others' data.
            var missedS = timeline.Marks.HeadS - Math.Max(sender.LiveHeadS, timeline.Grid.OriginS);
            sender.GivenUp |= isLive && (outOfPatience || missedS > options.Window.Length + options.Window.Wait);
            waits |= !(isLive && sender.GivenUp);
        }
        return outOfPatience || !(waits || timeline.Lanes.Exists(lane => HasOpenHole(timeline, lane)));
    }

    private bool IsBehind(Timeline timeline, Sender sender, bool isLive)
    {
        var lane = timeline.LaneOf(sender.Key);
        if (lane is not null && Reaches(timeline, lane))
        {
            return false;
        }
        return isLive
            ? !senders.IsOutvoted(sender) && !(sender.WrongClock && lane is null) && (lane is not null || sender.PositionS < timeline.WindowEndS)
            : sender.Timeline == timeline.Marks.Id && senders.ElapsedS - sender.HeardAtS < options.Window.Wait;
    }
}
