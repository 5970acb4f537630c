using BridgeMonitor.Processing.Baselines;
using BridgeMonitor.Processing.Signals.Spectra;

namespace BridgeMonitor.Processing.Signals.Health;

/// <summary>A coarse spectrum of one channel: the peaks that the structure puts there, and the floor between them.</summary>
internal sealed class Resonances
{
    private const int FewestSegments = 24;
    private const int MostSegments = 32;
    private const int ShortestSegment = 64;
    private const int LongestSegment = 2048;
    private const int LowestBin = 3;
    private const int MostPeaks = 8;

    // Chance alone reaches about 3 with so many segments.
    private const double LeastProminence = 6;

    // Unrelated channels reach a median of about 0.05.
    private const double SharedCoherence = 0.2;

    private readonly double[] spectrum;
    private readonly double binHz;

    private Resonances(double[] density, double stepHz)
    {
        (spectrum, binHz) = (density, stepHz);
        Floor = Robust.Quantile(density.Skip(LowestBin), 0.2);
        Top = density.Skip(LowestBin).Max();
        Peaks = [.. Enumerable.Range(LowestBin, density.Length - LowestBin).Where(IsPeak).OrderByDescending(bin => density[bin]).Take(MostPeaks)];
    }

    /// <summary>In squared units per hertz.</summary>
    public double Floor { get; }

    public double Top { get; }

    /// <summary>Their bins, strongest first.</summary>
    public IReadOnlyList<int> Peaks { get; }

    /// <summary>Null for a window that is too short or has too many gaps. A long one is only sampled, at the same times on every channel.</summary>
    public static Resonances? Of(double[] samples, double rateHz)
    {
        var length = SegmentLength(samples);
        if (length < ShortestSegment)
        {
            return null;
        }
        var (power, segments) = Transform(samples).Power();
        if (segments < FewestSegments * 2 / 3)
        {
            return null;
        }

        // Above 0.4 of the rate lie the skirts of anti-alias filters. The mean square of a Hann window is 3/8.
        var density = new double[(int)(0.4 * length)];
        for (var k = 2; k < density.Length; k++)
        {
            density[k] = (power[k - 1] + power[k] + power[k + 1]) / 3 * 2 / (0.375 * length * rateHz * segments);
        }
        return new(density, rateHz / length);
    }

    /// <summary>True if, between the peaks too, a channel's motion is that of one of the others. A sensor's own noise is nobody else's.</summary>
    public static bool IsShared(double[] samples, IEnumerable<double[]> others)
    {
        var spectra = Transform(samples);
        return others.Select(other => spectra.With(Transform(other))).Any(pair => pair.Segments >= FewestSegments / 2
            && Robust.Median(pair.Cross.Take(spectra.Bins * 4 / 5).Select((cross, k) => Math.Pow(cross.Magnitude, 2) / (pair.Own[k] * pair.Other[k]))) > SharedCoherence);
    }

    public double HzAt(int bin) => bin * binHz;

    public double DensityAt(int bin) => spectrum[bin];

    /// <summary>The mean square of the motion in the three bins around one.</summary>
    public double PowerAt(int bin) => 3 * binHz * spectrum[bin];

    public bool HasPeakAt(int bin) => Peaks.Any(peak => Math.Abs(peak - bin) <= 1 + bin / 100);

    private static int SegmentLength(double[] samples) => Math.Min(LongestSegment, Welch.SegmentLengthFor(samples.Length, FewestSegments));

    private static SegmentSpectra Transform(double[] samples)
    {
        var length = SegmentLength(samples);
        return new(samples, length, Math.Max(length / 2, (samples.Length - length) / (MostSegments - 1)));
    }

    // A peak must fall away on both sides within an octave, which the slopes of filters and of coloured noise do not.
    private bool IsPeak(int bin)
    {
        var level = spectrum[bin];
        var reach = 2 + bin / 30;
        for (var k = Math.Max(2, bin - reach); k <= Math.Min(spectrum.Length - 1, bin + reach); k++)
        {
            if (spectrum[k] > level)
            {
                return false;
            }
        }
        var valley = level / LeastProminence;
        return level > LeastProminence * Floor
            && spectrum[Math.Max(2, bin / 2)..bin].Min() < valley
            && spectrum[bin..Math.Min(spectrum.Length, 2 * bin + 1)].Min() < valley;
    }
}
