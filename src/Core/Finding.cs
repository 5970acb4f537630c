using System.Text.Json.Nodes;

namespace BridgeMonitor.Core;

/// <summary>What a rule sees at one moment. A run of findings with one cause becomes one <see cref="Alert"/>.</summary>
/// <param name="Cause">Stays the same while the condition lasts, such as <c>sensor-fault/deck.z</c>.</param>
/// <param name="TimeS">Data time.</param>
internal sealed record Finding(string Cause, AlertKind Kind, AlertSeverity Severity, double TimeS, string Message)
{
    /// <summary>False once the condition is over, which clears its alert if one is open. The rule supplies the hysteresis.</summary>
    public bool Active { get; init; } = true;

    /// <summary>True where a new message is worth sending although the severity is unchanged, such as an earthquake's report.</summary>
    public bool Announce { get; init; }

    public double? OnsetS { get; init; }

    public string? Parameter { get; init; }

    public string? Channel { get; init; }

    public double? ChangePercent { get; init; }

    public double? ChangeStdPercent { get; init; }

    /// <summary>The figures behind the finding, shown when the alert is opened.</summary>
    public JsonObject? Evidence { get; init; }

    public static Finding Over(string cause, AlertKind kind, double timeS) => new(cause, kind, AlertSeverity.Info, timeS, "") { Active = false };
}
