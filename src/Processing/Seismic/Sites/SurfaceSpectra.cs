using System.Numerics;
using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Processing.Seismic.Measures;

namespace BridgeMonitor.Processing.Seismic.Sites;

/// <summary>The sites' Fourier transforms, each divided by its RMS so that their noise is about equal, up to where the motion sinks into noise.</summary>
/// <param name="Bins">By site, from the first bin above zero.</param>
internal sealed record SurfaceSpectra(Complex[][] Bins, double StepHz, double[] Scales)
{
    /// <summary>Soil columns pass little above this, and are no longer one-dimensional there.</summary>
    private const double HighestHz = 15;
    private const double SignalOverNoise = 10;
    private const double Margin = 1.15;
    private const int Stretches = 16;

    public int Count => Bins[0].Length;

    public double TopHz => Count * StepHz;

    public double Hz(int bin) => (bin + 1) * StepHz;

    public static SurfaceSpectra Of(double[][] motions, double rateHz, double? maxHz)
    {
        var length = motions[0].Length;
        var scales = Array.ConvertAll(motions, motion => Series.Rms(motion));
        double[][] scaled = [.. motions.Zip(scales, (motion, scale) => Array.ConvertAll(motion, sample => sample / scale))];
        var bins = Array.ConvertAll(scaled, motion => Fft.Real(motion, length)[1..((length + 1) / 2)]);
        var count = Math.Min(bins[0].Length, (int)((maxHz ?? HighestHz) * length / rateHz));
        if (maxHz is null)
        {
            count = Math.Min(count, (int)(Margin * scaled.Zip(bins, AboveNoise).Max()));
        }
        return new(Array.ConvertAll(bins, row => row[..count]), rateHz / length, scales);
    }

    /// <summary>A site's motion at the rate of twice <see cref="TopHz"/>, which leaves a filter no empty band to fit.</summary>
    public double[] CriticallySampled(int site) => Fft.InverseReal([0, .. Bins[site], 0], 2 * (Count + 1));

    /// <summary>Where a site's smoothed power is highest, which is nearly always its first mode.</summary>
    public double PeakHz(int site)
    {
        var power = Series.Smoothed(Power(Bins[site]), Math.Max(1, (int)(0.05 / StepHz)));
        return Hz(Series.PeakIndex(power));
    }

    /// <summary>The noise is no more than the power of the quietest stretch of time, or of frequency.</summary>
    private static int AboveNoise(double[] motion, Complex[] bins)
    {
        var power = Series.Smoothed(Power(bins), Math.Max(1, bins.Length / 80));
        var quietest = motion.Chunk((motion.Length + Stretches - 1) / Stretches).Min(stretch => Math.Pow(Series.Rms(stretch), 2)) * motion.Length;
        var noise = Math.Min(quietest, power.Min());
        return Array.FindLastIndex(power, value => value > SignalOverNoise * noise) is > 0 and var last ? last + 1 : bins.Length;
    }

    private static double[] Power(Complex[] bins) => Array.ConvertAll(bins, bin => bin.Real * bin.Real + bin.Imaginary * bin.Imaginary);
}
