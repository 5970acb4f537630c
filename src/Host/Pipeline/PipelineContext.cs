using System.Data.Common;
using BridgeMonitor.Alerts;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Storage.Database;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Pipeline;

/// <summary>What every lane shares: the settings, the store that results go to, and what the page and the metrics watch.</summary>
internal sealed class PipelineContext(SiteSettings settings, StructuralModel? model, Store store, TimeProvider clock, ILogger log)
{
    /// <summary>Raised once an alert's change is on disk.</summary>
    public event Action<Alert>? AlertChanged;

    public SiteSettings Settings { get; } = settings;

    public StructuralModel? Model { get; } = model;

    public Store Store { get; } = store;

    public TimeProvider Clock { get; } = clock;

    public ILogger Log { get; } = log;

    public AlertBook Alerts { get; } = new(settings.Site, settings.Alerts, store.Alerts, store.Outbox, store, clock);

    public AssessmentQueue Assessments { get; } = new(store);

    public StageTimes Stages { get; } = new();

    public LiveSignal Signal { get; } = new();

    public void Warn(string text) => Log.LogWarning("{Warning}", text);

    /// <summary>Stores points and findings, together with whatever <paramref name="also"/> writes, all or none.</summary>
    public void Commit(IReadOnlyCollection<TrendPoint> points, IReadOnlyCollection<Finding> findings, Action? also = null)
    {
        if (points.Count == 0 && findings.Count == 0 && also is null)
        {
            return;
        }
        IReadOnlyList<Alert> changed = [];
        Stages.Time("store", () => Store.Atomically(() =>
        {
            also?.Invoke();
            Store.Trends.Write(points);
            changed = Alerts.Apply(findings);
        }));
        foreach (var alert in changed)
        {
            AlertChanged?.Invoke(alert);
        }
    }

    /// <summary>True for a fault in one piece of work, which costs that piece. A failing store or a stop ends the run instead.</summary>
    public static bool CostsOnlyThisWork(Exception e) => e is not (DbException or IOException or OperationCanceledException or ObjectDisposedException);
}
