using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace BridgeMonitor.Acquisition.Formats;

/// <summary>The <c>input</c> section: what a file leaves unsaid.</summary>
internal sealed record InputSettings
{
    [Description("Samples per second of tables that have no time column.")]
    [Range(1e-6, 1e6)]
    public double? Rate { get; init; }
}
