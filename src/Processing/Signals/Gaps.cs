using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BridgeMonitor.Processing.Signals;

/// <summary>Finds and fills runs of missing samples, which are NaN.</summary>
internal static class Gaps
{
    /// <summary>The samples that are there. Without a gap this is the array itself, so it must not be written to.</summary>
    public static double[] Without(double[] samples) => double.IsFinite(TensorPrimitives.Sum(samples)) ? samples : Array.FindAll(samples, double.IsFinite);

    /// <summary>The stretches that hold no gap.</summary>
    public static List<Range> Between(ReadOnlySpan<double> samples)
    {
        var stretches = new List<Range>();
        for (var first = NextSample(samples, 0); first < samples.Length;)
        {
            var end = NextGap(samples, first);
            stretches.Add(first..end);
            first = NextSample(samples, end);
        }
        return stretches;
    }

    /// <summary>Draws a straight line over each gap of at most this many samples. One at either end takes the nearest value.</summary>
    public static void Bridge(Span<double> samples, int maxSamples)
    {
        for (var first = NextGap(samples, 0); first < samples.Length;)
        {
            var end = NextSample(samples, first);
            if (end - first <= maxSamples && end - first < samples.Length)
            {
                var before = samples[first > 0 ? first - 1 : end];
                var after = end < samples.Length ? samples[end] : before;
                for (var i = first; i < end; i++)
                {
                    samples[i] = before + (after - before) * (i - first + 1) / (end - first + 1);
                }
            }
            first = NextGap(samples, end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int NextGap(ReadOnlySpan<double> samples, int index)
    {
        foreach (var vector in MemoryMarshal.Cast<double, Vector<double>>(samples[index..]))
        {
            // Only NaN differs from itself.
            if (!Vector.EqualsAll(vector, vector))
            {
                break;
            }
            index += Vector<double>.Count;
        }
        while (index < samples.Length && !double.IsNaN(samples[index]))
        {
            index++;
        }
        return index;
    }

    private static int NextSample(ReadOnlySpan<double> samples, int index)
    {
        while (index < samples.Length && double.IsNaN(samples[index]))
        {
            index++;
        }
        return index;
    }
}
