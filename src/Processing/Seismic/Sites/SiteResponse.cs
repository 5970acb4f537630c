using System.Numerics;
using System.Text.Json.Serialization;
using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Processing.Seismic.Measures;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Sites;

/// <param name="Share">The modal contribution factor.</param>
/// <param name="StableRoots">How many stable roots of the stability diagram stand within 2% of it.</param>
internal sealed record SiteMode(
    double FrequencyHz, double FrequencyStdHz, double DampingRatio, double DampingStd, IReadOnlyDictionary<string, double> Shape, double Share, int StableRoots);

internal sealed record Site(string Channel, IReadOnlyList<SiteMode> Modes, IReadOnlyList<SiteRoot> Diagram);

/// <summary>Blind identification of the soil under two or more sites, and of the bedrock motion that they share, from their surface motions.</summary>
/// <param name="Unexplained">The share of the surface motions' power that one bedrock motion does not explain.</param>
/// <param name="Bedrock">Its scale is not in the data. It is set so that the sites' contribution factors sum to 1 on average, as a soil column's do.</param>
internal sealed record SiteResponse(
    IReadOnlyList<Site> Sites, double MaxFrequencyHz, double Unexplained, IReadOnlyList<string> Notes, [property: JsonIgnore] SampleBlock Bedrock)
{
    private const int FewestBins = 4 * CrossRelation.LongestFilter;
    private const double MostUnexplained = 0.02;

    /// <summary>Below this share of a site's power, its difference from another says nothing about the soil.</summary>
    private const double LeastDifference = 0.005;

    /// <param name="surface">One channel for each site, all along one axis.</param>
    /// <param name="maxHz">The top of the band; null to take it from the data.</param>
    public static SiteResponse Identify(SampleBlock surface, double? maxHz = null)
    {
        var motions = Checked(surface);
        var spectra = SurfaceSpectra.Of(motions, surface.RateHz, maxHz);
        if (spectra.Count < FewestBins)
        {
            throw new InputException(
                surface.File?.Name,
                $"the record is too short: its {1 / spectra.StepHz:0.#} s hold {spectra.Count} frequencies up to {spectra.TopHz:G3} Hz, and {FewestBins} are needed");
        }
        var diagrams = Enumerable.Range(0, motions.Length).Select(site => CrossRelation.Diagram(spectra, site)).ToArray();
        var fit = SoilModeSearch.Run(spectra, [.. diagrams.Select(CrossRelation.StableLines)]);

        var gain = fit.Modes.Sum(mode => mode.Share * spectra.Scales[mode.Site]) / motions.Length;
        var covariance = Covariance(fit);
        var sites = surface.Channels.Select((channel, site) => new Site(
            channel.Id,
            [.. fit.Modes.Index().Where(mode => mode.Item.Site == site).OrderBy(mode => mode.Item.FrequencyHz).Select(mode => new SiteMode(
                mode.Item.FrequencyHz,
                mode.Item.FrequencyHz * Math.Sqrt(covariance[3 * mode.Index, 3 * mode.Index]),
                mode.Item.DampingRatio,
                mode.Item.DampingRatio * Math.Sqrt(covariance[3 * mode.Index + 1, 3 * mode.Index + 1]),
                new Dictionary<string, double> { [channel.Id] = 1 },
                mode.Item.Share * spectra.Scales[site] / gain,
                diagrams[site].Count(root => root.Stable && Math.Abs(root.FrequencyHz / mode.Item.FrequencyHz - 1) < 0.02)))],
            diagrams[site]));

        var unexplained = fit.Misfit / spectra.Bins.Sum(bins => bins.Sum(bin => bin.Magnitude * bin.Magnitude));
        string[] notes = unexplained <= MostUnexplained
            ? []
            : [$"One bedrock motion leaves {100 * unexplained:0}% of the surface motion unexplained, so these modes are doubtful. The sites must share it, and one axis."];
        var bedrock = Array.ConvertAll(Deconvolve(motions, surface.RateHz, spectra, fit), sample => gain * sample);
        return new([.. sites], spectra.TopHz, unexplained, notes, surface with { Channels = [new("bedrock", Quantity.Acceleration)], Samples = [bedrock] });
    }

    private static double[][] Checked(SampleBlock surface)
    {
        var file = surface.File?.Name;
        if (surface.Channels.Count < 2)
        {
            throw new InputException(
                file, $"site response needs the motions of at least two sites, and there is {(surface.Channels.Count == 0 ? "none" : "one")}");
        }
        if (Array.FindIndex(surface.Samples, samples => !Series.Varies(samples)) is >= 0 and var dead)
        {
            throw new InputException(file, $"channel {surface.Channels[dead].Id} holds no signal. Choose the sites with --channels");
        }
        var motions = Array.ConvertAll(surface.Samples, Series.Centred);
        if (motions[1..].All(motion => 1 - Math.Pow(Series.BestLag(motions[0], motion, 0).Correlation, 2) < LeastDifference))
        {
            throw new InputException(file, "the sites move alike, so their soil cannot be told from the bedrock motion. Add a site on different soil");
        }
        return motions;
    }

    /// <summary>A weak prior settles the one direction that the data leave open, the common scale of the shares.</summary>
    private static Matrix<double> Covariance(SiteFit fit)
    {
        var slopes = fit.Slopes();
        var information = Dense.Multiply(slopes, slopes, transposeA: true) * ((fit.Freedom - slopes.ColumnCount) / fit.Misfit);
        return (information + Matrix<double>.Build.DenseOfDiagonalVector(1e-12 * information.Diagonal() + 1)).Inverse();
    }

    /// <summary>
    /// The filters W of equation 62. Of all that satisfy the Diophantine equation 63, conj(H) / sum |H|^2 passes the least noise.
    /// Above the fitted band the transfer functions are unknown, and nothing is passed.
    /// </summary>
    private static double[] Deconvolve(double[][] motions, double rateHz, SurfaceSpectra spectra, SiteFit fit)
    {
        var size = Fft.SizeFor(2 * motions[0].Length);
        var surface = Array.ConvertAll(motions, motion => Fft.Real(motion, size));
        var bedrock = new Complex[size / 2 + 1];
        for (var k = 0; k < bedrock.Length && k * rateHz / size <= spectra.TopHz; k++)
        {
            var transfers = new Complex[motions.Length];
            Array.ForEach(fit.Modes, mode => transfers[mode.Site] += mode.Share * mode.Transfer(k * rateHz / size));
            for (var site = 0; site < motions.Length; site++)
            {
                bedrock[k] += Complex.Conjugate(transfers[site]) * surface[site][k] / spectra.Scales[site];
            }
            bedrock[k] /= transfers.Sum(transfer => transfer.Magnitude * transfer.Magnitude) + double.Epsilon;
        }
        return Fft.InverseReal(bedrock, size)[..motions[0].Length];
    }
}
