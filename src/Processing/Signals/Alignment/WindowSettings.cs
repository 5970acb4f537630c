using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>The <c>window</c> section: how the data is cut up for analysis.</summary>
internal sealed record WindowSettings
{
    [Description("Seconds of data in one analysis. Aim at 1000 periods of the lowest mode; shorter windows give wider error bars.")]
    [Range(1, 86400.0)]
    public double Length { get; init; } = 600;

    [Description("Seconds from the start of one window to the start of the next.")]
    [Range(0.1, 604800.0)]
    public double Step { get; init; } = 60;

    [Description("Gaps up to this many seconds are bridged by a straight line. Longer ones are marked, and the analysis skips them.")]
    [Range(0, 60.0)]
    public double BridgedGap { get; init; } = 0.5;

    [Description("After this many seconds without data from any sensor, windows start again. Left out, it is a tenth of the length, and at least 2.")]
    [Range(0.1, 86400.0)]
    public double? RestartGap { get; init; }

    [Description("Seconds that a complete window waits for a live sensor that is behind the others.")]
    [Range(0, 86400.0)]
    public double Wait { get; init; } = 120;

    public double RestartGapS() => RestartGap ?? Math.Max(2, Length / 10);
}
