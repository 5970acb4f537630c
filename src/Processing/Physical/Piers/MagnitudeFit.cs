using System.Numerics;
using BridgeMonitor.Processing.Structures;
using MathNet.Numerics;

namespace BridgeMonitor.Processing.Physical.Piers;

/// <summary>
/// A rough first fit, to the logarithm of the frequency response's size. A peak in the wrong place still feels a pull towards
/// the right one on this scale, which it does not in a fit to the response itself.
/// </summary>
internal sealed class MagnitudeFit
{
    private const double BandWidth = 0.05;
    private const int LeastLines = 5;
    private const double Tolerance = 0.2;
    private readonly List<(double Omega, (double LogGain, double Weight)[] Channels)> bands = [];

    public MagnitudeFit(ResponseSpectra spectra)
    {
        for (var first = 0; first + LeastLines <= spectra.Lines.Length;)
        {
            var lines = spectra.Lines[first..Math.Min(spectra.Lines.Length, first + Math.Max(LeastLines, (int)(BandWidth * first)))];
            var omega = lines.Sum(line => line.Omega * line.Input.MagnitudeSquared()) / lines.Sum(line => line.Input.MagnitudeSquared());
            bands.Add((double.IsFinite(omega) ? omega : lines[0].Omega, [.. Enumerable.Range(0, spectra.Channels).Select(channel => Measure(lines, channel))]));
            first += lines.Length;
        }
    }

    /// <param name="system">Given the logarithms of the parameters.</param>
    public Posterior Solve(IReadOnlyList<Prior> priors, Func<double[], DrivenSystem> system, double[] start) =>
        new PosteriorFit(priors, x => Residuals(system(x))) { Tolerance = 0.1, LongestStep = 0.5 }.Solve(start, 40);

    private static (double LogGain, double Weight) Measure(SpectralLine[] lines, int channel)
    {
        var (gain, coherence) = ResponseSpectra.Regress(lines, channel);
        var variance = Math.Max(0, 1 - coherence) / (coherence * (lines.Length - 1));
        return variance < 0.15 ? (Math.Log(gain.Magnitude), 1 / Math.Sqrt(variance + Tolerance * Tolerance)) : (0, 0);
    }

    private double[] Residuals(DrivenSystem system)
    {
        var gains = new Complex[bands[0].Channels.Length];
        var residuals = new List<double>();
        foreach (var (omega, channels) in bands)
        {
            system.Respond(omega, Complex.One, gains);
            residuals.AddRange(channels.Select((channel, i) => channel.Weight * (Math.Log(gains[i].MagnitudeSquared() + 1e-300) / 2 - channel.LogGain)));
        }
        return [.. residuals];
    }
}
