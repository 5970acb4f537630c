namespace BridgeMonitor.Host.Daemon;

/// <summary>The daemon's own health in numbers, as the trend <c>gateway</c> holds them.</summary>
internal static class GatewayGauges
{
    public static TrendPoint Point(Gateway gateway, double nowS)
    {
        var store = gateway.Context.Store;
        var backlogs = gateway.Couriers.Select(courier => store.Outbox.Backlog(courier.Destination)).ToList();
        var windows = store.Windows.Counts();
        return TrendPoint.Of(
            "gateway",
            Math.Round(nowS),
            ("lag_s", gateway.Analysis.LagS),
            ("data_age_s", gateway.Context.Clock.NowS() - gateway.Intake.LastArrivalS),
            ("sources_closed", gateway.Sources.Count(source => !source.IsOpen)),
            ("outbox_items", backlogs.Sum(backlog => backlog.Count)),
            ("outbox_age_s", nowS - backlogs.Min(backlog => backlog.OldestQueuedS) ?? 0),
            ("set_aside", gateway.Folder.SetAside.Count),
            ("windows_analysed", windows.Analysed),
            ("windows_failed", windows.Failed),
            ("open_alerts", store.Alerts.List(openOnly: true).Count),
            ("disk_free_bytes", gateway.Retention.FreeBytes),
            ("disk_used_bytes", gateway.Retention.UsedBytes),
            ("memory_bytes", Environment.WorkingSet));
    }
}
