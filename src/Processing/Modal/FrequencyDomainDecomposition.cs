using System.Numerics;
using BridgeMonitor.Processing.Modal.Covariances;
using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Processing.Signals.Spectra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Modal;

/// <summary>
/// The singular values of Welch's spectral matrix (Brincker, Zhang and Andersen, 2001), with each channel over its variance.
/// It assumes no model, and so is a check on the subspace methods. Two close modes show as a peak in the second value.
/// </summary>
/// <param name="SingularValues">Up to three curves, the largest first.</param>
/// <param name="Peaks">Of the first curve.</param>
internal sealed record FrequencyDomainDecomposition(double[] FrequenciesHz, double[][] SingularValues, IReadOnlyList<SpectralPeak> Peaks)
{
    private const int Curves = 3;
    private const int FewestSegments = 24;
    private const int MostSegments = 64;
    private const int LongestSegment = 1 << 16;

    public static FrequencyDomainDecomposition Of(SampleBlock block, double lowHz, double highHz)
    {
        var (_, rms, signal) = UsableRecord.From(block, []);
        var size = Math.Min(LongestSegment, Welch.SegmentLengthFor(signal.Length, FewestSegments));
        var (window, stepHz) = (Welch.Hann(size), signal.RateHz / size);
        var segments = Math.Min(MostSegments, 2 * signal.Length / size - 1);
        var spectra = Enumerable.Range(0, segments)
            .Select(s => (int)((long)s * (signal.Length - size) / (segments - 1)))
            .Select(start => Array.ConvertAll(signal.Samples, channel => Welch.Transform(channel.AsSpan(start, size), window)!))
            .ToArray();
        var scale = 2 / (signal.RateHz * Simd.Dot(window, window) * segments);
        var curves = Math.Min(Curves, rms.Length);
        var bins = Enumerable.Range(0, (int)Math.Min(size / 2, 2 * highHz / stepHz)).Select(bin => LargestValues(spectra, rms, bin, curves, scale)).ToArray();
        var shown = Enumerable.Range(0, bins.Length).Where(bin => bin * stepHz >= lowHz && bin * stepHz <= highHz).ToArray();
        return new(
            Array.ConvertAll(shown, bin => bin * stepHz),
            [.. Enumerable.Range(0, curves).Select(curve => Array.ConvertAll(shown, bin => bins[bin][curve]))],
            PeakPicking.Find(new(stepHz, Array.ConvertAll(bins, values => values[0]), segments)).FindAll(peak => peak.FrequencyHz >= lowHz && peak.FrequencyHz <= highHz));
    }

    // X X* has the eigenvalues of the real [Re X, -Im X; Im X, Re X] times its transpose, where each appears twice.
    private static double[] LargestValues(Complex[][][] spectra, double[] rms, int bin, int count, double scale)
    {
        var l = rms.Length;
        var x = new DenseMatrix(2 * l, 2 * spectra.Length);
        for (var s = 0; s < spectra.Length; s++)
        {
            var columns = x.Values.AsSpan(4 * l * s);
            for (var c = 0; c < l; c++)
            {
                var value = spectra[s][c][bin] / rms[c];
                (columns[c], columns[l + c], columns[2 * l + c], columns[3 * l + c]) = (value.Real, value.Imaginary, -value.Imaginary, value.Real);
            }
        }
        var values = Dense.SymmetricEigen(Dense.Multiply(x, x, transposeB: true), 2 * count).Values;
        return [.. Enumerable.Range(0, count).Select(curve => scale * Math.Max(0, values[^(2 * curve + 1)]))];
    }
}
