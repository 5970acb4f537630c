using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Mqtt;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Alerts.Delivery.Mqtt;

[SettingsType("mqtt")]
[Description("Publishes alerts to bridgemon/SITE/alerts, and the gateway's heartbeat and last will to bridgemon/SITE/status.")]
internal sealed record MqttSubscriberSettings : SubscriberSettings
{
    [Description("The broker. Left out, that of the first MQTT source, or else one on this machine.")]
    public BrokerSettings? Broker { get; init; }

    [Description("Seconds between heartbeats.")]
    [Range(0.1, 86400.0)]
    public double Heartbeat { get; init; } = 60;

    protected override string DefaultName => $"alerts to {(Broker ?? new()).Address}";

    public override IAlertSender CreateSender(string site, TimeProvider clock) => new MqttSender(site, this, clock);
}
