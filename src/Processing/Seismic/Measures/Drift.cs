namespace BridgeMonitor.Processing.Seismic.Measures;

/// <summary>The largest displacement of one channel against another. From accelerometers it holds no permanent offset.</summary>
/// <param name="Ratio">The peak over the distance between the two, where the settings give it.</param>
internal sealed record Drift(string Name, string Top, string Bottom, double PeakM, double PeakTimeS, double? Ratio)
{
    public static Drift Of(SampleBlock record, DriftSettings settings)
    {
        var relative = History(record, settings);
        var peak = Series.PeakIndex(relative);
        var peakM = Math.Abs(relative[peak]);
        return new(settings.Name, settings.Top, settings.Bottom, peakM, peak / record.RateHz, peakM / settings.Height);
    }

    private static double[] History(SampleBlock record, DriftSettings settings)
    {
        var pair = record.Select([settings.Top, settings.Bottom]);
        var integrated = pair.Channels.Any(channel => channel.Quantity != Quantity.Displacement);
        // A gap in either channel is a gap in both, or the other's whole motion would pass for drift.
        var displacements = Enumerable.Range(0, 2).Select(row =>
        {
            var samples = Series.Centred([.. pair.Samples[row].Zip(pair.Samples[1 - row], (own, other) => double.IsFinite(other) ? own : double.NaN)]);
            var isAcceleration = pair.Channels[row].Quantity != Quantity.Displacement;
            return integrated ? Series.Filtered(samples, record.RateHz, hz => Gain(hz, settings.MinFrequency, isAcceleration)) : samples;
        }).ToArray();
        return [.. displacements[0].Zip(displacements[1], (top, bottom) => top - bottom)];
    }

    /// <summary>A fourth-order Butterworth high-pass run both ways, and for an acceleration two integrations.</summary>
    private static double Gain(double hz, double cornerHz, bool isAcceleration) =>
        hz == 0 ? 0 : (isAcceleration ? -1 / Math.Pow(2 * Math.PI * hz, 2) : 1) / (1 + Math.Pow(cornerHz / hz, 8));
}
