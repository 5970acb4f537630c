using BridgeMonitor.Core.Persistence;
using BridgeMonitor.Processing.Modal;

namespace BridgeMonitor.Host.Pipeline;

/// <summary>What the stages make of one window, gathered so that it is stored in one transaction.</summary>
internal sealed class WindowResult
{
    public List<TrendPoint> Points { get; } = [];

    public List<Finding> Findings { get; } = [];

    /// <summary>Why no modes were sought, or null.</summary>
    public string? Skipped { get; set; }

    public LatestWindow? Latest { get; set; }
}

/// <summary>The newest analysed window in full, for the page.</summary>
/// <param name="Misfit">Why the model does not fit these modes, or null.</param>
internal sealed record LatestWindow(
    double StartS,
    double EndS,
    IReadOnlyList<TrackedMode> Modes,
    ModalResult Identification,
    bool ShapesReliable,
    IReadOnlyDictionary<string, Estimate> Parameters,
    string? Misfit)
{
    public const string Key = "latest-window";
    public const int Version = 1;

    public IReadOnlyList<ClockOffset> Clocks { get; init; } = [];

    public static LatestWindow? Load(IStateStore store) => store.Load<LatestWindow>(Key, Version);
}
