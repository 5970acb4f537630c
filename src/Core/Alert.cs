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

    /// <summary>The data time of the last finding that changed it.</summary>
    public DateTime? Updated { get; init; }

    /// <summary>When its condition ended, in data time.</summary>
    public DateTime? Cleared { get; init; }

    /// <summary>Why it was cleared, where that is known.</summary>
    public string? Resolution { get; init; }

    public string? AcknowledgedBy { get; init; }

    /// <summary>By the gateway's clock.</summary>
    public DateTime? AcknowledgedAt { get; init; }

    /// <summary>Rises with each message about this alert, so id and revision together tell a duplicate delivery.</summary>
    public int Revision { get; init; }

    /// <summary>When it was last queued for subscribers, by the gateway's clock. Null while none has been told.</summary>
    public DateTime? Notified { get; init; }

    /// <summary>How often it has been repeated for want of an acknowledgement.</summary>
    public int Reminders { get; init; }

    /// <summary>True once it has gone to the second contacts.</summary>
    public bool SecondContact { get; init; }

    /// <summary>True while a silence holds back news of it.</summary>
    public bool Silenced { get; init; }
}
