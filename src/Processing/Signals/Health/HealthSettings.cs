using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Processing.Signals.Alignment;

namespace BridgeMonitor.Processing.Signals.Health;

/// <summary>The <c>health</c> section: when a sensor counts as faulty.</summary>
internal sealed record HealthSettings
{
    [Description("The share of a window, in percent, that a channel may lack before it counts as silent.")]
    [Range(0, 99.0)]
    public double MaxMissingPercent { get; init; } = 50;

    [Description("Degrees by which gravity may turn in a sensor's axes before it counts as tilted.")]
    [Range(0.01, 180.0)]
    public double MaxTilt { get; init; } = 3;

    [Description("The factor by which a channel's gain may change against its neighbours before it counts as rescaled.")]
    [Range(1.05, 1000.0)]
    public double MaxGainChange { get; init; } = 1.4;

    [Description("Volts at or below which a battery is low. Left out, it is 3.55 for a lithium cell and 1.1 for a cell that reads under 2.")]
    [Range(0, 1000.0)]
    public double? LowBattery { get; init; }

    [Description("Seconds without data from any live sensor before a sensor-fault is raised.")]
    [Range(1, 1e8)]
    public double MaxSilence { get; init; } = 3600;

    [Description("Channels or sensors that are never judged or left out, nor missed once they are taken away.")]
    public IReadOnlyList<string> Ignore { get; init; } = [];

    [Description("The most sensors taken in, besides those named under sensors. Data from further ones is not analysed, and raises a gateway alert.")]
    [Range(1, 10000)]
    public int MaxSensors { get; init; } = 256;

    public bool Ignores(string channelId) => Ignore.Any(id => SensorMap.Names(id, channelId));
}
