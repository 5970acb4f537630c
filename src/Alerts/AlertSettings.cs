using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Alerts.Delivery;
using BridgeMonitor.Alerts.Delivery.Mqtt;
using BridgeMonitor.Core.Mqtt;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Alerts;

/// <summary>The <c>alerts</c> section: who is told, and what happens when nobody answers.</summary>
internal sealed record AlertSettings : ICheckedSettings
{
    [Description("Who receives alerts. Each has its own queue, so one that is down delays no other.")]
    public IReadOnlyList<SubscriberSettings> Subscribers { get; init; } = [];

    [Description("Seconds after which a warning or critical alert that nobody has acknowledged is sent again.")]
    [Range(1, 31_536_000.0)]
    public double RepeatAfter { get; init; } = 3600;

    [Description("How often such an alert is repeated before it goes to the second contacts.")]
    [Range(0, 1000)]
    public int Repeats { get; init; } = 2;

    /// <summary>Lends a source's broker to the MQTT subscribers that name none, and publishes to it where there is no MQTT subscriber at all.</summary>
    public AlertSettings WithDefaultBroker(BrokerSettings? broker)
    {
        if (broker is null)
        {
            return this;
        }
        var all = Subscribers.OfType<MqttSubscriberSettings>().Any() ? Subscribers : [.. Subscribers, new MqttSubscriberSettings()];
        var lent = all.Select(subscriber => subscriber is MqttSubscriberSettings { Broker: null } mqtt ? mqtt with { Broker = broker } : subscriber);
        return this with { Subscribers = [.. lent.DistinctBy(subscriber => subscriber.Destination)] };
    }

    public IEnumerable<SettingsProblem> Check()
    {
        var seen = new HashSet<string>();
        foreach (var (index, subscriber) in Subscribers.Index())
        {
            if (!seen.Add(subscriber.Destination))
            {
                yield return new($"subscribers[{index}]", $"shares the queue '{subscriber.Destination}' with another subscriber; give each its own `name`");
            }
        }
        if (Subscribers.Count > 0 && Subscribers.All(subscriber => subscriber.SecondContact))
        {
            yield return new("subscribers", "holds only second contacts, so nobody would hear of a new alert; leave `second_contact` off one of them");
        }
    }
}
