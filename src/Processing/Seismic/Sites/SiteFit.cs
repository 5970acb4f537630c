using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Processing.Seismic.Measures;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Processing.Seismic.Sites;

/// <summary>
/// How well some soil modes explain the sites. At each frequency the bedrock motion is solved for, and what is left is the
/// cross-relation of every pair of sites, weighted so that noise does not bias it.
/// </summary>
internal sealed class SiteFit
{
    private const int ParametersPerMode = 3;
    private const double LeastDamping = 0.003;
    private const double MostDamping = 0.35;

    /// <summary>Half again the Bayesian information criterion, since a mode's frequency is found by search.</summary>
    private const double PenaltyPerParameter = 1.5;

    private readonly SurfaceSpectra spectra;
    private readonly int sites;

    /// <summary>The sites' transfer functions, bin by bin.</summary>
    private readonly Complex[] transfers;
    private readonly double[] gains;
    private readonly Complex[] bedrock;
    private readonly Complex[] residuals;
    private double? score;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SiteFit(SurfaceSpectra spectra, SoilMode[] modes)
    {
        (this.spectra, Modes, sites) = (spectra, modes, spectra.Bins.Length);
        (transfers, residuals) = (new Complex[spectra.Count * sites], new Complex[spectra.Count * sites]);
        (gains, bedrock) = (new double[spectra.Count], new Complex[spectra.Count]);
        for (var k = 0; k < spectra.Count; k++)
        {
            var h = transfers.AsSpan(k * sites, sites);
            foreach (var mode in modes)
            {
                h[mode.Site] += mode.Share * mode.Transfer(spectra.Hz(k));
            }
            gains[k] = double.Epsilon;
            for (var site = 0; site < sites; site++)
            {
                gains[k] += Square(h[site]);
                bedrock[k] += Complex.Conjugate(h[site]) * spectra.Bins[site][k];
            }
            bedrock[k] /= gains[k];
            for (var site = 0; site < sites; site++)
            {
                residuals[k * sites + site] = spectra.Bins[site][k] - h[site] * bedrock[k];
            }
        }
        Misfit = Simd.Dot(Residuals, Residuals) + double.Epsilon;
    }

    public SoilMode[] Modes { get; }

    public double Misfit { get; }

    /// <summary>The real numbers left once the bedrock motion is solved for.</summary>
    public int Freedom => 2 * spectra.Count * (sites - 1);

    public ReadOnlySpan<double> Residuals => MemoryMarshal.Cast<Complex, double>(residuals.AsSpan());

    /// <summary>
    /// Lower is better: the misfit, a penalty for each mode, and how rough a bedrock spectrum the modes call for.
    /// The misfit alone sees only the ratio of the sites, and cannot tell a pole of one from a zero of the other.
    /// </summary>
    public double Score => score ??= Freedom * Math.Log(Misfit) + PenaltyPerParameter * ParametersPerMode * Modes.Length * Math.Log(Freedom) + 2 * Roughness();

    /// <summary>Levenberg-Marquardt on the logarithms of frequency and damping, and on the shares.</summary>
    public SiteFit Refined(int mostIterations)
    {
        var (fit, lambda) = (this, 1e-3);
        for (var iteration = 0; iteration < mostIterations; iteration++)
        {
            var slopes = fit.Slopes();
            var normal = Dense.Multiply(slopes, slopes, transposeA: true);
            var gradient = slopes.TransposeThisAndMultiply(MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(fit.Residuals.ToArray()));
            var stiffening = Matrix<double>.Build.DenseOfDiagonalVector(normal.Diagonal() + (1e-6 * normal.Diagonal().Maximum() + double.Epsilon));
            SiteFit trial;
            do
            {
                trial = fit.Moved([.. (normal + lambda * stiffening).LU().Solve(gradient)]);
                lambda *= trial.Misfit < fit.Misfit ? 0.2 : 5;
            }
            while (!(trial.Misfit < fit.Misfit) && lambda < 1e4);
            if (!(trial.Misfit < fit.Misfit * (1 - 1e-4)))
            {
                return trial.Misfit < fit.Misfit ? trial : fit;
            }
            fit = trial;
        }
        return fit;
    }

    /// <summary>The change of the prediction by each mode's log frequency, log damping and share, less what the bedrock motion can absorb (Kaufman 1975).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix<double> Slopes()
    {
        var slopes = Matrix<double>.Build.Dense(Residuals.Length, ParametersPerMode * Modes.Length);
        var columns = MemoryMarshal.Cast<double, Complex>(Dense.Values(slopes).AsSpan());
        for (var m = 0; m < Modes.Length; m++)
        {
            var mode = Modes[m];
            var own = columns[(ParametersPerMode * m * residuals.Length)..];
            for (var k = 0; k < spectra.Count; k++)
            {
                // With h = (1 + v) / (1 - r^2 + v) and v = 2 i zeta r, h - 1 = r^2 / (1 - r^2 + v).
                var (ratio, h) = (spectra.Hz(k) / mode.FrequencyHz, mode.Transfer(spectra.Hz(k)));
                var (v, common) = (new Complex(0, 2 * mode.DampingRatio * ratio), -mode.Share / (ratio * ratio) * (h - 1) * (h - 1));
                Project(mode.Site, k, common * (2 + v), own);
                Project(mode.Site, k, common * v, own[residuals.Length..]);
                Project(mode.Site, k, h, own[(2 * residuals.Length)..]);
            }
        }
        return slopes;
    }

    /// <summary>The same for the shares alone of modes that are not yet in the fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix<double> ShareSlopes(SoilMode[] candidates)
    {
        var slopes = Matrix<double>.Build.Dense(Residuals.Length, candidates.Length);
        var columns = MemoryMarshal.Cast<double, Complex>(Dense.Values(slopes).AsSpan());
        for (var m = 0; m < candidates.Length; m++)
        {
            for (var k = 0; k < spectra.Count; k++)
            {
                Project(candidates[m].Site, k, candidates[m].Transfer(spectra.Hz(k)), columns[(m * residuals.Length)..]);
            }
        }
        return slopes;
    }

    private static double Square(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Project(int site, int k, Complex transferChange, Span<Complex> column)
    {
        var change = transferChange * bedrock[k];
        var absorbed = Complex.Conjugate(transfers[k * sites + site]) * change / gains[k];
        for (var other = 0; other < sites; other++)
        {
            column[k * sites + other] = (other == site ? change : 0) - transfers[k * sites + other] * absorbed;
        }
    }

    private SiteFit Moved(double[] step) => new(spectra, [.. Modes.Select((mode, m) => new SoilMode(
        mode.Site,
        Math.Clamp(mode.FrequencyHz * Math.Exp(Math.Clamp(step[3 * m], -0.3, 0.3)), spectra.Hz(1), 1.3 * spectra.TopHz),
        Math.Clamp(mode.DampingRatio * Math.Exp(Math.Clamp(step[3 * m + 1], -1, 1)), LeastDamping, MostDamping),
        mode.Share + step[3 * m + 2]))]);

    /// <summary>Minus Whittle's log likelihood of the bedrock motion under its own smoothed spectrum.</summary>
    private double Roughness()
    {
        var (reach, faint, noise) = (Math.Max(1, spectra.Count / 24), 0.01 * gains.Median(), 2 * Misfit / Freedom);
        var trust = Array.ConvertAll(gains, gain => gain / (gain + faint));
        var power = Series.Smoothed([.. bedrock.Zip(trust, (bin, weight) => weight * Square(bin))], reach);
        var weights = Series.Smoothed(trust, reach);
        return gains.Select((gain, k) =>
        {
            var variance = gain * power[k] / weights[k] + noise;
            return Math.Log(variance) + gain * Square(bedrock[k]) / variance;
        }).Sum();
    }
}
