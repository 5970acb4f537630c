using System.Buffers;
using System.Numerics;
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

    // Keeps the bins from lying a power of two apart, where they would share one set of the cache.
    private const int Stagger = 8;

    // 160 channels would take 13 MB for each piece and band, and over a gigabyte for a window.
    private const int MostKeptProducts = 1 << 18;

    private readonly int channels;
    private readonly int lags;
    private readonly int count;
    private readonly double[] scales;
    private readonly double[][] samples;
    private readonly Stretch piece;
    private readonly double[] zeroLag;

    // R(0), R(1) and so on, stacked into one tall column-major matrix. Null where it is worked out again at each use.
    private readonly double[]? kept;

    // The sums of y(t + k), stacked in the same way. They move R to another mean.
    private readonly double[] shifted;

    public LagSums(double[][] samples, Stretch piece, int lags)
    {
        (channels, this.lags, count) = (samples.Length, lags, piece.Count);
        (Mean, scales) = (new double[channels], new double[channels]);
        (this.samples, this.piece, zeroLag, shifted) = (samples, piece, new double[channels * channels], new double[lags * channels]);
        for (var c = 0; c < channels; c++)
        {
            Centre(samples[c].AsSpan(piece.Start, count + lags - 1), c);
        }
        kept = ProductCount <= MostKeptProducts ? Correlate(GC.AllocateUninitializedArray<double>(ProductCount)) : null;
        var products = Borrow();
        for (var d = 0; d < channels; d++)
        {
            products.AsSpan(d * lags * channels, channels).CopyTo(zeroLag.AsSpan(d * channels));
        }
        GiveBack(products);
        // Kept sums outlive their window, and must not hold on to it.
        this.samples = IsKept ? [] : samples;
    }

    /// <summary>False where the sums are too large to hold, so that a later window gains nothing from them.</summary>
    public bool IsKept => kept is not null;

    public int Count => count;

    public double[] Mean { get; }

    private int ProductCount => lags * channels * channels;

    /// <summary>Adds the stacked sums, with y measured from <paramref name="origin"/>.</summary>
    public void AddTo(Span<double> total, double[] origin, double weight)
    {
        var (moved, offsets) = ((double[])shifted.Clone(), (double[])Mean.Clone());
        Simd.AddScaled(offsets, -1, origin);
        for (var k = 0; k < lags; k++)
        {
            Simd.AddScaled(moved.AsSpan(k * channels, channels), count, offsets);
        }
        var products = Borrow();
        Simd.AddScaled(total, weight, products.AsSpan(0, ProductCount));
        GiveBack(products);
        for (var d = 0; d < channels; d++)
        {
            Simd.AddScaled(total.Slice(d * moved.Length, moved.Length), weight * offsets[d], moved);
        }
    }

    /// <summary>Adds R(0) about the piece's own mean.</summary>
    public void AddZeroLagTo(Span<double> total) => Simd.AddScaled(total, 1, zeroLag);

    private double[] Borrow() => kept ?? Correlate(ArrayPool<double>.Shared.Rent(ProductCount));

    private void GiveBack(double[] products)
    {
        if (products != kept)
        {
            ArrayPool<double>.Shared.Return(products);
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
    private double[] Correlate(double[] products)
    {
        var size = Math.Min(Fft.SizeFor(Math.Max(2 * lags, 128)), Fft.SizeFor(count + lags));
        var (hop, bins, l) = (size - lags + 1, size / 2 + 1, channels);
        var perPass = Math.Min(SegmentsPerPass, (count + hop - 1) / hop);
        var (binLength, crossLength) = (6 * l * perPass + Stagger, 2 * l * l + Stagger);
        var buffer = ArrayPool<double>.Shared.Rent(2 * size * l + bins * (binLength + crossLength));
        var real = buffer.AsSpan(0, size * l);
        var imaginary = buffer.AsSpan(size * l, size * l);
        var spectra = buffer.AsSpan(2 * size * l, bins * binLength);
        var cross = buffer.AsSpan(2 * size * l + spectra.Length, bins * crossLength);
        for (var start = piece.Start; start < piece.End;)
        {
            var (segments, beta) = (0, start == piece.Start ? 0 : 1);
            for (; segments < perPass && start < piece.End; segments++, start += hop)
            {
                Gather(start, Math.Min(hop, piece.End - start), real, imaginary);
                Fft.Forward(real, imaginary, l);
                Separate(real, imaginary, spectra[(6 * l * segments)..], binLength);
            }
            for (var bin = 0; bin < bins; bin++)
            {
                var terms = spectra[(bin * binLength)..];
                Dense.Multiply(2 * l, l, 2 * segments, new(terms, 3 * l), new(terms[(2 * l)..], 3 * l, transposed: true), cross[(bin * crossLength)..], 2 * l, 1, beta);
            }
        }
        for (var d = 0; d < l; d += 2)
        {
            TransformBack(cross, crossLength, d, Math.Min(d + 1, l - 1), real, imaginary, products);
        }
        ArrayPool<double>.Shared.Return(buffer);
        return products;
    }

    // The real part holds the segment and the lags after it; the imaginary part, the segment alone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int start, int length, Span<double> real, Span<double> imaginary)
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
                nint c = 0, at = bin * l, mirror = ((size - bin) & (size - 1)) * l;
                for (; c + Vector<double>.Count <= l; c += Vector<double>.Count)
                {
                    Vector<double> aRe = Vector.Load(re + at + c), aIm = Vector.Load(im + at + c), bRe = Vector.Load(re + mirror + c), bIm = Vector.Load(im + mirror + c);
                    (aRe + bRe).Store(target + c);
                    (aIm - bIm).Store(target + l + c);
                    (aIm + bIm).Store(target + 2 * l + c);
                    (aIm - bIm).Store(target + 3 * l + c);
                    (-aRe - bRe).Store(target + 4 * l + c);
                    (bRe - aRe).Store(target + 5 * l + c);
                }
                for (; c < l; c++)
                {
                    target[c] = re[at + c] + re[mirror + c];
                    target[l + c] = target[3 * l + c] = im[at + c] - im[mirror + c];
                    target[2 * l + c] = im[at + c] + im[mirror + c];
                    target[4 * l + c] = -target[c];
                    target[5 * l + c] = re[mirror + c] - re[at + c];
                }
            }
        }
    }

    // Two columns of R are real, so they come back as the two parts of one transform.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void TransformBack(ReadOnlySpan<double> cross, int crossLength, int first, int second, Span<double> real, Span<double> imaginary, double[] products)
    {
        nint l = channels;
        nint size = real.Length / l;
        fixed (double* re = real, im = imaginary, bins = cross, scale = scales, sums = products)
        {
            for (nint bin = 0; bin <= size / 2; bin++)
            {
                double* x = bins + bin * crossLength + 2 * l * first, y = bins + bin * crossLength + 2 * l * second;
                // Swapping each bin with its mirror turns the forward transform into the inverse.
                nint c = 0, at = bin * l, mirror = ((size - bin) & (size - 1)) * l;
                for (; c + Vector<double>.Count <= l; c += Vector<double>.Count)
                {
                    Vector<double> xRe = Vector.Load(x + c), xIm = Vector.Load(x + l + c), yRe = Vector.Load(y + c), yIm = Vector.Load(y + l + c);
                    (xRe - yIm).Store(re + mirror + c);
                    (yRe + xIm).Store(im + mirror + c);
                    (xRe + yIm).Store(re + at + c);
                    (yRe - xIm).Store(im + at + c);
                }
                for (; c < l; c++)
                {
                    re[mirror + c] = x[c] - y[l + c];
                    im[mirror + c] = y[c] + x[l + c];
                    re[at + c] = x[c] + y[l + c];
                    im[at + c] = y[c] - x[l + c];
                }
            }
            Fft.Forward(real, imaginary, channels);
            double* firstColumn = sums + first * lags * l, secondColumn = sums + second * lags * l;
            double firstGain = scale[first] * 0.25 / size, secondGain = scale[second] * 0.25 / size;
            for (nint at = 0, end = lags * l; at < end;)
            {
                for (nint c = 0; c < l; c++, at++)
                {
                    firstColumn[at] = re[at] * scale[c] * firstGain;
                    secondColumn[at] = im[at] * scale[c] * secondGain;
                }
            }
        }
    }
}
