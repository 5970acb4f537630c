using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>The <c>clock</c> section: how far the sensors' time stamps are trusted.</summary>
internal sealed record ClockSettings
{
    [Description("True where all sensors share a clock (GPS, PTP or one digitiser). Their stamps are then taken as they are.")]
    public bool Synchronised { get; init; }

    [Description("The largest offset between two sensors' clocks that is searched for, in seconds. Once found, an offset is followed as it grows.")]
    [Range(0.001, 60.0)]
    public double MaxOffset { get; init; } = 5;

    [Description("A live sensor whose clock stays further than this many seconds from the gateway's raises a sensor-fault.")]
    [Range(1, 1e10)]
    public double Tolerance { get; init; } = 30;
}
