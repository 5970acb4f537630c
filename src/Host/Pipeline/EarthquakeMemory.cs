using BridgeMonitor.Processing.Seismic;

namespace BridgeMonitor.Host.Pipeline;

/// <summary>Keeps the <see cref="EarthquakeWatch"/> in the store, and its comparisons in the events' reports.</summary>
internal sealed class EarthquakeMemory(PipelineContext context)
{
    private const string Key = "earthquake-watch";
    private readonly EarthquakeWatch watch = new(context.Settings.Earthquake, context.Store.Load<EarthquakeWatch.State>(Key, EarthquakeWatch.State.Version));

    public WindowPhase PhaseOf(Window window) => watch.PhaseOf(window.StartS, window.EndS);

    public void NoteShaking(TriggerSignal signal)
    {
        watch.NoteShaking(signal.StartS, signal.EndS);
        context.Commit([], signal.Finding is null ? [] : [signal.Finding], Save);
    }

    public void Observe(Window window, IReadOnlyList<TrackedMode> modes) => Apply(watch.ObserveWindow(window, modes));

    public void Observe(EventReport report) => Apply(watch.ObserveEvent(report));

    /// <summary>Ends the alerts of events that no data has followed.</summary>
    public void Expire(double nowS)
    {
        if (watch.Expire(nowS) is { Count: > 0 } findings)
        {
            context.Commit([], findings, Save);
        }
    }

    private void Apply(Aftermath aftermath) => context.Commit([], aftermath.Findings, () =>
    {
        Save();
        foreach (var (id, comparisons) in aftermath.Comparisons)
        {
            StoredReports.Amend(context.Store, id, report => report with { Comparisons = comparisons });
        }
    });

    private void Save() => context.Store.Save(Key, EarthquakeWatch.State.Version, watch.Save());
}
