using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics;

namespace BridgeMonitor.Processing.Modal.Covariances;

/// <summary>
/// Decimation by powers of two through Kaiser-windowed sincs. The last halving passes half the power at the new Nyquist frequency, so what
/// folds back fills the roll-off and white noise stays white: a general resampler's roll-off would be fitted with poles.
/// Each output depends on its own inputs alone, to the last bit, so overlapping windows decimate alike.
/// </summary>
internal static class Decimator
{
    /// <summary>Below this fraction of the new rate, whatever folds back is about 95 dB down.</summary>
    public const double CleanFraction = 0.4;

    private const double KaiserBeta = 9.5;

    // An earlier halving need only protect what the last one keeps, so it is a short half-band filter, whose even taps are zero.
    private static readonly Stage Early = new(Delay: 16, Cutoff: 0.25);
    private static readonly Stage Last = new(Delay: 36, Cutoff: 0.2572);

    /// <summary>The input sample on which the first output is centred.</summary>
    public static int Delay(int halvings) => Early.Delay * ((1 << (halvings - 1)) - 1) + (Last.Delay << (halvings - 1));

    public static int OutputLength(int inputLength, int halvings) =>
        halvings == 1 ? Last.OutputLength(inputLength) : OutputLength(Early.OutputLength(inputLength), halvings - 1);

    public static double[] Apply(double[] samples, int halvings)
    {
        var output = GC.AllocateUninitializedArray<double>(OutputLength(samples.Length, halvings));
        var scratch = ArrayPool<double>.Shared.Rent(samples.Length / 2);
        ReadOnlySpan<double> input = samples;
        for (var left = halvings; left > 1; left--)
        {
            var halved = scratch.AsSpan(0, Early.OutputLength(input.Length));
            Early.Halve(input, halved);
            input = halved;
        }
        Last.Halve(input, output);
        ArrayPool<double>.Shared.Return(scratch);
        return output;
    }

    private sealed record Stage(int Delay, double Cutoff)
    {
        private const int Chunk = 512;

        // From the centre outwards.
        private readonly double[] taps = Design(Delay, Cutoff);

        public int OutputLength(int inputLength) => Math.Max(0, (inputLength + 1) / 2 - Delay);

        // The output may lie over the input, since it never catches up with it.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public unsafe void Halve(ReadOnlySpan<double> input, Span<double> output)
        {
            var even = stackalloc double[Chunk + Delay];
            var odd = stackalloc double[Chunk + Delay];
            var sums = stackalloc double[Chunk];
            fixed (double* samples = input, tap = taps)
            {
                for (var first = 0; first < output.Length; first += Chunk)
                {
                    var count = Math.Min(Chunk, output.Length - first);
                    var from = samples + 2 * first;
                    nint last = count + Delay - 1;
                    for (nint t = 0; t < last; t++)
                    {
                        even[t] = from[2 * t];
                        odd[t] = from[2 * t + 1];
                    }
                    even[last] = from[2 * last];
                    for (var t = 0; t < count; t += 4 * Vector<double>.Count)
                    {
                        Convolve(even + t + Delay / 2, odd + t + Delay / 2, tap, sums + t);
                    }
                    new Span<double>(sums, count).CopyTo(output[first..]);
                }
            }
        }

        // Four vectors of outputs, so that four sums are in flight.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private unsafe void Convolve(double* even, double* odd, double* tap, double* output)
        {
            nint width = Vector<double>.Count;
            Vector<double> a = Vector.Load(even) * tap[0], b = Vector.Load(even + width) * tap[0];
            Vector<double> c = Vector.Load(even + 2 * width) * tap[0], d = Vector.Load(even + 3 * width) * tap[0];
            for (nint k = 1, step = Cutoff == 0.25 ? 2 : 1; k <= Delay; k += step)
            {
                var phase = (k & 1) == 0 ? even : odd;
                double* ahead = phase + (k >> 1), behind = phase - ((k + 1) >> 1);
                var weight = new Vector<double>(tap[k]);
                a = Vector.MultiplyAddEstimate(Vector.Load(ahead) + Vector.Load(behind), weight, a);
                b = Vector.MultiplyAddEstimate(Vector.Load(ahead + width) + Vector.Load(behind + width), weight, b);
                c = Vector.MultiplyAddEstimate(Vector.Load(ahead + 2 * width) + Vector.Load(behind + 2 * width), weight, c);
                d = Vector.MultiplyAddEstimate(Vector.Load(ahead + 3 * width) + Vector.Load(behind + 3 * width), weight, d);
            }
            a.Store(output);
            b.Store(output + width);
            c.Store(output + 2 * width);
            d.Store(output + 3 * width);
        }

        private static double[] Design(int delay, double cutoff)
        {
            var taps = new double[delay + 1];
            var sum = 0.0;
            for (var k = 0; k <= delay; k++)
            {
                taps[k] = Trig.Sinc(2 * cutoff * k) * SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(1 - (double)k * k / (delay * delay)));
                sum += k == 0 ? taps[k] : 2 * taps[k];
            }
            Simd.Scale(taps, 1 / sum);
            return taps;
        }
    }
}
