using System.Text.Json.Nodes;

namespace BridgeMonitor.Core;

internal enum AlertKind
{
    StiffnessChange,
    OutsideBaseline,
    SensorFault,
    Comfort,
    Earthquake,
    Gateway,
}

internal enum AlertSeverity
{
    Info,
    Warning,
    Critical,
}

internal enum AlertState
{
    Raised,
    Escalated,
    Acknowledged,
    Cleared,
}

/// <summary>An alert as subscribers receive it and the store keeps it. Its JSON keys are public.</summary>
internal sealed record Alert
{
    public required string Id { get; init; }

    public required string Site { get; init; }

    public required AlertKind Kind { get; init; }

    public required AlertSeverity Severity { get; init; }

    public required AlertState State { get; init; }

    /// <summary>When it was raised, in data time.</summary>
    public required DateTime Time { get; init; }

    public required DateTime Onset { get; init; }

    public required string Message { get; init; }

    /// <summary>At most one alert is open for a cause.</summary>
    public required string Cause { get; init; }

    public string? Parameter { get; init; }

    public string? Channel { get; init; }

    /// <summary>Signed against the baseline: a loss is negative.</summary>
    public double? ChangePercent { get; init; }

    public double? ChangeStdPercent { get; init; }

    public JsonObject? Evidence { get; init; }
}
