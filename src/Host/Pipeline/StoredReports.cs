using BridgeMonitor.Processing.Seismic;
using BridgeMonitor.Storage.Database;

namespace BridgeMonitor.Host.Pipeline;

/// <summary>Events' reports in the store, which keeps them as JSON.</summary>
internal static class StoredReports
{
    /// <param name="record">Null keeps the record that is stored.</param>
    public static void Save(Store store, EventReport report, SampleBlock? record)
    {
        var peakMs2 = report.PeakGroundAcceleration ?? report.PeakStructureAcceleration ?? 0;
        store.Events.Save(new StoredEvent(report.Id, report.StartS, report.Station, peakMs2, report.Channels.Count, Json.Write(report)), record);
    }

    public static EventReport? Find(Store store, string id) => store.Events.Find(id) is { } stored ? Json.Read<EventReport>(stored.ReportJson) : null;

    /// <summary>Does nothing for an event that retention has removed.</summary>
    public static void Amend(Store store, string id, Func<EventReport, EventReport> change) => store.Atomically(() =>
    {
        if (Find(store, id) is { } report)
        {
            Save(store, change(report), null);
        }
    });
}
