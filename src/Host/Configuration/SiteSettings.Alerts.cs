using System.ComponentModel;
using BridgeMonitor.Acquisition.Sources.Mqtt;
using BridgeMonitor.Alerts;
using BridgeMonitor.Processing.Baselines;

namespace BridgeMonitor.Host.Configuration;

internal sealed partial record SiteSettings
{
    [Description("How the healthy bridge is learned, and how much evidence an alert needs.")]
    public BaselineSettings Baseline { get; init; } = new();

    [Description("Who receives alerts, and what happens when nobody answers.")]
    public AlertSettings Alerts { get; init; } = new();

    /// <summary>The <c>alerts</c> section with the first MQTT source's broker as the default one.</summary>
    internal AlertSettings AlertsWithBroker => Alerts.WithDefaultBroker(Sources.OfType<MqttSourceSettings>().FirstOrDefault()?.Broker);
}
