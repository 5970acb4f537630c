using System.ComponentModel;
using BridgeMonitor.Alerts;
using BridgeMonitor.Processing.Baselines;

namespace BridgeMonitor.Host.Configuration;

internal sealed partial record SiteSettings
{
    [Description("How the healthy bridge is learned, and how much evidence an alert needs.")]
    public BaselineSettings Baseline { get; init; } = new();

    [Description("Who receives alerts, and what happens when nobody answers.")]
    public AlertSettings Alerts { get; init; } = new();
}
