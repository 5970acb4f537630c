using BridgeMonitor.Acquisition.Sources;
using BridgeMonitor.Alerts.Delivery;
using BridgeMonitor.Core.Persistence;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Host.Pipeline;
using BridgeMonitor.Storage;
using BridgeMonitor.Storage.Influx;
using BridgeMonitor.Storage.Journaling;
using BridgeMonitor.Storage.Upkeep;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Daemon;

/// <summary>The parts of a running daemon, wired together. The services drive them, and the routes report on them.</summary>
internal sealed class Gateway : IAsyncDisposable
{
    /// <param name="simulated">The demo's bridge, or null.</param>
    public Gateway(SiteSettings site, ISource? simulated, TimeProvider clock, ILogger log)
    {
        site = site with { Alerts = site.AlertsWithBroker };
        var model = site.BuildModel();
        Folder = DataFolder.Claim(site.Data, site.Site, site.Influxdb is not null, clock);
        var store = Folder.Store;
        Context = new(site, model, store, clock, log);
        Journal = Journal.Open(Folder.JournalPath, Context.Warn, Checkpoint.Load(store)?.Sequence ?? 0);
        Intake = new(new FolderSink(Journal, Folder.SetAside, Context.Warn), clock);
        Analysis = new(Context, Journal);
        Retention = new(Folder, Journal, site.Retention, Context.Warn);
        IsSimulated = simulated is not null;
        Sources = simulated is null ? [.. site.Sources.Select(source => source.Create(new SourceContext(site.Site, site.Input, store, clock, log)))] : [simulated];
        var couriers = AlertCouriers.Create(site.Site, site.Alerts, store.Outbox, clock, Context.Warn);
        Couriers = site.Influxdb is null ? couriers : [.. couriers, new InfluxCourier(site.Influxdb, store.Outbox, Context.Warn, clock)];
    }

    public PipelineContext Context { get; }

    public DataFolder Folder { get; }

    public Journal Journal { get; }

    public Intake Intake { get; }

    public AnalysisLoop Analysis { get; }

    public Retention Retention { get; }

    public IReadOnlyList<ISource> Sources { get; }

    public IReadOnlyList<ICourier> Couriers { get; }

    /// <summary>True in the demo, whose page must say so.</summary>
    public bool IsSimulated { get; }

    /// <summary>Why data cannot be taken in now. Empty when all is well.</summary>
    public IReadOnlyList<string> IntakeProblems() =>
    [
        .. Sources.Where(source => !source.IsOpen).Select(source => $"{source.Name}: {source.Problem ?? "not open yet"}"),
        .. Journal.Problem is { } problem ? [$"journal: {problem}"] : Array.Empty<string>(),
    ];

    public async ValueTask DisposeAsync()
    {
        await Journal.DisposeAsync();
        foreach (var courier in Couriers.OfType<IDisposable>())
        {
            courier.Dispose();
        }
        Folder.Dispose();
    }
}
