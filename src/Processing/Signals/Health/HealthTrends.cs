namespace BridgeMonitor.Processing.Signals.Health;

/// <summary>The measurement <c>sensor</c>: one point for each channel and window. Its names are public.</summary>
internal static class HealthTrends
{
    public static TrendPoint Of(Reading reading, bool leftOut, double timeS)
    {
        var waveform = reading.Waveform.IsEmpty ? null : reading.Waveform;
        return Point(
            reading.Id,
            reading.Fault ?? (leftOut ? reading.Known.Alert?.Fault : null),
            timeS,
            ("used", leftOut ? 0 : 1),
            ("missing_percent", 100 * reading.Waveform.MissingShare),
            ("mean", waveform?.Mean),
            ("rms", waveform?.Rms),
            ("peak", waveform is null ? null : Math.Max(waveform.Max - waveform.Mean, waveform.Mean - waveform.Min)),
            ("noise_density", reading.Spectrum is null ? null : Math.Sqrt(reading.Floor)),
            ("clipped_percent", 100 * reading.ClippedShare),
            ("spikes", reading.Spikes),
            ("gain", reading.Gain is { } gain ? Math.Exp(gain.Median) : null),
            ("tilt_deg", reading.TiltDegrees));
    }

    public static TrendPoint OfAbsent(string channelId, double timeS) => Point(channelId, new(FaultKind.Silent, ""), timeS, ("used", 0), ("missing_percent", 100));

    private static TrendPoint Point(string channelId, Fault? fault, double timeS, params (string Name, double? Value)[] fields) =>
        TrendPoint.Of("sensor", timeS, [("ok", fault is null ? 1 : 0), .. fields]).Tagged("channel", channelId) with
        {
            Text = new Dictionary<string, string> { ["state"] = fault is null ? "ok" : Json.Word(fault.Kind) },
        };
}
