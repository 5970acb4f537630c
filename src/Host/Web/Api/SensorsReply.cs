using System.ComponentModel;
using BridgeMonitor.Host.Pipeline;

namespace BridgeMonitor.Host.Web.Api;

internal sealed record ChannelState(
    string Id,
    [property: Description("Left out where it is not known.")] string? Unit,
    [property: Description("The end of the last window that held it.")] DateTime? LastSeen,
    [property: Description("In that window: ok, or a fault such as silent or clipped.")] string? State,
    [property: Description("Its fields of the trend sensor, or of environment, in that window.")] IReadOnlyDictionary<string, double> Figures,
    [property: Description("Its open sensor-fault alerts.")] IReadOnlyList<Alert> Faults);

internal sealed record SensorsReply(IReadOnlyList<ChannelState> Channels)
{
    public static SensorsReply Of(PipelineContext context)
    {
        var trends = context.Store.Trends;
        var faults = context.Store.Alerts.List(openOnly: true)
            .Where(alert => alert is { Kind: AlertKind.SensorFault, Channel: not null }).ToLookup(alert => alert.Channel!);
        var points = trends.Series().Where(series => series.Measurement is "sensor" or "environment" && series.Tags.ContainsKey("channel"))
            .OrderByDescending(series => series.LastS).DistinctBy(series => series.Tags["channel"])
            .ToDictionary(series => series.Tags["channel"], series => trends.Latest(series.Id));
        var live = (context.Signal.Snapshot()?.Channels ?? []).ToDictionary(channel => channel.Id);
        return new([.. live.Keys.Union(points.Keys.Order()).Union(faults.Select(group => group.Key)).Select(id => new ChannelState(
            id,
            live.TryGetValue(id, out var channel) ? Units.Symbol(channel.Quantity) : null,
            points.GetValueOrDefault(id) is { } point ? UtcTime.ToDate(point.TimeS) : null,
            points.GetValueOrDefault(id)?.Text?.GetValueOrDefault("state"),
            points.GetValueOrDefault(id)?.Fields ?? new Dictionary<string, double>(),
            [.. faults[id]]))]);
    }
}
