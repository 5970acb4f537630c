using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics;

namespace BridgeMonitor.Processing.Seismic.Sites;

/// <summary>
/// Refines the stability diagram's modes. Noise hides some lines and a fit has false minima, so it also starts from the modes of a plain
/// soil layer, and then drops and adds modes one at a time for as long as the score improves.
/// </summary>
internal static class SoilModeSearch
{
    private const int MostModesPerSite = 8;
    private const int MostChanges = 30;
    private const int FullIterations = 30;
    private const int TrialIterations = 12;
    private const int GridPoints = 90;
    private const int CandidatesTried = 4;
    private const double TypicalDamping = 0.06;

    /// <summary>The modes of a uniform layer stand as 1, 3, 5. Those of one that stiffens with depth stand closer.</summary>
    private const double StiffeningSpacing = 0.85;

    /// <param name="lines">By site, the stable lines of its diagram.</param>
    public static SiteFit Run(SurfaceSpectra spectra, List<SoilMode>[] lines)
    {
        var sites = Enumerable.Range(0, lines.Length).ToArray();
        SoilMode[] fromDiagram = [.. sites.SelectMany(site => lines[site].Count > 0 ? lines[site].Take(MostModesPerSite) : Layer(spectra, site, 1).Take(1))];
        double[] spacings = [1, StiffeningSpacing];
        var layered = from even in spacings from odd in spacings select sites.SelectMany(site => Layer(spectra, site, site % 2 == 0 ? even : odd)).ToArray();
        var starts = layered.Prepend(fromDiagram).AsParallel().AsOrdered().Select(modes => new SiteFit(spectra, modes).Refined(FullIterations)).ToList();
        // Starts that reached the same minimum count once.
        var best = starts.OrderBy(fit => fit.Score).DistinctBy(fit => Math.Round(fit.Score / 4)).Take(3).ToList();
        return best.AsParallel().AsOrdered().Select(fit => Stepwise(spectra, fit)).ToList().MinBy(fit => fit.Score)!;
    }

    private static IEnumerable<SoilMode> Layer(SurfaceSpectra spectra, int site, double spacing)
    {
        var firstHz = spectra.PeakHz(site);
        return Enumerable.Range(0, MostModesPerSite)
            .Select(n => new SoilMode(site, firstHz * (1 + 2 * n * spacing), TypicalDamping, SoilMode.LayerShare(n)))
            .Where((mode, n) => n == 0 || mode.FrequencyHz < 0.9 * spectra.TopHz);
    }

    private static SiteFit Stepwise(SurfaceSpectra spectra, SiteFit fit)
    {
        SiteFit? Better(IEnumerable<SoilMode[]> trials) =>
            trials.Select(modes => new SiteFit(spectra, modes).Refined(TrialIterations)).MinBy(trial => trial.Score)?.Refined(FullIterations) is { } best
            && best.Score < fit.Score - 1 ? best : null;

        for (var change = 0; change < MostChanges && (Better(WithOneLess(fit)) ?? Better(WithOneMore(spectra, fit))) is { } better; change++)
        {
            fit = better;
        }
        return fit;
    }

    private static IEnumerable<SoilMode[]> WithOneLess(SiteFit fit) => Enumerable.Range(0, fit.Modes.Length)
        .Where(m => fit.Modes.Count(mode => mode.Site == fit.Modes[m].Site) > 1)
        .Select(m => (SoilMode[])[.. fit.Modes[..m], .. fit.Modes[(m + 1)..]]);

    /// <summary>Tries the modes of a grid that would explain the most of the residual, to first order.</summary>
    private static IEnumerable<SoilMode[]> WithOneMore(SurfaceSpectra spectra, SiteFit fit)
    {
        var taken = Dense.Qr(fit.Slopes()).Q;
        var gridHz = Generate.LogSpaced(GridPoints, Math.Log10(spectra.TopHz / 40), Math.Log10(spectra.TopHz));
        var peaks = new List<(double Gain, SoilMode Mode)>();
        foreach (var site in fit.Modes.CountBy(mode => mode.Site).Where(site => site.Value < MostModesPerSite).Select(site => site.Key))
        {
            var grid = Array.ConvertAll(gridHz, hz => new SoilMode(site, hz, TypicalDamping, 0));
            var slopes = fit.ShareSlopes(grid);
            var fresh = (slopes - Dense.Multiply(taken, Dense.Multiply(taken, slopes, transposeA: true))).ToColumnArrays();
            var trials = grid.Zip(fresh, (mode, slope) =>
            {
                var (along, size) = (Simd.Dot(slope, fit.Residuals), Simd.Dot(slope, slope) + double.Epsilon);
                return (Gain: along * along / size, Mode: mode with { Share = along / size });
            }).ToArray();
            peaks.AddRange(trials.Where((trial, i) => trials[Math.Max(0, i - 1)..Math.Min(GridPoints, i + 2)].All(near => near.Gain <= trial.Gain)));
        }
        return peaks.OrderByDescending(peak => peak.Gain).Take(CandidatesTried).Select(peak => (SoilMode[])[.. fit.Modes, peak.Mode]);
    }
}
