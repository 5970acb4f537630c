using BridgeMonitor.Processing.Signals;
using BridgeMonitor.Processing.Signals.Spectra;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Processing.Loads.Filtering;

/// <summary>First estimates of a sensor's noise and offset, from its own samples.</summary>
internal static class SensorLevels
{
    public const int FewestSamples = 32;

    /// <summary>The white noise that the floor of the spectrum amounts to; NaN for a channel that is too short or does not vary.</summary>
    public static double Noise(LoadModel model, int sensor, double[] samples, double rateHz)
    {
        var finite = Gaps.Without(samples);
        if (finite.Length < FewestSamples || finite.Min() == finite.Max())
        {
            return double.NaN;
        }

        // The top fifth is left out, because an anti-alias filter has taken the noise from it.
        var density = Welch.Power(finite, 1, Math.Clamp(1 << int.Log2(finite.Length / 16), 16, 256)).Density;
        var floor = density[2..(density.Length * 4 / 5)].Quantile(0.3);
        if (model.Modal.Sensors[sensor].Quantity == Quantity.Acceleration)
        {
            floor = Math.Min(floor, FloorBelow(finite, model.Modal.FrequenciesHz.Min() / 4 / rateHz));
        }
        return Math.Max(Math.Sqrt(floor / 2), LeastNoise(finite));
    }

    /// <summary>Keeps the gains finite on computed data, which may have no noise at all.</summary>
    public static double LeastNoise(double[] samples) => 1e-4 * Gaps.Without(samples).StandardDeviation();

    /// <summary>The mean of the first so many samples that exist, under a Hann window so that a vibration cut off at either end does not count.</summary>
    public static double Offset(IEnumerable<double> samples, int count)
    {
        var finite = samples.Where(double.IsFinite).Take(count).ToArray();
        var (sum, weights) = (0.0, 0.0);
        for (var index = 0; index < finite.Length; index++)
        {
            var weight = 1 - Math.Cos(Math.Tau * (index + 0.5) / finite.Length);
            sum += weight * finite[index];
            weights += weight;
        }
        return weights > 0 ? sum / weights : double.NaN;
    }

    // A broadband load is itself the floor of an acceleration's spectrum, except far below the first mode. It takes a long record to see there.
    private static double FloorBelow(double[] samples, double shareOfRate)
    {
        var segment = Welch.SegmentLengthFor(samples.Length, segments: 3);
        var last = (int)(shareOfRate * segment);
        return last < 5 ? double.PositiveInfinity : Welch.Power(samples, 1, segment).Density[2..(last + 1)].Median();
    }
}
