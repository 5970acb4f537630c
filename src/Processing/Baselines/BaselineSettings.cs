using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace BridgeMonitor.Processing.Baselines;

/// <summary>The <c>baseline</c> section: how long the healthy bridge is learned, and how much evidence an alert needs.</summary>
internal sealed record BaselineSettings
{
    /// <summary>Fewer windows that do not overlap say too little of the scatter to set a threshold.</summary>
    public const int FewestWindows = 12;

    [Description("Days of data from which a baseline is learned. No change can be detected until then.")]
    [Range(0.001, 1100.0)]
    public double Days { get; init; } = 14;

    [Description("Windows from which a baseline is learned, in place of `days`. Learning goes on until at least 12 of them do not overlap.")]
    [Range(1, 1_000_000)]
    public int? Windows { get; init; }

    [Description("The most false stiffness alerts to expect in a year. It sets the threshold: a tenth of the rate needs a change about 7% larger.")]
    [Range(1e-6, 100.0)]
    public double FalseAlarmsPerYear { get; init; } = 0.05;

    [Description("Windows, not counting those that overlap, for which the evidence must stay above the threshold. Raise it to ride out longer disturbances.")]
    [Range(1, 1000)]
    public int ConfirmWindows { get; init; } = 4;

    [Description("The change in stiffness, in percent, from which an alert is critical and not a warning.")]
    [Range(0.0, 100.0)]
    public double CriticalPercent { get; init; } = 10;

    [Description("Degrees Celsius past the temperatures of the baseline within which the bridge is still judged, with a wider uncertainty.")]
    [Range(0.0, 50.0)]
    public double TemperatureMargin { get; init; } = 5;
}
