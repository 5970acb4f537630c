namespace BridgeMonitor.Processing.Signals.Spectra;

/// <param name="DampingRatio">From the half-power width. It has no standard deviation, as its error is mostly the bias of the resolution.</param>
/// <param name="Resolved">False where the peak is hardly wider than a bin, which makes its damping an upper bound.</param>
/// <param name="ProminenceDb">How far it stands above the higher of the valleys that part it from taller peaks.</param>
internal sealed record SpectralPeak(double FrequencyHz, double DampingRatio, bool Resolved, double ProminenceDb);

/// <summary>Peak picking with half-power damping (Bendat and Piersol, 1993).</summary>
internal static class PeakPicking
{
    // The logarithm of an average of n periodograms scatters by about 1 / sqrt(n); noise seldom spans this many of those.
    private const double NoiseSpan = 7;
    private const double FewestBinsAcross = 3;
    private const int EnoughAverages = 400;

    /// <summary>The peaks that stand clear of the spectrum's own scatter, by rising frequency.</summary>
    public static List<SpectralPeak> Find(PowerSpectrum spectrum)
    {
        var density = spectrum.Density;
        var leastRatio = Math.Max(4, Math.Exp(NoiseSpan / Math.Sqrt(spectrum.Segments)));
        var peaks = new List<SpectralPeak>();
        for (var k = 2; k < density.Length - 1; k++)
        {
            if (density[k] > density[k - 1] && density[k] >= density[k + 1]
                && density[k] / Math.Max(Valley(density, k, -1), Valley(density, k, 1)) is var ratio && ratio > leastRatio && double.IsFinite(ratio))
            {
                var (below, above) = HalfPowerBins(spectrum, k);
                peaks.Add(new((below + above) / 2 * spectrum.StepHz, (above - below) / (above + below), above - below >= FewestBinsAcross, 10 * Math.Log10(ratio)));
            }
        }
        return peaks;
    }

    // The lowest value on one side before a taller one. Bin 0 has lost its power with the mean.
    private static double Valley(double[] density, int peak, int direction)
    {
        var lowest = density[peak];
        for (var k = peak + direction; k > 0 && k < density.Length && density[k] <= density[peak]; k += direction)
        {
            lowest = Math.Min(lowest, density[k]);
        }
        return lowest;
    }

    // A broad peak's tallest bin is a chance spike, which makes it look narrow. So it is smoothed over up to a third of its own width.
    private static (double Below, double Above) HalfPowerBins(PowerSpectrum spectrum, int peak)
    {
        var (density, reach) = (spectrum.Density, 0);
        while (true)
        {
            var (below, above) = (HalfPowerBin(density, peak, -1, reach), HalfPowerBin(density, peak, 1, reach));
            var wider = (int)Math.Min(Math.Round((above - below) / 6), EnoughAverages / (2.0 * spectrum.Segments));
            if (wider <= reach)
            {
                return (below, above);
            }
            reach = wider;
        }
    }

    private static double HalfPowerBin(double[] density, int peak, int direction, int reach)
    {
        var (k, half) = (peak, Smoothed(peak) / 2);
        for (; k + direction >= 0 && k + direction < density.Length; k += direction)
        {
            if (Smoothed(k + direction) <= half)
            {
                return k + direction * (Smoothed(k) - half) / (Smoothed(k) - Smoothed(k + direction));
            }
        }
        return k;

        double Smoothed(int bin) => density[Math.Max(0, bin - reach)..Math.Min(density.Length, bin + reach + 1)].Average();
    }
}
