using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics;

namespace BridgeMonitor.Processing.Signals;

/// <summary>
/// Band-limited interpolation at any ratio of rates, from a table of a Kaiser-windowed sinc (Smith and Gossett 1984).
/// It adds no delay, is flat to 0.4 of the lower rate, and takes 80 dB off whatever would fold into that band.
/// </summary>
internal static class Resampler
{
    /// <summary>How many samples of the lower rate the kernel reaches to each side.</summary>
    public const int Reach = 16;

    private const int Taps = 2 * Reach;
    private const int Phases = 256;
    private const double KaiserBeta = 9;

    // Up to this ratio nothing can fold into the flat band, so the kernel keeps its width.
    private const double WidestPlainStride = 1.02;

    private static readonly double[] Kernel = [.. Enumerable.Range(0, Reach * Phases + 2).Select(i => WindowedSinc((double)i / Phases))];

    // Row p holds the taps for a position p / Phases past a sample.
    private static readonly double[] PhaseRows =
        [.. Enumerable.Range(0, (Phases + 1) * Taps).Select(i => Kernel[Math.Abs((i % Taps - Reach + 1) * Phases - i / Taps)])];

    /// <summary>The same stretch of time at another rate, with the first sample at the same time.</summary>
    public static double[] Resample(double[] samples, double fromHz, double toHz)
    {
        if (fromHz == toHz || samples.Length == 0)
        {
            return [.. samples];
        }
        var output = new double[Math.Max(1, (int)Math.Round(samples.Length * toHz / fromHz))];
        Interpolate([samples], 0, fromHz / toHz, [output], 0, output.Length);
        return output;
    }

    /// <summary>
    /// Writes <paramref name="count"/> values to each output row from <paramref name="first"/> on, read from its input row at
    /// <paramref name="position"/> and every <paramref name="stride"/> samples after it. A gap widens by the kernel's reach.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Interpolate(double[][] input, double position, double stride, double[][] output, int first, int count)
    {
        var widening = stride > WidestPlainStride ? stride : 1;
        var reach = (int)Math.Ceiling(Reach * widening);
        var weights = new double[2 * reach];
        for (var k = 0; k < count; k++)
        {
            var at = position + k * stride;
            var whole = (int)Math.Floor(at);
            FillWeights(weights, at - whole, widening);
            var from = whole - reach + 1;
            var inside = from >= 0 && from + weights.Length <= input[0].Length;
            for (var row = 0; row < input.Length; row++)
            {
                output[row][first + k] = inside ? Simd.Dot(weights, input[row].AsSpan(from)) : DotPastEnds(weights, input[row], from);
            }
        }
    }

    // The weights sum to exactly 1, or gravity, a thousand times the vibration, would come out with a ripple.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillWeights(Span<double> weights, double fraction, double widening)
    {
        if (widening == 1)
        {
            var phase = Math.Min((int)(fraction * Phases), Phases - 1);
            var blend = fraction * Phases - phase;
            PhaseRows.AsSpan(phase * Taps, Taps).CopyTo(weights);
            Simd.Scale(weights, 1 - blend);
            Simd.AddScaled(weights, blend, PhaseRows.AsSpan((phase + 1) * Taps, Taps));
        }
        else
        {
            for (var tap = 0; tap < weights.Length; tap++)
            {
                var at = Math.Min(Math.Abs(tap - weights.Length / 2 + 1 - fraction) / widening, Reach) * Phases;
                var index = (int)at;
                weights[tap] = Kernel[index] + (at - index) * (Kernel[index + 1] - Kernel[index]);
            }
        }
        var (even, odd) = (0.0, 0.0);
        for (var tap = 0; tap < weights.Length; tap += 2)
        {
            even += weights[tap];
            odd += weights[tap + 1];
        }
        Simd.Scale(weights, 1 / (even + odd));
    }

    // Past an end the record is turned about its last point, which keeps both value and slope.
    private static double DotPastEnds(double[] weights, double[] samples, int from)
    {
        var sum = 0.0;
        var last = samples.Length - 1;
        for (var tap = 0; tap < weights.Length; tap++)
        {
            var end = Math.Clamp(from + tap, 0, last);
            sum += weights[tap] * (2 * samples[end] - samples[Math.Clamp(2 * end - from - tap, 0, last)]);
        }
        return sum;
    }

    private static double WindowedSinc(double x) => x >= Reach
        ? 0
        : Trig.Sinc(x) * SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(1 - x * x / (Reach * Reach))) / SpecialFunctions.BesselI0(KaiserBeta);
}
