namespace BridgeMonitor.Host.Pipeline;

/// <summary>The trends that every window gives, stamped with its end. Their names are public.</summary>
internal static class WindowTrends
{
    public static IEnumerable<TrendPoint> OfModes(IEnumerable<TrackedMode> modes, double timeS, bool shaking) => modes.Select(tracked => TrendPoint.Of(
        "mode",
        timeS,
        ("frequency_hz", tracked.Mode.FrequencyHz),
        ("frequency_std_hz", tracked.Mode.FrequencyStdHz),
        ("damping_ratio", tracked.Mode.DampingRatio),
        ("damping_std", tracked.Mode.DampingStd),
        ("shaking", shaking ? 1 : 0)).Tagged("mode", tracked.Name));

    public static IEnumerable<TrendPoint> OfParameters(IReadOnlyDictionary<string, Estimate> parameters, double timeS) => parameters.Select(parameter => TrendPoint.Of(
        "parameter",
        timeS,
        ("value", parameter.Value.Value),
        ("std", parameter.Value.Std),
        ("identifiable", parameter.Value.Identifiable ? 1 : 0)).Tagged("parameter", parameter.Key));

    public static IEnumerable<TrendPoint> OfEnvironment(Window window, IReadOnlyCollection<string> temperatures) =>
        from reading in window.Environment
        let point = TrendPoint.Of("environment", window.EndS, ("value", reading.Value)).Tagged("channel", reading.Key)
        select temperatures.Contains(reading.Key) ? point.Tagged("unit", "degC") : point;
}
