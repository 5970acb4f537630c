using System.ComponentModel;
using BridgeMonitor.Processing.Seismic;

namespace BridgeMonitor.Host.Configuration;

internal sealed partial record SiteSettings
{
    [Description("The earthquake trigger, and what is reported after an event.")]
    public EarthquakeSettings Earthquake { get; init; } = new();
}
