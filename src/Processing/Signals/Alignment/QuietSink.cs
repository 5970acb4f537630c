namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>Passes everything on, but each warning only once, since its cause may recur with every packet.</summary>
internal sealed class QuietSink : IAlignedSink
{
    private const int MostRemembered = 1000;

    private readonly HashSet<string> warned = [];

    public IAlignedSink Target { get; set; } = null!;

    public void OnBlock(AlignedBlock block) => Target.OnBlock(block);

    public void OnTimelineEnd(int timeline) => Target.OnTimelineEnd(timeline);

    public void OnWindow(Window window) => Target.OnWindow(window);

    public void OnFinding(Finding finding) => Target.OnFinding(finding);

    public void OnPoint(TrendPoint point) => Target.OnPoint(point);

    public void OnWarning(string message)
    {
        if (warned.Count >= MostRemembered)
        {
            warned.Clear();
        }
        if (warned.Add(message))
        {
            Target.OnWarning(message);
        }
    }
}
