using System.ComponentModel;
using BridgeMonitor.Storage.Influx;
using BridgeMonitor.Storage.Upkeep;

namespace BridgeMonitor.Host.Configuration;

internal sealed partial record SiteSettings
{
    [Description("An InfluxDB that also receives the trends and alerts.")]
    public InfluxSettings? Influxdb { get; init; }

    [Description("How long data is kept, and how much room it may take.")]
    public RetentionSettings Retention { get; init; } = new();
}
