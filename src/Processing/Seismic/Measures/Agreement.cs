using System.Numerics;
using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Numerics;

namespace BridgeMonitor.Processing.Seismic.Measures;

/// <summary>Six measures of how well one time history matches another (Kavrakov, Morgenthal and Kareem 2018). Each is exp(-|A|): 1 for a perfect match.</summary>
/// <param name="Phase">From the lag between them, in periods of the fundamental mode.</param>
/// <param name="Magnitude">From the difference that is left after dynamic time warping.</param>
/// <param name="Wavelet">From the difference of their Morlet transforms.</param>
/// <param name="WaveletFrequency">The same with each instant scaled to its largest coefficient, which leaves only the frequency content.</param>
internal sealed record Agreement(double Phase, double Peak, double Rms, double Magnitude, double Wavelet, double WaveletFrequency)
{
    private const double MorletOmega = 6;
    private const int Scales = 24;
    private const int WidestWarp = 100;

    /// <param name="x">The reference, such as the measured response.</param>
    /// <param name="periodS">The structure's fundamental period.</param>
    public static Agreement Between(double[] x, double[] y, double rateHz, double periodS)
    {
        var period = (int)Math.Clamp(periodS * rateHz, 1, x.Length);
        var lagS = Series.BestLag(x, y, period).Lag / rateHz;
        var (peakX, peakY) = (Series.Peak(x), Series.Peak(y));
        var (wavelet, waveletFrequency) = WaveletErrors(x, y, Math.Min(0.1, 0.5 / period));
        static double Measure(double error) => Math.Exp(-Math.Abs(error));
        return new(
            Measure(lagS / periodS),
            Measure(1 - peakY / peakX),
            Measure(1 - Series.Rms(y) / Series.Rms(x)),
            Measure(WarpedError(x, y, Math.Clamp(period / 4, 1, WidestWarp))),
            Measure(wavelet),
            Measure(waveletFrequency));
    }

    /// <summary>Dynamic time warping within a band. Each cell carries the reference's energy along its best path, so no path is traced back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double WarpedError(double[] x, double[] y, int band)
    {
        // Cell c of row i pairs x[i] with y[i + c - band - 1]. The first and last cells are walls.
        var (above, row) = (new (double Error, double Energy)[2 * band + 3], new (double Error, double Energy)[2 * band + 3]);
        Array.Fill(above, (double.PositiveInfinity, 0));
        above[band + 1] = (0, 0);
        for (var i = 0; i < x.Length; i++)
        {
            Array.Fill(row, (double.PositiveInfinity, 0));
            for (var j = Math.Max(0, i - band); j <= Math.Min(y.Length - 1, i + band); j++)
            {
                var c = j - i + band + 1;
                var sideways = above[c + 1].Error < row[c - 1].Error ? above[c + 1] : row[c - 1];
                var best = above[c].Error <= sideways.Error ? above[c] : sideways;
                row[c] = (best.Error + (x[i] - y[j]) * (x[i] - y[j]), best.Energy + x[i] * x[i]);
            }
            (above, row) = (row, above);
        }
        return Math.Sqrt(above[band + 1].Error / above[band + 1].Energy);
    }

    /// <param name="lowest">The lowest frequency, in cycles a sample.</param>
    private static (double Plain, double Normalised) WaveletErrors(double[] x, double[] y, double lowest)
    {
        // The scales are spaced evenly in their logarithm, so da is proportional to the scale.
        var scales = Array.ConvertAll(MathNet.Numerics.Generate.LogSpaced(Scales, Math.Log10(lowest), Math.Log10(0.4)), frequency =>
            MorletOmega / (Math.Tau * frequency));
        var (wx, wy) = (Morlet(x, scales), Morlet(y, scales));
        double plain = 0, plainNorm = 0, normalised = 0, normalisedNorm = 0;
        for (var k = 0; k < x.Length; k++)
        {
            double topX = double.Epsilon, topY = double.Epsilon;
            for (var s = 0; s < Scales; s++)
            {
                (topX, topY) = (Math.Max(topX, wx[s][k]), Math.Max(topY, wy[s][k]));
            }
            for (var s = 0; s < Scales; s++)
            {
                plain += scales[s] * Math.Abs(wx[s][k] - wy[s][k]);
                plainNorm += scales[s] * wx[s][k];
                normalised += scales[s] * Math.Abs(wx[s][k] / topX - wy[s][k] / topY);
                normalisedNorm += scales[s] * (wx[s][k] / topX);
            }
        }
        return (plain / plainNorm, normalised / normalisedNorm);
    }

    /// <summary>The modulus of the transform, by scale and sample.</summary>
    private static double[][] Morlet(double[] samples, double[] scales)
    {
        var size = Fft.SizeFor(samples.Length + (int)(4 * scales[0]));
        var spectrum = Fft.Real(samples, size);
        return Array.ConvertAll(scales, scale =>
        {
            var (re, im) = (new double[size], new double[size]);
            for (var k = 1; k < spectrum.Length; k++)
            {
                var offset = scale * Math.Tau * k / size - MorletOmega;
                var bin = Math.Abs(offset) < 6 ? spectrum[k] * (Math.Sqrt(scale) * Math.Exp(-offset * offset / 2)) : Complex.Zero;
                (re[k], im[k]) = (bin.Real, bin.Imaginary);
            }
            Fft.Inverse(re, im);
            return re[..samples.Length].Zip(im, (a, b) => Math.Sqrt(a * a + b * b)).ToArray();
        });
    }
}
