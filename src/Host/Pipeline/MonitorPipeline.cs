using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Seismic;
using BridgeMonitor.Processing.Signals.Alignment;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Pipeline;

/// <summary>
/// The whole analysis, for <c>run</c> and <c>replay</c> alike: blocks in, results in the store. It runs on one thread and by the
/// data's time, so the same blocks always give the same results. In the daemon the journal stands between it and the sources.
/// </summary>
internal sealed class MonitorPipeline : IAlignedSink
{
    private readonly PipelineContext context;
    private readonly Aligner aligner;
    private readonly LoadStage loads;
    private readonly Checkpoints? checkpoints;
    private readonly Dictionary<int, LiveLane> timelines = [];
    private readonly List<SampleBlock> earthquakeFile = [];
    private readonly List<TrendPoint> points = [];
    private readonly List<Finding> findings = [];
    private readonly long resumedAfter;
    private int? liveTimeline;

    /// <param name="resumable">True where the blocks come from the journal, so that a restart can take up where this run ends.</param>
    public MonitorPipeline(PipelineContext context, bool resumable)
    {
        this.context = context;
        var checkpoint = resumable ? Checkpoint.Load(context.Store) : null;
        aligner = new(context.Settings.Alignment, checkpoint?.Aligner);
        checkpoints = resumable ? new(context.Store) : null;
        (FirstSequence, resumedAfter) = (checkpoint?.Aligner.ResumeFromSequence ?? 1, checkpoint?.Sequence ?? 0);
        Earthquakes = new(context);
        loads = new(context);
        Windows = new(context, Earthquakes, loads);
        Events = new(context, Earthquakes);
        RecordSettings();
    }

    /// <summary>The block of the journal to begin with.</summary>
    public long FirstSequence { get; }

    public EarthquakeMemory Earthquakes { get; }

    public WindowLane Windows { get; }

    public EventLane Events { get; }

    public void Push(SampleBlock block)
    {
        Windows.Note(block.Channels);
        Guarded(block.File?.Name ?? "a block of samples", () =>
        {
            if (block.File is { IsEarthquake: true })
            {
                CollectEarthquake(block);
            }
            else
            {
                aligner.Push(block, this);
            }
        });
        CommitLooseResults();
        checkpoints?.CountBlock();
        if (checkpoints is { IsDue: true } && block.Sequence > resumedAfter && earthquakeFile.Count == 0 && !timelines.Values.Any(lane => lane.IsShaking))
        {
            checkpoints.Add(new(aligner.Save(), block.Sequence));
        }
    }

    /// <summary>The end of a replay.</summary>
    public void Flush()
    {
        Guarded("the end of the data", () => aligner.Flush(this));
        CommitLooseResults();
    }

    public void OnBlock(AlignedBlock block)
    {
        liveTimeline = block.Kind == TimelineKind.Live ? block.Timeline : liveTimeline;
        if (liveTimeline is null || liveTimeline == block.Timeline)
        {
            context.Signal.Add(block.Data);
        }
        checkpoints?.CountData(block.Data.EndS - block.Data.StartS);
        if (!block.Continues)
        {
            EndLane(block.Timeline);
        }
        if (!timelines.TryGetValue(block.Timeline, out var lane))
        {
            timelines[block.Timeline] = lane = new(context, OnSignal);
        }
        Guarded("the live lane", () => lane.Push(block.Data));
        Guarded("comfort", () => findings.AddRange(loads.Push(block)));
    }

    public void OnTimelineEnd(int timeline)
    {
        liveTimeline = liveTimeline == timeline ? null : liveTimeline;
        EndLane(timeline);
    }

    public void OnWindow(Window window)
    {
        CommitLooseResults();
        Windows.Process(window);
    }

    public void OnFinding(Finding finding) => findings.Add(finding);

    public void OnPoint(TrendPoint point) => points.Add(point);

    public void OnWarning(string message) => context.Warn(message);

    private void EndLane(int timeline)
    {
        loads.End(timeline);
        if (timelines.Remove(timeline, out var lane))
        {
            Guarded("the live lane", lane.Flush);
        }
    }

    private void OnSignal(TriggerSignal signal)
    {
        Earthquakes.NoteShaking(signal);
        loads.NoteShaking(signal);
        if (signal.Record is not null)
        {
            Events.Process(signal.Record);
        }
    }

    private void CollectEarthquake(SampleBlock block)
    {
        if (block.Sequence > 0 && block.Sequence <= resumedAfter)
        {
            return;
        }
        // A kill can leave half a record in the journal. The folder then delivers the whole of it again.
        earthquakeFile.RemoveAll(earlier => earlier.File != block.File || earlier.Channels.Intersect(block.Channels).Any());
        earthquakeFile.Add(block);
        if (!block.EndsFile)
        {
            return;
        }
        SampleBlock[] blocks = [.. earthquakeFile];
        earthquakeFile.Clear();
        // Ambient files that wait in the aligner came earlier, and are the "before" of this event.
        aligner.Push(new SampleBlock([], block.StartS, 0, []) { File = new(block.File!.Name), EndsBatch = true, Sequence = block.Sequence, ArrivalS = block.ArrivalS }, this);
        var record = Recording.Combine(blocks, context.Settings.Alignment, context.Warn);
        checkpoints?.CountData(record.EndS - record.StartS);
        Events.Process(record);
        Windows.Process(new Window(record), isEvent: true);
    }

    private void CommitLooseResults()
    {
        context.Commit(points, findings);
        points.Clear();
        findings.Clear();
    }

    private void Guarded(string what, Action work)
    {
        try
        {
            work();
        }
        catch (Exception e) when (PipelineContext.CostsOnlyThisWork(e))
        {
            context.Stages.CountFailure("pipeline");
            context.Log.LogDebug(e, "A stage failed");
            context.Warn($"{what} could not be processed: {e.Message}");
        }
    }

    private void RecordSettings()
    {
        foreach (var (section, digest) in AnalysisSetup.Of(context.Settings))
        {
            if (context.Store.SettingsLog.Record(section, digest, context.Clock.NowS()))
            {
                context.Warn($"the settings under `{section}` have changed, so a new baseline is learned from the next window on");
            }
        }
    }
}
