using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;

namespace BridgeMonitor.Processing.Numerics;

/// <summary>
/// The discrete Fourier transform, with NumPy's signs and scaling. Powers of two take Stockham's self-sorting algorithm
/// (Van Loan, 1992), which transforms many interleaved series at once in vector registers.
/// </summary>
internal static unsafe class Fft
{
    private static readonly ConcurrentDictionary<int, double[]> Twiddles = new();

    /// <summary>The least power of two that holds <paramref name="length"/> samples.</summary>
    public static int SizeFor(int length) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, length));

    /// <summary>Bins 0 to size / 2 of a real series, padded with zeros to any <paramref name="size"/>.</summary>
    public static Complex[] Real(ReadOnlySpan<double> samples, int size)
    {
        var (real, imaginary) = (new double[size], new double[size]);
        samples.CopyTo(real);
        ForwardOfAnySize(real, imaginary);
        var bins = new Complex[size / 2 + 1];
        for (var k = 0; k < bins.Length; k++)
        {
            bins[k] = new(real[k], imaginary[k]);
        }
        return bins;
    }

    /// <summary>The real series of <paramref name="size"/> samples that has these bins.</summary>
    public static double[] InverseReal(ReadOnlySpan<Complex> bins, int size)
    {
        var (real, imaginary) = (new double[size], new double[size]);
        for (var k = 0; k < size; k++)
        {
            var bin = k <= size / 2 ? Complex.Conjugate(bins[k]) : bins[size - k];
            (real[k], imaginary[k]) = (bin.Real / size, bin.Imaginary / size);
        }
        ForwardOfAnySize(real, imaginary);
        return real;
    }

    /// <summary>Transforms in place. Sample t of series s is at <c>t * series + s</c>, and each series' length is a power of two.</summary>
    public static void Forward(Span<double> real, Span<double> imaginary, int series = 1)
    {
        var size = real.Length / series;
        if (!BitOperations.IsPow2(size) || size * series != real.Length || imaginary.Length != real.Length)
        {
            throw new ArgumentException($"{real.Length} values are not {series} series whose length is a power of two.");
        }
        var scratch = ArrayPool<double>.Shared.Rent(2 * real.Length);
        fixed (double* re = real, im = imaginary, other = scratch, twiddles = Twiddles.GetOrAdd(size, TwiddlesOf))
        {
            var passes = 0;
            for (var (half, run) = (size / 2, series); half >= 1; half /= 2, run *= 2)
            {
                if (passes++ % 2 == 0)
                {
                    Pass(re, im, other, other + real.Length, half, run, twiddles, size / half);
                }
                else
                {
                    Pass(other, other + real.Length, re, im, half, run, twiddles, size / half);
                }
            }
            if (passes % 2 == 1)
            {
                scratch.AsSpan(0, real.Length).CopyTo(real);
                scratch.AsSpan(real.Length, real.Length).CopyTo(imaginary);
            }
        }
        ArrayPool<double>.Shared.Return(scratch);
    }

    /// <summary>Undoes <see cref="Forward"/>.</summary>
    public static void Inverse(Span<double> real, Span<double> imaginary, int series = 1)
    {
        // Exchanging the parts conjugates the kernel.
        Forward(real: imaginary, imaginary: real, series);
        Simd.Scale(real, (double)series / real.Length);
        Simd.Scale(imaginary, (double)series / real.Length);
    }

    private static void ForwardOfAnySize(double[] real, double[] imaginary)
    {
        if (BitOperations.IsPow2(real.Length))
        {
            Forward(real, imaginary);
        }
        else
        {
            Fourier.Forward(real, imaginary, FourierOptions.Matlab);
        }
    }

    // y[2p] = x[p] + x[p + half] and y[2p + 1] = (x[p] - x[p + half]) w^p, where each element is a run of adjacent values.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pass(double* xRe, double* xIm, double* yRe, double* yIm, nint half, nint run, double* twiddles, nint twiddleStep)
    {
        var far = half * run;
        for (nint p = 0; p < half; p++, xRe += run, xIm += run, yRe += 2 * run, yIm += 2 * run)
        {
            var cos = twiddles[p * twiddleStep];
            var sin = twiddles[p * twiddleStep + 1];
            nint q = 0;
            for (; q + Vector<double>.Count <= run; q += Vector<double>.Count)
            {
                Vector<double> aRe = Vector.Load(xRe + q), aIm = Vector.Load(xIm + q), bRe = Vector.Load(xRe + far + q), bIm = Vector.Load(xIm + far + q);
                (aRe + bRe).Store(yRe + q);
                (aIm + bIm).Store(yIm + q);
                ((aRe - bRe) * cos - (aIm - bIm) * sin).Store(yRe + run + q);
                ((aRe - bRe) * sin + (aIm - bIm) * cos).Store(yIm + run + q);
            }
            for (; q < run; q++)
            {
                double aRe = xRe[q], aIm = xIm[q], bRe = xRe[far + q], bIm = xIm[far + q];
                yRe[q] = aRe + bRe;
                yIm[q] = aIm + bIm;
                yRe[run + q] = (aRe - bRe) * cos - (aIm - bIm) * sin;
                yIm[run + q] = (aRe - bRe) * sin + (aIm - bIm) * cos;
            }
        }
    }

    private static double[] TwiddlesOf(int size)
    {
        var twiddles = new double[size];
        for (var p = 0; p < size / 2; p++)
        {
            (twiddles[2 * p + 1], twiddles[2 * p]) = double.SinCosPi(-2.0 * p / size);
        }
        return twiddles;
    }
}
