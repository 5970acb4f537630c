using System.ComponentModel;
using BridgeMonitor.Alerts;
using BridgeMonitor.Host.Daemon;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Web.Api;

internal sealed record AlertList(
    IReadOnlyList<Alert> Alerts, [property: Description("How many there are, listed or not.")] int Total, IReadOnlyList<Silence> Silences);

internal sealed record Acknowledgement([property: Description("Who takes the alert in hand: 1 to 100 characters on one line.")] string By);

internal static class AlertRoutes
{
    private const int LongestName = 100;

    public static AlertList List(
        Gateway gateway, [Description("True for only those that are not cleared.")] bool open = false, [Description(QueryValues.LimitHelp)] int limit = 200)
    {
        var alerts = gateway.Context.Store.Alerts.List(open);
        return new([.. MostUrgentFirst(alerts).Take(QueryValues.Count("limit", limit))], alerts.Count, gateway.Context.Alerts.Silences.Active());
    }

    public static Alert Find(Gateway gateway, string id) => gateway.Context.Store.Alerts.Find(id) ?? throw new NotFoundException($"There is no alert '{id}'.");

    public static Alert Acknowledge(Gateway gateway, string id, Acknowledgement acknowledgement)
    {
        if (acknowledgement.By?.Trim() is not { Length: > 0 and <= LongestName } by || by.Any(char.IsControl))
        {
            throw new InputException($"Say who you are in \"by\": 1 to {LongestName} characters on one line.");
        }
        var alert = gateway.Context.Alerts.Acknowledge(Find(gateway, id).Id, by);
        gateway.Context.Log.LogInformation("Alert {Id} is acknowledged by {By}", alert.Id, alert.AcknowledgedBy);
        return alert;
    }

    /// <summary>Open ones by severity, then the cleared; the newest first within each.</summary>
    public static IEnumerable<Alert> MostUrgentFirst(IEnumerable<Alert> alerts) =>
        alerts.OrderByDescending(alert => alert.State == AlertState.Cleared ? -1 : (int)alert.Severity).ThenByDescending(alert => alert.Time);
}
