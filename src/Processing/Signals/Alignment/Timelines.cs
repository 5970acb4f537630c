namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>The open timelines: which one each block belongs to, which one is live, and when one is over.</summary>
internal sealed class Timelines(AlignmentOptions options, Senders senders, Timelines.State? saved)
{
    private const double YearS = 365.25 * 86400;

    // A gateway without a battery clock wakes in 1970, and then cannot judge anybody's date.
    private const double EarliestGatewayS = 55 * YearS;
    private const double IdleS = 10;
    private const double AbandonedAfterS = 3600;
    private const int MostIdle = 8;
    private const int MostOpen = 256;

    private int lastId = saved?.LastId ?? 0;
    private int liveId = saved?.LiveId ?? 0;
    private long turn = saved?.Turn ?? 0;

    internal sealed record State(IReadOnlyList<Timeline.State> Open, int LastId, int LiveId, long Turn, double? LastFileStartS);

    /// <summary>Oldest first.</summary>
    public List<Timeline> Open { get; } = [.. saved?.Open.Select(timeline => new Timeline(options, timeline)) ?? []];

    /// <summary>Files come in the order of their starts, so none that is still to come in this batch starts before this.</summary>
    public double? LastFileStartS { get; set; } = saved?.LastFileStartS;

    public State Save() => new(Open.ConvertAll(timeline => timeline.Save()), lastId, liveId, turn, LastFileStartS);

    public TimelineKind KindOf(Timeline timeline) => timeline.Marks.IsFile ? TimelineKind.File : timeline.Marks.Id == liveId ? TimelineKind.Live : TimelineKind.Late;

    /// <summary>Puts a block on its timeline, or drops it if it is a duplicate or cannot be dated.</summary>
    public void Place(Sender sender, SampleBlock block, IAlignedSink sink)
    {
        var beginsFile = block.File is not null && sender.OpenFile != block.File.Name;
        var timeline = Find(sender, block, beginsFile) ?? Begin(sender, block, beginsFile, sink);
        sender.OpenFile = block.File?.Name;
        if (timeline is null || timeline.LaneOf(sender.Key)?.HasNoRoomFor(block) == true)
        {
            sender.Timeline = 0;
            return;
        }
        var marks = timeline.Marks;
        if (beginsFile)
        {
            marks.IsLone &= timeline.LaneOf(sender.Key) is null;
            LastFileStartS = block.StartS;
        }
        timeline.Add(sender, block);
        (sender.Timeline, sender.PositionS, sender.SkippedFile) = (marks.Id, block.EndS, marks.ShiftS == 0 ? null : sender.SkippedFile);
        (marks.HeardAtS, marks.HeardAtProgressS, marks.HeardAtTurn) = (senders.ElapsedS, senders.ProgressS, ++turn);
        if (!sender.IsFile)
        {
            marks.OnTime = senders.AgreesWithGateway(sender.LagS);
            FollowLive(timeline, sender, block);
        }
    }

    public bool IsBeingRead(Timeline timeline) => timeline.Lanes.Exists(lane => senders[lane.Key] is { OpenFile: not null } sender && sender.Timeline == timeline.Marks.Id);

    /// <summary>A timeline that nothing more is expected for, if there is one.</summary>
    public Timeline? FindEnded()
    {
        if (Open.Count == 1 && Open[0].Marks.Id == liveId)
        {
            return null;
        }
        var idle = Open.FindAll(timeline => timeline.Marks.Id != liveId && (Open.Count > MostOpen || !IsBeingRead(timeline)));
        return idle.Find(timeline => senders.ProgressS - timeline.Marks.HeardAtProgressS > AbandonedAfterS
                || (timeline.Marks.IsFile && LastFileStartS > timeline.Marks.HeadS + timeline.GapS + options.Clock.MaxOffset))
            ?? (idle.Count > MostIdle ? idle.MinBy(timeline => timeline.Marks.HeardAtTurn) : null);
    }

    private Timeline? ById(int id)
    {
        foreach (var timeline in Open)
        {
            if (timeline.Marks.Id == id)
            {
                return timeline;
            }
        }
        return null;
    }

    private Timeline? Find(Sender sender, SampleBlock block, bool beginsFile)
    {
        // A backlog moves over to the live timeline as soon as it has caught up.
        if (!sender.IsFile && ById(liveId) is { } live && live.Adjoins(block))
        {
            return live;
        }
        var readsOn = sender.IsFile && !beginsFile && block.StartS >= sender.PositionS && block.StartS < sender.PositionS + YearS;
        if (ById(sender.Timeline) is { } own && (readsOn || own.Adjoins(block)))
        {
            return own;
        }
        return Open.Find(timeline => timeline.Marks.IsFile == sender.IsFile && timeline.Adjoins(block)
            && !(block.TimeQuality == TimeQuality.Absent && timeline.Lanes.Exists(lane => lane.Key != sender.Key && lane.Series.Channels.Contains(block.Channels[0]))));
    }

    private Timeline? Begin(Sender sender, SampleBlock block, bool beginsFile, IAlignedSink sink)
    {
        // Old stamps at the pace of real time are a clock that was set back, not duplicates.
        var name = block.File?.Name ?? sender.Sensor;
        if (!sender.Paced && sender.WasAnalysed(block))
        {
            sink.OnWarning($"{name}: samples stamped with times that have already been analysed are dropped as duplicates.");
            return null;
        }
        if (ShiftFor(sender, block, name, sink) is not { } shiftS)
        {
            return null;
        }

        // The clocks run on through a gap.
        var clocks = ById(sender.Timeline) is { } before && before.Marks.HeadS < block.EndS ? before.Clocks.Save() : null;
        var marks = new TimelineMarks(++lastId, sender.IsFile, shiftS) { IsLone = beginsFile, ClocksAtS = block.StartS };
        Open.Add(new(options, new(marks, [], clocks)));
        return Open[^1];
    }

    /// <summary>Results dated years ahead would outlive all retention and unseat the baselines. Null drops the block.</summary>
    private double? ShiftFor(Sender sender, SampleBlock block, string name, IAlignedSink sink)
    {
        if (block.ArrivalS is not { } nowS || nowS < EarliestGatewayS || block.StartS < nowS + YearS)
        {
            return 0;
        }
        var dated = $"{name} is dated {UtcTime.ToDate(block.StartS).Year}, which is in the future";
        if (sender.IsFile && !senders.All.Any(other => other.Timeline != 0 && other.PositionS < block.StartS - YearS) && sender.SkippedFile is null)
        {
            sink.OnWarning($"{dated}. There is no other data to go by, so it is analysed at that date.");
            return 0;
        }
        if (sender.IsFile && (sender.SkippedFile ??= name) == name)
        {
            sink.OnWarning($"{dated}, so it is not analysed. Correct its start time and give it again.");
            return null;
        }
        sink.OnWarning($"{dated}. Its results take the time of arrival instead. Set the sensor's clock.");
        return nowS - block.EndS;
    }

    private void FollowLive(Timeline timeline, Sender sender, SampleBlock block)
    {
        static (bool, bool, double) Rank(TimelineMarks marks) => (marks.OnTime, marks.ShiftS == 0, marks.HeadS);
        var live = ById(liveId) ?? timeline;
        var patienceS = Math.Max(IdleS, 3 * (block.EndS - block.StartS));
        var isIdle = senders.ElapsedS - live.Marks.HeardAtS > patienceS || (!live.Marks.OnTime && senders.ProgressS - live.Marks.HeardAtProgressS > patienceS);
        if (isIdle || Rank(timeline.Marks).CompareTo(Rank(live.Marks)) >= 0)
        {
            (live, liveId) = (timeline, timeline.Marks.Id);
            timeline.Marks.WasLive = true;
        }
        sender.LiveHeadS = live.Marks.HeadS;
        if (live == timeline && (timeline.Marks.NextWindow == 0 || block.EndS >= timeline.WindowEndS - options.Window.Step))
        {
            sender.GivenUp = false;
        }
    }
}
