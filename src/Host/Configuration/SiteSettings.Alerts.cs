using System.ComponentModel;
using BridgeMonitor.Alerts;

namespace BridgeMonitor.Host.Configuration;

internal sealed partial record SiteSettings
{
    [Description("Who receives alerts, and what happens when nobody answers.")]
    public AlertSettings Alerts { get; init; } = new();
}
