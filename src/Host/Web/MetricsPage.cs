using BridgeMonitor.Host.Daemon;
using Microsoft.AspNetCore.Http;
using Prometheus;

namespace BridgeMonitor.Host.Web;

/// <summary>The route <c>/metrics</c>, for Prometheus. Values are read at each scrape, and their names are public.</summary>
internal static class MetricsPage
{
    public static Task WriteAsync(Gateway gateway, HttpResponse response)
    {
        var registry = Metrics.NewCustomRegistry();
        registry.SetStaticLabels(new Dictionary<string, string> { ["site"] = gateway.Context.Settings.Site });
        var metrics = Metrics.WithCustomRegistry(registry);
        var (store, nowS) = (gateway.Context.Store, gateway.Context.Clock.NowS());

        Gauge("lag_seconds", "How far the analysis is behind the data.").Set(gateway.Analysis.LagS);
        var depth = Gauge("queue_depth", "Blocks that wait to be journalled or analysed.", "queue");
        depth.WithLabels("journal").Set(gateway.Journal.QueueDepth);
        depth.WithLabels("analysis").Set(gateway.Analysis.BacklogBlocks);
        Counter("samples_total", "Samples taken in since the start.").IncTo(gateway.Intake.Samples);
        Counter("journal_commits_total", "Flushes of the journal since the start.").IncTo(gateway.Journal.Commits);
        var dropped = Counter("dropped_total", "Input set aside since the start, and kept items that a destination refused.", "reason");
        dropped.WithLabels("set-aside").IncTo(gateway.Intake.SetAsideCount);
        dropped.WithLabels("refused").IncTo(store.Outbox.RefusedCount());
        var counts = store.Windows.Counts();
        var windows = Counter("windows_total", "Windows in the store.", "outcome");
        windows.WithLabels("analysed").IncTo(counts.Analysed);
        windows.WithLabels("skipped").IncTo(counts.Skipped);
        windows.WithLabels("failed").IncTo(counts.Failed);
        Gauge("open_alerts", "Alerts that are not cleared.").Set(store.Alerts.List(openOnly: true).Count);
        Gauge("disk_free_bytes", "Room on the data folder's disk.").Set(gateway.Retention.FreeBytes);
        Gauge("memory_bytes", "The resident size of the process.").Set(Environment.WorkingSet);
        Counter("cpu_seconds_total", "Processor time since the start.").IncTo(Environment.CpuUsage.TotalTime.TotalSeconds);
        foreach (var source in gateway.Sources)
        {
            Gauge("source_open", "1 while the source can receive.", "source").WithLabels(source.Name).Set(source.IsOpen ? 1 : 0);
        }
        var items = Gauge("outbox_items", "Items that wait for delivery.", "destination");
        var age = Gauge("outbox_age_seconds", "How long the oldest has waited.", "destination");
        foreach (var destination in gateway.Couriers.Select(courier => courier.Destination))
        {
            var backlog = store.Outbox.Backlog(destination);
            items.WithLabels(destination).Set(backlog.Count);
            age.WithLabels(destination).Set(Math.Max(0, nowS - backlog.OldestQueuedS ?? 0));
        }
        foreach (var (stage, total) in gateway.Context.Stages.Totals)
        {
            Counter("stage_seconds_total", "Time spent in each stage.", "stage").WithLabels(stage).IncTo(total.Seconds);
            Counter("stage_runs_total", "Runs of each stage.", "stage").WithLabels(stage).IncTo(total.Runs);
            Counter("stage_failures_total", "Runs that failed.", "stage").WithLabels(stage).IncTo(total.Failures);
        }
        response.ContentType = PrometheusConstants.TextContentTypeWithVersionAndEncoding;
        return registry.CollectAndExportAsTextAsync(response.Body, response.HttpContext.RequestAborted);

        Gauge Gauge(string name, string help, params string[] labels) => metrics.CreateGauge($"bridgemon_{name}", help, labels);
        Counter Counter(string name, string help, params string[] labels) => metrics.CreateCounter($"bridgemon_{name}", help, labels);
    }
}
