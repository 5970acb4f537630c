using BridgeMonitor.Core.Persistence;

namespace BridgeMonitor.Alerts.Delivery;

/// <param name="Problem">Null where the alert was accepted.</param>
internal sealed record TestDelivery(string Subscriber, bool Delivered, string? Problem);

/// <summary>Makes what carries alerts to the subscribers of the settings.</summary>
internal static class AlertCouriers
{
    /// <summary>One for each subscriber, to be run side by side.</summary>
    public static IReadOnlyList<ICourier> Create(string site, AlertSettings settings, IOutbox outbox, TimeProvider clock, Action<string> warn) =>
        [.. settings.Subscribers.Select(subscriber => new AlertCourier(subscriber.Destination, subscriber.CreateSender(site, clock), outbox, clock, warn))];

    /// <summary>Sends a test alert straight to every subscriber, whatever its filters. Nothing is queued or stored.</summary>
    public static async Task<IReadOnlyList<TestDelivery>> TestAsync(string site, AlertSettings settings, string by, TimeProvider clock, CancellationToken stop)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var alert = new Alert
        {
            Id = $"test-{now:yyyyMMddHHmmssfff}",
            Site = site,
            Kind = AlertKind.Gateway,
            Severity = AlertSeverity.Info,
            State = AlertState.Raised,
            Time = now,
            Onset = now,
            Cause = "gateway/test",
            Message = $"This is a test, sent by {by}. It says nothing about the bridge.",
            Revision = 1,
        };
        return await Task.WhenAll(settings.Subscribers.Select(async subscriber =>
        {
            await using var sender = subscriber.CreateSender(site, clock);
            try
            {
                await sender.SendAsync(alert, stop);
                return new TestDelivery(subscriber.Destination, true, null);
            }
            catch (Exception e) when (!stop.IsCancellationRequested)
            {
                return new TestDelivery(subscriber.Destination, false, e.Message);
            }
        }));
    }
}
