namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>One measurement of a clock's offset, over a span of time.</summary>
internal readonly record struct OffsetReading(double FromS, double ToS, double OffsetS, double StdS);

/// <summary>The latest measurements of one sensor's clock, and the line through them.</summary>
/// <param name="Applied">False while the offset has been too small to matter, so the stamps stand as they are.</param>
internal sealed record ClockHistory(IReadOnlyList<OffsetReading> Readings, bool Applied)
{
    public const int MostReadings = 8;

    // Watch crystals are good to 50 ppm each. This prior is all that is known of the drift after one reading.
    private const double DriftPriorStd = 100e-6;
    private const double SmallestStdS = 1e-4;
    private const double SmallestJumpS = 0.05;

    /// <summary>Adds a reading in place of any that spans it. One far off the line means that the clock was set, and starts afresh.</summary>
    public ClockHistory With(OffsetReading reading, bool matters)
    {
        var (line, stdS, _) = Fit((reading.FromS + reading.ToS) / 2);
        var wasSet = Math.Abs(reading.OffsetS - line.OffsetS) > SmallestJumpS + 5 * (stdS + reading.StdS);
        var kept = Readings.Where(old => !wasSet && !(old.FromS <= reading.FromS && reading.ToS <= old.ToS));
        return new([.. kept.TakeLast(MostReadings - 1), reading], Applied || matters);
    }

    /// <summary>Weighted least squares about a time. The deviations widen where the readings scatter more than they claim.</summary>
    public (ClockLine Line, double OffsetStdS, double DriftStd) Fit(double atS)
    {
        var points = Readings
            .Select(r => (X: (r.FromS + r.ToS) / 2 - atS, Y: r.OffsetS, Weight: 1 / (r.StdS * r.StdS + SmallestStdS * SmallestStdS)))
            .ToList();
        var weight = points.Sum(p => p.Weight);
        var (meanX, meanY) = (points.Sum(p => p.Weight * p.X) / weight, points.Sum(p => p.Weight * p.Y) / weight);
        var information = points.Sum(p => p.Weight * (p.X - meanX) * (p.X - meanX)) + 1 / (DriftPriorStd * DriftPriorStd);
        var drift = points.Sum(p => p.Weight * (p.X - meanX) * (p.Y - meanY)) / information;
        var misfit = points.Sum(p => p.Weight * Math.Pow(p.Y - meanY - drift * (p.X - meanX), 2));
        var widening = points.Count > 2 ? Math.Max(1, misfit / (points.Count - 2)) : 1;
        return (new(atS, meanY - drift * meanX, drift), Math.Sqrt(widening * (1 / weight + meanX * meanX / information)), Math.Sqrt(widening / information));
    }
}
