using BridgeMonitor.Processing.Signals.Health;

namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>The sections of the settings that bear on putting samples onto one clock.</summary>
internal sealed record AlignmentOptions
{
    public WindowSettings Window { get; init; } = new();

    public IReadOnlyList<SensorSettings> Sensors { get; init; } = [];

    public ClockSettings Clock { get; init; } = new();

    public HealthSettings Health { get; init; } = new();
}
