using System.ComponentModel;
using BridgeMonitor.Processing.Loads;
using BridgeMonitor.Processing.Loads.Cables;
using BridgeMonitor.Processing.Loads.Comfort;
using BridgeMonitor.Processing.Loads.Walking;

namespace BridgeMonitor.Host.Configuration;

internal sealed partial record SiteSettings
{
    [Description("How loads are estimated from the model. With this section, `check` refuses a model whose loads cannot be found.")]
    public LoadSettings? Loads { get; init; }

    [Description("Which way the channels point, and the crowd that loads are compared with.")]
    public FootbridgeSettings Footbridge { get; init; } = new();

    [Description("When the motion of the deck raises a comfort alert.")]
    public ComfortSettings Comfort { get; init; } = new();

    [Description("Cables whose frequencies are predicted, and whose tension is found from those measured.")]
    public IReadOnlyList<CableSettings> Cables { get; init; } = [];
}
