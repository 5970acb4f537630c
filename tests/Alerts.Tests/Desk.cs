using BridgeMonitor.Alerts.Delivery;
using BridgeMonitor.Alerts.Delivery.Webhook;
using BridgeMonitor.Core.Settings;
using BridgeMonitor.Storage.Database;
using Microsoft.Extensions.Time.Testing;

namespace BridgeMonitor.Alerts.Tests;

/// <summary>A real store with an alert book over it, and a clock that the test moves.</summary>
internal sealed class Desk(params SubscriberSettings[] subscribers) : IDisposable
{
    public const string Site = "river";

    public Store Store { get; } = Store.Temporary(Site);

    public FakeTimeProvider Clock { get; } = new();

    public AlertSettings Settings { get; } = new() { Subscribers = subscribers };

    /// <summary>A new one each time, as after a restart.</summary>
    public AlertBook Book => new(Site, Settings, Store.Alerts, Store.Outbox, Store, Clock);

    public static WebhookSettings Contact(string name) => new() { Name = name, Url = new Secret("http://127.0.0.1/unused") };

    public static Finding Change(double timeS, AlertSeverity severity = AlertSeverity.Warning, string message = "Stiffness down 14% ± 2%.") =>
        new("stiffness-change", AlertKind.StiffnessChange, severity, timeS, message);

    public static Finding Over(double timeS) => Finding.Over("stiffness-change", AlertKind.StiffnessChange, timeS);

    public List<Alert> Queued(string name) => [.. Store.Outbox.Peek(Contact(name).Destination, 100).Select(item => Json.Read<Alert>(item.Payload))];

    public void RemindAfter(double hours)
    {
        Clock.Advance(TimeSpan.FromHours(hours));
        Book.Remind();
    }

    public void Dispose() => Store.Dispose();
}
