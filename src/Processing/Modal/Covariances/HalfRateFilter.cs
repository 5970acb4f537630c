using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics;

namespace BridgeMonitor.Processing.Modal.Covariances;

/// <summary>
/// Decimation by two through a Kaiser-windowed sinc. It passes half the power at the new Nyquist frequency, so what folds back
/// fills the roll-off and white noise stays white: a general resampler's roll-off would be fitted with poles.
/// Each output depends on its own inputs alone, to the last bit, so overlapping windows decimate alike.
/// </summary>
internal static class HalfRateFilter
{
    /// <summary>The input sample on which the first output is centred.</summary>
    public const int Delay = 36;

    /// <summary>Below this fraction of the new rate, whatever folds back is about 95 dB down.</summary>
    public const double CleanFraction = 0.4;

    private const double Cutoff = 0.2572;
    private const double KaiserBeta = 9.5;

    // From the centre outwards.
    private static readonly double[] Taps = Design();

    public static int OutputLength(int inputLength) => Math.Max(0, (inputLength + 1) / 2 - Delay);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe double[] Apply(double[] samples)
    {
        var width = Vector<double>.Count;
        var output = GC.AllocateUninitializedArray<double>(OutputLength(samples.Length));
        var half = samples.Length / 2 + 2 * width + 1;
        var phases = ArrayPool<double>.Shared.Rent(2 * half);
        Span<double> last = stackalloc double[2 * width];
        fixed (double* even = phases, taps = Taps)
        {
            var odd = even + half;
            for (var t = 0; t < half; t++)
            {
                even[t] = 2 * t < samples.Length ? samples[2 * t] : 0;
                odd[t] = 2 * t + 1 < samples.Length ? samples[2 * t + 1] : 0;
            }
            for (var t = 0; t < output.Length; t += 2 * width)
            {
                var isWhole = t + 2 * width <= output.Length;
                Convolve(even + t + Delay / 2, odd + t + Delay / 2, taps, isWhole ? output.AsSpan(t) : last);
                if (!isWhole)
                {
                    last[..(output.Length - t)].CopyTo(output.AsSpan(t));
                }
            }
        }
        ArrayPool<double>.Shared.Return(phases);
        return output;
    }

    // Two vectors of outputs, with four sums in flight.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Convolve(double* even, double* odd, double* taps, Span<double> output)
    {
        nint width = Vector<double>.Count;
        Vector<double> first = Vector.Load(even) * taps[0], second = Vector.Load(even + width) * taps[0], firstOdd = default, secondOdd = default;
        for (nint k = 1; k <= Delay / 2; k++)
        {
            Vector<double> evenTap = new(taps[2 * k]), oddTap = new(taps[2 * k - 1]);
            first = Vector.MultiplyAddEstimate(Vector.Load(even + k) + Vector.Load(even - k), evenTap, first);
            second = Vector.MultiplyAddEstimate(Vector.Load(even + width + k) + Vector.Load(even + width - k), evenTap, second);
            firstOdd = Vector.MultiplyAddEstimate(Vector.Load(odd + k - 1) + Vector.Load(odd - k), oddTap, firstOdd);
            secondOdd = Vector.MultiplyAddEstimate(Vector.Load(odd + width + k - 1) + Vector.Load(odd + width - k), oddTap, secondOdd);
        }
        (first + firstOdd).CopyTo(output);
        (second + secondOdd).CopyTo(output[(int)width..]);
    }

    private static double[] Design()
    {
        var taps = new double[Delay + 1];
        for (var k = 0; k <= Delay; k++)
        {
            taps[k] = Trig.Sinc(2 * Cutoff * k) * SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(1 - (double)k * k / (Delay * Delay)));
        }
        Simd.Scale(taps, 1 / (2 * taps.Sum() - taps[0]));
        return taps;
    }
}
