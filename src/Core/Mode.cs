namespace BridgeMonitor.Core;

/// <summary>An identified mode of vibration.</summary>
/// <param name="Shape">Channel id to the real part of the shape, scaled so that its largest entry is 1.</param>
internal sealed record Mode(double FrequencyHz, double FrequencyStdHz, double DampingRatio, double DampingStd, IReadOnlyDictionary<string, double> Shape)
{
    /// <summary>The standard deviation of each entry of the shape, where known.</summary>
    public IReadOnlyDictionary<string, double>? ShapeStd { get; init; }

    /// <summary>0 for a real mode, towards 1 as the channels fall out of phase.</summary>
    public double Complexity { get; init; }
}

/// <summary>A mode under the name that it keeps from window to window.</summary>
internal sealed record TrackedMode(string Name, Mode Mode);
