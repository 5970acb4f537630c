using System.Numerics;
using BridgeMonitor.Processing.Numerics;

namespace BridgeMonitor.Processing.Signals.Spectra;

/// <summary>A one-sided density, in squared units per hertz. Bin k is at k times <paramref name="StepHz"/>.</summary>
/// <param name="Segments">How many segments were averaged. With none, the density is zero.</param>
internal sealed record PowerSpectrum(double StepHz, double[] Density, int Segments);

/// <summary>The one-sided cross density, the mean of conj(X) Y.</summary>
internal sealed record CrossSpectrum(double StepHz, Complex[] Density, int Segments);

/// <summary>Averaged periodograms (Welch, 1967): Hann windows that overlap by half, each less its mean. A segment with a gap is left out.</summary>
internal static class Welch
{
    /// <summary>The longest power of two that gives at least so many segments.</summary>
    public static int SegmentLengthFor(int samples, int segments = 8) => 1 << BitOperations.Log2((uint)Math.Max(2, 2L * samples / (segments + 1)));

    public static PowerSpectrum Power(ReadOnlySpan<double> samples, double rateHz, int segmentLength)
    {
        var (stepHz, density, segments) = Cross(samples, samples, rateHz, segmentLength);
        return new(stepHz, Array.ConvertAll(density, bin => bin.Real), segments);
    }

    public static CrossSpectrum Cross(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double rateHz, int segmentLength)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(segmentLength, 2);
        var window = Hann(segmentLength);
        var density = new Complex[segmentLength / 2 + 1];
        var segments = 0;
        for (var start = 0; start + segmentLength <= Math.Min(x.Length, y.Length); start += segmentLength / 2)
        {
            var first = Transform(x.Slice(start, segmentLength), window);
            var second = x == y ? first : Transform(y.Slice(start, segmentLength), window);
            if (first is null || second is null)
            {
                continue;
            }
            segments++;
            for (var k = 0; k < density.Length; k++)
            {
                density[k] += Complex.Conjugate(first[k]) * second[k];
            }
        }
        var scale = 1 / (rateHz * Simd.Dot(window, window) * Math.Max(1, segments));
        for (var k = 0; k < density.Length; k++)
        {
            density[k] *= k == 0 || 2 * k == segmentLength ? scale : 2 * scale;
        }
        return new(rateHz / segmentLength, density, segments);
    }

    /// <summary>The periodic Hann window.</summary>
    public static double[] Hann(int length)
    {
        var window = new double[length];
        for (var t = 0; t < length; t++)
        {
            window[t] = 0.5 - 0.5 * double.CosPi(2.0 * t / length);
        }
        return window;
    }

    /// <summary>The bins of one segment, less its mean and windowed; null if it has a gap.</summary>
    public static Complex[]? Transform(ReadOnlySpan<double> segment, double[] window)
    {
        var mean = Simd.MeanAndVariance(segment).Mean;
        if (!double.IsFinite(mean))
        {
            return null;
        }
        var tapered = new double[segment.Length];
        for (var t = 0; t < tapered.Length; t++)
        {
            tapered[t] = (segment[t] - mean) * window[t];
        }
        return Fft.Real(tapered, tapered.Length);
    }
}
