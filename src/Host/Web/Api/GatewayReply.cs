using System.ComponentModel;
using BridgeMonitor.Host.Daemon;
using BridgeMonitor.Storage.Database;

namespace BridgeMonitor.Host.Web.Api;

internal sealed record SourceState(string Name, bool Open, string? Problem);

internal sealed record DeliveryState(
    string Destination, [property: Description("Why the last attempt failed.")] string? Problem, long Waiting, DateTime? WaitingSince);

/// <summary>Something that was left out, and why.</summary>
internal sealed record Omission(DateTime Time, string What, string Reason);

internal sealed record OmissionList([property: Description("How many there have ever been.")] long Total, IReadOnlyList<Omission> Latest);

internal sealed record GatewayReply(
    IReadOnlyList<SourceState> Sources,
    [property: Description("Subscribers and InfluxDB.")] IReadOnlyList<DeliveryState> Deliveries,
    [property: Description("How far the analysis is behind the data.")] double LagS,
    WindowCounts Windows,
    [property: Description("Windows that were skipped or failed.")] OmissionList Unanalysed,
    [property: Description("Files and messages that could not be read.")] OmissionList SetAside,
    [property: Description("Points and alerts that a destination would not take.")] OmissionList Refused,
    long DiskUsedBytes,
    long DiskFreeBytes)
{
    private const int MostListed = 10;
    private const int WindowsSearched = 2000;

    public static GatewayReply Of(Gateway gateway)
    {
        var (store, setAside) = (gateway.Context.Store, gateway.Folder.SetAside);
        var counts = store.Windows.Counts();
        var unanalysed = store.Windows.Recent(WindowsSearched).Where(window => window.Outcome != WindowOutcome.Analysed).Take(MostListed);
        return new(
            [.. gateway.Sources.Select(source => new SourceState(source.Name, source.IsOpen, source.Problem))],
            [.. gateway.Couriers.Select(courier =>
            {
                var (waiting, sinceS) = store.Outbox.Backlog(courier.Destination);
                return new DeliveryState(courier.Destination, courier.Problem, waiting, sinceS is null ? null : UtcTime.ToDate(sinceS.Value));
            })],
            gateway.Analysis.LagS,
            counts,
            new(counts.Skipped + counts.Failed,
                [.. unanalysed.Select(window => new Omission(UtcTime.ToDate(window.EndS), Json.Word(window.Outcome), window.Reason ?? ""))]),
            new(setAside.Count, [.. setAside.List(MostListed).Select(item => new Omission(UtcTime.ToDate(item.TimeS), item.Origin, item.Reason))]),
            new(store.Outbox.RefusedCount(),
                [.. store.Outbox.Refused(MostListed).Select(item => new Omission(UtcTime.ToDate(item.TimeS), item.Destination, item.Reason))]),
            gateway.Retention.UsedBytes,
            gateway.Retention.FreeBytes);
    }
}
