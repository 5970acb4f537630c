using System.Buffers;
using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Numerics;

namespace BridgeMonitor.Processing.Modal.Covariances;

/// <summary>
/// The sums R(k) = sum of y(t + k) y(t)' over the instants t of one piece of a record, with y measured from the piece's own mean.
/// They depend on nothing outside the piece, so they serve every window that holds it.
/// </summary>
internal sealed class LagSums
{
    private const int SegmentsPerPass = 24;

    private readonly int channels;
    private readonly int lags;
    private readonly int count;
    private readonly double[] scales;

    // R(0), R(1) and so on, stacked into one tall column-major matrix.
    private readonly double[] products;

    // The sums of y(t + k), stacked in the same way. They move R to another mean.
    private readonly double[] shifted;

    public LagSums(double[][] samples, Stretch piece, int lags)
    {
        (channels, this.lags, count) = (samples.Length, lags, piece.Count);
        (Mean, scales) = (new double[channels], new double[channels]);
        (products, shifted) = (GC.AllocateUninitializedArray<double>(lags * channels * channels), new double[lags * channels]);
        for (var c = 0; c < channels; c++)
        {
            Centre(samples[c].AsSpan(piece.Start, count + lags - 1), c);
        }
        Correlate(samples, piece);
    }

    public int Count => count;

    public double[] Mean { get; }

    /// <summary>Adds the stacked sums, with y measured from <paramref name="origin"/>.</summary>
    public void AddTo(Span<double> total, double[] origin, double weight)
    {
        var (moved, offsets) = ((double[])shifted.Clone(), (double[])Mean.Clone());
        Simd.AddScaled(offsets, -1, origin);
        for (var k = 0; k < lags; k++)
        {
            Simd.AddScaled(moved.AsSpan(k * channels, channels), count, offsets);
        }
        Simd.AddScaled(total, weight, products);
        for (var d = 0; d < channels; d++)
        {
            Simd.AddScaled(total.Slice(d * moved.Length, moved.Length), weight * offsets[d], moved);
        }
    }

    /// <summary>Adds R(0) about the piece's own mean.</summary>
    public void AddZeroLagTo(Span<double> total)
    {
        for (var d = 0; d < channels; d++)
        {
            Simd.AddScaled(total.Slice(d * channels, channels), 1, products.AsSpan(d * lags * channels));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Centre(ReadOnlySpan<double> y, int channel)
    {
        var (mean, variance) = Simd.MeanAndVariance(y[..count]);
        Mean[channel] = mean;
        // Two channels share each inverse transform, so strain must not drown in the rounding of acceleration.
        var size = Math.Sqrt(variance) + Math.Abs(y[^1] - mean);
        scales[channel] = size > 0 ? size : 1;
        for (var k = 1; k < lags; k++)
        {
            shifted[k * channels + channel] = shifted[(k - 1) * channels + channel] + (y[count + k - 1] - y[k - 1]);
        }
    }

    // Overlap-save: per bin, the cross spectra of all the segments are one small matrix product.
    private void Correlate(double[][] samples, Stretch piece)
    {
        var size = Math.Min(Fft.SizeFor(Math.Max(2 * lags, 128)), Fft.SizeFor(count + lags));
        var (hop, bins, l) = (size - lags + 1, size / 2 + 1, channels);
        var perPass = Math.Min(SegmentsPerPass, (count + hop - 1) / hop);
        var binLength = 6 * l * perPass;
        var buffer = ArrayPool<double>.Shared.Rent(2 * size * l + bins * (binLength + 2 * l * l));
        var real = buffer.AsSpan(0, size * l);
        var imaginary = buffer.AsSpan(size * l, size * l);
        var spectra = buffer.AsSpan(2 * size * l, bins * binLength);
        var cross = buffer.AsSpan(2 * size * l + spectra.Length, bins * 2 * l * l);
        for (var start = piece.Start; start < piece.End;)
        {
            var (segments, beta) = (0, start == piece.Start ? 0 : 1);
            for (; segments < perPass && start < piece.End; segments++, start += hop)
            {
                Gather(samples, start, Math.Min(hop, piece.End - start), real, imaginary);
                Fft.Forward(real, imaginary, l);
                Separate(real, imaginary, spectra[(6 * l * segments)..], binLength);
            }
            for (var bin = 0; bin < bins; bin++)
            {
                var terms = spectra[(bin * binLength)..];
                Dense.Multiply(2 * l, l, 2 * segments, new(terms, 3 * l), new(terms[(2 * l)..], 3 * l, transposed: true), cross[(bin * 2 * l * l)..], 2 * l, 1, beta);
            }
        }
        for (var d = 0; d < l; d += 2)
        {
            TransformBack(cross, d, Math.Min(d + 1, l - 1), real, imaginary);
        }
        ArrayPool<double>.Shared.Return(buffer);
    }

    // The real part holds the segment and the lags after it; the imaginary part, the segment alone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(double[][] samples, int start, int length, Span<double> real, Span<double> imaginary)
    {
        var l = channels;
        for (var c = 0; c < l; c++)
        {
            var y = samples[c].AsSpan(start, length + lags - 1);
            var mean = Mean[c];
            var gain = 1 / scales[c];
            for (int t = 0, at = c; t < y.Length; t++, at += l)
            {
                real[at] = (y[t] - mean) * gain;
            }
        }
        real[((length + lags - 1) * l)..].Clear();
        real[..(length * l)].CopyTo(imaginary);
        imaginary[(length * l)..].Clear();
    }

    // Twice the spectra A (ahead) and N (now) of the two parts, as the columns [Re A; Im A; Re N] and [Im A; -Re A; Im N].
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Separate(Span<double> real, Span<double> imaginary, Span<double> spectra, int binLength)
    {
        nint l = channels;
        nint size = real.Length / l;
        fixed (double* re = real, im = imaginary, first = spectra)
        {
            for (nint bin = 0; bin <= size / 2; bin++)
            {
                var target = first + bin * binLength;
                for (nint c = 0, at = bin * l, mirror = ((size - bin) & (size - 1)) * l; c < l; c++, at++, mirror++)
                {
                    var aheadRe = re[at] + re[mirror];
                    target[c] = aheadRe;
                    target[4 * l + c] = -aheadRe;
                    target[l + c] = target[3 * l + c] = im[at] - im[mirror];
                    target[2 * l + c] = im[at] + im[mirror];
                    target[5 * l + c] = re[mirror] - re[at];
                }
            }
        }
    }

    // Two columns of R are real, so they come back as the two parts of one transform.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TransformBack(ReadOnlySpan<double> cross, int first, int second, Span<double> real, Span<double> imaginary)
    {
        var l = channels;
        var size = real.Length / l;
        for (var bin = 0; bin <= size / 2; bin++)
        {
            var x = cross.Slice((bin * l + first) * 2 * l, 2 * l);
            var y = cross.Slice((bin * l + second) * 2 * l, 2 * l);
            // Swapping each bin with its mirror turns the forward transform into the inverse.
            for (int c = 0, at = bin * l, mirror = ((size - bin) & (size - 1)) * l; c < l; c++, at++, mirror++)
            {
                real[mirror] = x[c] - y[l + c];
                imaginary[mirror] = y[c] + x[l + c];
                real[at] = x[c] + y[l + c];
                imaginary[at] = y[c] - x[l + c];
            }
        }
        Fft.Forward(real, imaginary, l);
        for (int k = 0, at = 0; k < lags; k++)
        {
            for (var c = 0; c < l; c++, at++)
            {
                var gain = scales[c] * (0.25 / size);
                products[first * lags * l + at] = real[at] * gain * scales[first];
                products[second * lags * l + at] = imaginary[at] * gain * scales[second];
            }
        }
    }
}
