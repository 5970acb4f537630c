using BridgeMonitor.Processing.Signals.Alignment;

namespace BridgeMonitor.Processing.Tests.Signals.Alignment;

/// <summary>Keeps all that an aligner gives.</summary>
internal sealed class CollectedOutput : IAlignedSink
{
    public List<AlignedBlock> Blocks { get; } = [];

    public List<int> Ended { get; } = [];

    public List<Window> Windows { get; } = [];

    public List<Finding> Findings { get; } = [];

    public List<TrendPoint> Points { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The windows' starts, in seconds after <see cref="Feeds.StartS"/>.</summary>
    public double[] Starts => [.. Windows.Select(window => Math.Round(window.StartS - Feeds.StartS, 3))];

    public static CollectedOutput Of(IEnumerable<SampleBlock> blocks, AlignmentOptions options)
    {
        var (aligner, output) = (new Aligner(options), new CollectedOutput());
        foreach (var block in blocks)
        {
            aligner.Push(block, output);
        }
        return output;
    }

    public void OnBlock(AlignedBlock block) => Blocks.Add(block);

    public void OnTimelineEnd(int timeline) => Ended.Add(timeline);

    public void OnWindow(Window window) => Windows.Add(window);

    public void OnFinding(Finding finding) => Findings.Add(finding);

    public void OnPoint(TrendPoint point) => Points.Add(point);

    public void OnWarning(string message) => Warnings.Add(message);
}
