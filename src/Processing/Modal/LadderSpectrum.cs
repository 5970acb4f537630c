using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Modal.Covariances;
using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Processing.Signals.Spectra;

namespace BridgeMonitor.Processing.Modal;

/// <summary>
/// The spectrum behind the stabilisation diagram. Each band is drawn at its own rate, so the resolution follows the frequency,
/// and from a few segments spread over the record, since it is only to be looked at.
/// </summary>
internal static class LadderSpectrum
{
    private const int MostSegments = 16;
    private const int BinsBelowBand = 32;
    private const double LeastRelativeStep = 0.005;

    /// <param name="rms">One for each channel to draw; those come first in the signal.</param>
    public static DisplaySpectrum Of(List<Rung> rungs, double[] rms)
    {
        var (frequencies, levels) = (new List<float>(), new List<float>());
        for (var r = rungs.Count - 1; r >= 0; r--)
        {
            var (band, signal, _, _) = rungs[r];
            var size = Math.Min(Fft.SizeFor((int)(BinsBelowBand * band.RateHz / band.LowHz)), Welch.SegmentLengthFor(signal.Length, segments: 3));
            var (density, stepHz) = (Density(signal, rms, size), band.RateHz / size);
            for (int first = (int)Math.Ceiling(band.LowHz / stepHz), width; first * stepHz < band.HighHz; first += width)
            {
                width = Math.Max(1, (int)(first * LeastRelativeStep));
                var mean = Simd.MeanAndVariance(density.AsSpan(first, width)).Mean;
                frequencies.Add((float)((first + (width - 1) / 2.0) * stepHz));
                levels.Add((float)Math.Round(10 * Math.Log10(Math.Max(mean, 1e-30)), 1));
            }
        }
        return new([.. frequencies], [.. levels]);
    }

    // Two channels share a transform: the sum of their densities is that of a bin and its mirror.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Density(BandSignal signal, double[] rms, int size)
    {
        var (window, pairs) = (Welch.Hann(size), (rms.Length + 1) / 2);
        var segments = Math.Min(MostSegments, 2 * signal.Length / size - 1);
        var (real, imaginary, density) = (new double[size * pairs], new double[size * pairs], new double[size]);
        var scale = 1 / (signal.RateHz * Simd.Dot(window, window) * segments * rms.Length);
        for (var segment = 0; segment < segments; segment++)
        {
            Array.Clear(imaginary);
            for (var c = 0; c < rms.Length; c++)
            {
                var y = signal.Samples[c].AsSpan((int)((long)segment * (signal.Length - size) / Math.Max(1, segments - 1)), size);
                var (mean, gain, part) = (Simd.MeanAndVariance(y).Mean, 1 / rms[c], c % 2 == 0 ? real : imaginary);
                for (int t = 0, at = c / 2; t < size; t++, at += pairs)
                {
                    part[at] = (y[t] - mean) * gain * window[t];
                }
            }
            Fft.Forward(real, imaginary, pairs);
            for (int k = 0, at = 0; k < size; k++)
            {
                var power = 0.0;
                for (var pair = 0; pair < pairs; pair++, at++)
                {
                    power += real[at] * real[at] + imaginary[at] * imaginary[at];
                }
                density[Math.Min(k, size - k)] += scale * power;
            }
        }
        return density;
    }
}
