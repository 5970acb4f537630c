using System.ComponentModel;
using BridgeMonitor.Processing.Signals.Alignment;
using BridgeMonitor.Processing.Signals.Health;

namespace BridgeMonitor.Host.Configuration;

internal sealed partial record SiteSettings
{
    [Description("How the data is cut up for analysis.")]
    public WindowSettings Window { get; init; } = new();

    [Description("How sensors are mounted, and which have been replaced. Sensors need no entry to be used.")]
    public IReadOnlyList<SensorSettings> Sensors { get; init; } = [];

    [Description("How far the sensors' time stamps are trusted.")]
    public ClockSettings Clock { get; init; } = new();

    [Description("When a sensor counts as faulty.")]
    public HealthSettings Health { get; init; } = new();

    internal AlignmentOptions Alignment => new() { Window = Window, Sensors = Sensors, Clock = Clock, Health = Health };
}
