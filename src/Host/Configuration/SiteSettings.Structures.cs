using System.ComponentModel;
using BridgeMonitor.Acquisition.Formats.MatrixMarket;
using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Structures.Settings;

namespace BridgeMonitor.Host.Configuration;

internal sealed partial record SiteSettings
{
    [Description("The structural model. It is optional, and adds loads and the location of damage.")]
    public ModelSettings? Model { get; init; }

    /// <summary>Null where the settings give no model. A large one takes seconds, so keep the result.</summary>
    public StructuralModel? BuildModel() => Model?.Build(MatrixMarketFile.Read);
}
