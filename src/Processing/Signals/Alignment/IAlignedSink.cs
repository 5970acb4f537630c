namespace BridgeMonitor.Processing.Signals.Alignment;

internal enum TimelineKind
{
    /// <summary>What the live sensors are sending now. There is at most one such timeline.</summary>
    Live,

    /// <summary>A stream apart from the live one: a backlog, or a sensor with a wrong clock.</summary>
    Late,
    File,
}

/// <summary>The next samples of a timeline, on its grid. NaN marks a gap.</summary>
/// <param name="Continues">True if it follows the timeline's last block without a break, at the same rate and with the same channels.</param>
internal sealed record AlignedBlock(SampleBlock Data, int Timeline, TimelineKind Kind, bool Continues)
{
    /// <summary>True for samples that were given before a restart, and come again so that filters can settle.</summary>
    public bool Repeated { get; init; }
}

/// <summary>Takes what the <see cref="Aligner"/> gives. The blocks up to a window's end come before that window.</summary>
internal interface IAlignedSink
{
    void OnBlock(AlignedBlock block);

    /// <summary>No more blocks continue this timeline.</summary>
    void OnTimelineEnd(int timeline);

    void OnWindow(Window window);

    void OnFinding(Finding finding);

    void OnPoint(TrendPoint point);

    void OnWarning(string message);
}
