using System.ComponentModel;
using BridgeMonitor.Processing.Modal;

namespace BridgeMonitor.Host.Configuration;

internal sealed partial record SiteSettings
{
    [Description("How modes are identified. What is left out is chosen from the data.")]
    public AnalysisSettings Analysis { get; init; } = new();
}
