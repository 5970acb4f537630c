using System.Numerics;
using BridgeMonitor.Processing.Numerics;

namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>How much later a sensor shows the structure's motion than the reference does.</summary>
/// <param name="Matters">True where the delay is beyond doubt and large enough to bend a mode shape.</param>
internal readonly record struct Delay(double Seconds, double StdS, bool Matters);

/// <summary>
/// Finds the delay between two sensors from the structure's own vibration. In a lightly damped mode two points move in phase or
/// in opposition, so their cross-spectrum is real and its square is positive. The delay is the one that brings this about:
/// it maximises Re sum w exp(2i (phase + 2 pi f delay)), with w = coherence / (1 - coherence) as in Knapp and Carter (1976).
/// </summary>
internal static class DelayEstimator
{
    private const double ChanceOfFalseCoherence = 1e-4;
    private const double GreatestWeight = 100;
    private const int FewestSegments = 6;
    private const int FewestBins = 5;

    // The lowest bins hold tilt and drift, not modes.
    private const int LowestBin = 3;
    private const int Oversampling = 8;

    // A score of 1 means that every coherent bin is exactly real.
    private const double LowestScore = 0.7;
    private const double RivalShare = 0.85;
    private const double HarmlessShare = 0.98;

    /// <summary>Null where the channels share too little motion, or several delays fit it equally well.</summary>
    /// <param name="withinS">A rival delay counts as expected when it is this close to zero.</param>
    public static Delay? Estimate(IEnumerable<SegmentSpectra> reference, IReadOnlyList<SegmentSpectra> sensor, double rateHz, double maxS, double withinS)
    {
        var squared = new Complex[sensor[0].Bins];
        var total = reference.Sum(one => sensor.Sum(other => AddSquaredPhases(one, other, squared)));
        if (squared.Count(bin => bin != Complex.Zero) < FewestBins)
        {
            return null;
        }
        var (peaks, atZero) = Peaks(squared, rateHz);
        if (peaks.Count == 0 || peaks[0].Score < LowestScore * total)
        {
            return null;
        }

        // One mode fits at every half period. Only what is already known of the clock can choose between those.
        var rivals = peaks.FindAll(peak => peak.Score >= RivalShare * peaks[0].Score);
        var chosen = rivals.MinBy(peak => Math.Abs(peak.DelayS));
        var expected = Math.Abs(chosen.DelayS) <= withinS || atZero >= RivalShare * peaks[0].Score;
        if (Math.Abs(chosen.DelayS) > maxS || (rivals.Count > 1 && !expected))
        {
            return null;
        }
        var (seconds, stdS) = Refine(squared, chosen.DelayS, rateHz);
        return double.IsFinite(seconds + stdS) ? new(seconds, stdS, Math.Abs(seconds) > 4 * stdS && atZero < HarmlessShare * chosen.Score) : null;
    }

    private static double AddSquaredPhases(SegmentSpectra one, SegmentSpectra other, Complex[] squared)
    {
        var (cross, own, others, segments) = one.With(other);
        var byChance = segments < FewestSegments ? double.PositiveInfinity : 1 - Math.Pow(ChanceOfFalseCoherence, 1.0 / (segments - 1));
        var total = 0.0;
        for (var k = LowestBin; k < cross.Length; k++)
        {
            var size = cross[k].Real * cross[k].Real + cross[k].Imaginary * cross[k].Imaginary;
            var coherence = size / (own[k] * others[k]);
            if (coherence > byChance)
            {
                var weight = coherence / Math.Max(1 - coherence, 1 / GreatestWeight);
                squared[k] += weight / size * cross[k] * cross[k];
                total += weight;
            }
        }
        return total;
    }

    /// <summary>The score at every delay is one inverse transform. Its peaks come highest first.</summary>
    private static (List<(double DelayS, double Score)> Peaks, double AtZero) Peaks(Complex[] squared, double rateHz)
    {
        var size = 2 * Oversampling * squared.Length;
        var (score, imaginary) = (new double[size], new double[size]);
        for (var k = 0; k < squared.Length; k++)
        {
            (score[k], imaginary[k]) = (squared[k].Real, -squared[k].Imaginary);
        }
        Fft.Forward(score, imaginary);
        var lowest = RivalShare * score.Max();
        var peaks = new List<(double DelayS, double Score)>();
        for (var i = 0; i < size; i++)
        {
            if (score[i] >= lowest && score[i] > score[(i + size - 1) % size] && score[i] >= score[(i + 1) % size])
            {
                peaks.Add(((i < size / 2 ? i : i - size) / (2 * Oversampling * rateHz), score[i]));
            }
        }
        return ([.. peaks.OrderByDescending(peak => peak.Score)], score[0]);
    }

    // Newton's method. The variance is the scatter of the bins' pulls over the squared curvature, doubled as Hann bins overlap.
    private static (double Seconds, double StdS) Refine(Complex[] squared, double delayS, double rateHz)
    {
        double curvature = 0, scatter = 0;
        for (var step = 0; step < 3; step++)
        {
            var pull = curvature = scatter = 0;
            for (var k = 0; k < squared.Length; k++)
            {
                var omega = 2 * Math.PI * k * rateHz / squared.Length;
                var turned = squared[k] * Complex.FromPolarCoordinates(1, omega * delayS);
                pull += omega * turned.Imaginary;
                scatter += omega * omega * turned.Imaginary * turned.Imaginary;
                curvature += omega * omega * turned.Real;
            }
            delayS -= pull / curvature;
        }
        return (delayS, curvature > 0 ? Math.Sqrt(2 * scatter) / curvature : double.NaN);
    }
}
