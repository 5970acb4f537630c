using System.Numerics;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Processing.Seismic.Measures;

/// <summary>Operations on one whole channel of an event.</summary>
internal static class Series
{
    /// <summary>The median absolute deviation of a normal distribution, in standard deviations.</summary>
    private const double NormalMad = 0.6745;

    public static bool Varies(double[] samples)
    {
        var first = samples.FirstOrDefault(double.IsFinite);
        return samples.Any(sample => double.IsFinite(sample) && sample != first);
    }

    /// <summary>A copy without the mean (gravity, or a sensor's offset), and with zeros in its gaps.</summary>
    public static double[] Centred(double[] samples)
    {
        // Plain loops, since every window comes through here.
        var (sum, count) = (0.0, 0);
        foreach (var sample in samples)
        {
            if (double.IsFinite(sample))
            {
                sum += sample;
                count++;
            }
        }
        var (mean, centred) = (sum / count, new double[samples.Length]);
        for (var t = 0; t < samples.Length; t++)
        {
            centred[t] = double.IsFinite(samples[t]) ? samples[t] - mean : 0;
        }
        return centred;
    }

    /// <summary>The same, with its gaps kept.</summary>
    public static double[] WithoutMean(double[] samples) =>
        [.. samples.Zip(Centred(samples), (sample, centred) => double.IsFinite(sample) ? centred : double.NaN)];

    /// <summary>Several series as one, sample by sample.</summary>
    public static double[] Interleaved(double[][] rows) => [.. Enumerable.Range(0, rows[0].Length).SelectMany(k => rows.Select(row => row[k]))];

    public static double Rms(ReadOnlySpan<double> samples) => Math.Sqrt(Simd.Dot(samples, samples) / samples.Length);

    public static double Peak(ReadOnlySpan<double> samples) => Math.Abs(samples[PeakIndex(samples)]);

    public static int PeakIndex(ReadOnlySpan<double> samples) => System.Numerics.Tensors.TensorPrimitives.IndexOfMaxMagnitude(samples);

    /// <summary>A standard deviation that outliers do not move.</summary>
    public static double RobustStd(IReadOnlyCollection<double> values)
    {
        var median = values.Median();
        return values.Select(value => Math.Abs(value - median)).Median() / NormalMad;
    }

    /// <summary>A moving average over <paramref name="reach"/> values each side, twice over. Each is summed afresh, as a running sum would drown small values.</summary>
    public static double[] Smoothed(double[] values, int reach)
    {
        var ones = Enumerable.Repeat(1.0, 2 * reach + 1).ToArray();
        double Mean(ReadOnlySpan<double> span) => Simd.Dot(span, ones) / span.Length;
        double[] Once(double[] series) => [.. series.Select((_, k) => Mean(series.AsSpan(Math.Max(0, k - reach)..Math.Min(series.Length, k + reach + 1))))];
        return Once(Once(values));
    }

    /// <summary>Multiplies the spectrum by a gain at each frequency in Hz. Padding keeps the end from wrapping round to the start.</summary>
    public static double[] Filtered(double[] samples, double rateHz, Func<double, double> gain)
    {
        var size = Fft.SizeFor(2 * samples.Length);
        var bins = Fft.Real(samples, size);
        for (var k = 0; k < bins.Length; k++)
        {
            bins[k] *= gain(k * rateHz / size);
        }
        return Fft.InverseReal(bins, size)[..samples.Length];
    }

    /// <summary>
    /// The delay of <paramref name="y"/> behind <paramref name="x"/>, in samples, at which they are most alike, and their
    /// normalised cross-correlation there (Taciroglu and Ghahari 2016, equation 1). A parabola places the peak between samples.
    /// </summary>
    public static (double Lag, double Correlation) BestLag(double[] x, double[] y, int maxLag)
    {
        var size = Fft.SizeFor(x.Length + maxLag + 2);
        var products = Fft.InverseReal([.. Fft.Real(x, size).Zip(Fft.Real(y, size), (a, b) => Complex.Conjugate(a) * b)], size);
        double At(int lag) => products[(lag + size) % size];
        var best = Enumerable.Range(-maxLag, 2 * maxLag + 1).MaxBy(lag => Math.Abs(At(lag)));
        var curvature = At(best - 1) - 2 * At(best) + At(best + 1);
        var shift = curvature == 0 ? 0 : Math.Clamp((At(best - 1) - At(best + 1)) / (2 * curvature), -0.5, 0.5);
        var scale = Math.Sqrt(Simd.Dot(x, x) * Simd.Dot(y, y));
        return scale > 0 ? (best + shift, At(best) / scale) : (0, 0);
    }
}
