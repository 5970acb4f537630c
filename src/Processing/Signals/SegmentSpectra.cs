using System.Numerics;
using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Processing.Signals.Spectra;

namespace BridgeMonitor.Processing.Signals;

/// <summary>The transforms of a channel's Hann segments (Welch 1967), kept so that it can be compared with many other channels.</summary>
internal sealed class SegmentSpectra
{
    // A segment that holds a gap has no transform.
    private readonly Complex[]?[] segments;

    /// <param name="length">Of a segment; a power of two.</param>
    /// <param name="hop">Samples from one segment to the next.</param>
    public SegmentSpectra(double[] samples, int length, int hop)
    {
        var taper = Welch.Hann(length);
        Bins = length / 2;
        segments = new Complex[]?[samples.Length < length ? 0 : (samples.Length - length) / hop + 1];
        var (real, imaginary) = (new double[length], new double[length]);
        for (var s = 0; s < segments.Length; s += 2)
        {
            // Two real segments share one complex transform.
            var first = Taper(samples.AsSpan(s * hop, length), taper, real);
            var second = Taper(s + 1 < segments.Length ? samples.AsSpan((s + 1) * hop, length) : [], taper, imaginary);
            Fft.Forward(real, imaginary);
            segments[s] = first ? Untangle(real, imaginary, second: false) : null;
            if (second)
            {
                segments[s + 1] = Untangle(real, imaginary, second: true);
            }
        }
    }

    public int Bins { get; }

    /// <summary>The sum of |X|^2 over the segments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Power, int Segments) Power()
    {
        var (power, count) = (new double[Bins], 0);
        foreach (var x in segments)
        {
            count += x is null ? 0 : 1;
            for (var k = 0; k < x?.Length; k++)
            {
                power[k] += x[k].Real * x[k].Real + x[k].Imaginary * x[k].Imaginary;
            }
        }
        return (power, count);
    }

    /// <summary>Sums over the segments that both channels have: conj(X) Y, |X|^2 and |Y|^2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Complex[] Cross, double[] Own, double[] Other, int Segments) With(SegmentSpectra other)
    {
        var (cross, own, others, count) = (new Complex[Bins], new double[Bins], new double[Bins], 0);
        for (var s = 0; s < segments.Length; s++)
        {
            if (segments[s] is not { } x || other.segments[s] is not { } y)
            {
                continue;
            }
            count++;
            for (var k = 0; k < cross.Length; k++)
            {
                cross[k] += Complex.Conjugate(x[k]) * y[k];
                own[k] += x[k].Real * x[k].Real + x[k].Imaginary * x[k].Imaginary;
                others[k] += y[k].Real * y[k].Real + y[k].Imaginary * y[k].Imaginary;
            }
        }
        return (cross, own, others, count);
    }

    /// <summary>Moves the channel earlier by so many samples, which must be few against a segment.</summary>
    public void Advance(double samples)
    {
        var turns = Enumerable.Range(0, Bins).Select(k => Complex.FromPolarCoordinates(1, Math.PI * k * samples / Bins)).ToArray();
        foreach (var segment in segments.OfType<Complex[]>())
        {
            for (var k = 0; k < Bins; k++)
            {
                segment[k] *= turns[k];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Taper(ReadOnlySpan<double> segment, double[] taper, double[] tapered)
    {
        var mean = segment.IsEmpty ? double.NaN : Simd.Dot(segment, taper) / (taper.Length / 2.0);
        if (!double.IsFinite(mean))
        {
            Array.Clear(tapered);
            return false;
        }
        for (var t = 0; t < tapered.Length; t++)
        {
            tapered[t] = (segment[t] - mean) * taper[t];
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex[] Untangle(double[] real, double[] imaginary, bool second)
    {
        var bins = new Complex[real.Length / 2];
        for (var k = 1; k < bins.Length; k++)
        {
            bins[k] = second
                ? new((imaginary[k] + imaginary[^k]) / 2, (real[^k] - real[k]) / 2)
                : new((real[k] + real[^k]) / 2, (imaginary[k] - imaginary[^k]) / 2);
        }
        return bins;
    }
}
