using BridgeMonitor.Processing.Signals.Spectra;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Processing.Loads.Walking;

/// <summary>Finds the frequency of footsteps in a load.</summary>
internal static class Pacing
{
    private const double SlowestHz = 1.3;
    private const double FastestHz = 3.5;

    // Twice the standard deviation of a crowd's pacing.
    private const double SpreadHz = 0.35;

    /// <summary>Steps per second: the centre of the spectrum's peak. Null where none stands out.</summary>
    /// <param name="unusedHz">Modes that the estimate left out, and whose peaks are no footsteps.</param>
    public static double? Of(double[] load, double rateHz, Direction direction, params IEnumerable<double> unusedHz)
    {
        var stepsPerCycle = direction == Direction.Lateral ? 2 : 1;
        var segment = 1 << int.Log2((int)Math.Clamp(12 * stepsPerCycle * rateHz, 2, Math.Max(2, load.Length)));
        var (stepHz, density, segments) = Welch.Power(load, rateHz, segment);
        var binHz = stepHz * stepsPerCycle;
        var (first, last) = ((int)Math.Ceiling(SlowestHz / binHz), (int)Math.Min(FastestHz / binHz, density.Length - 2));
        if (segments == 0 || last - first < 4)
        {
            return null;
        }
        var peak = Enumerable.Range(first, last - first + 1).MaxBy(bin => density[bin]);
        var floor = density[first..(last + 1)].Quantile(0.3);
        if (density[peak] <= Math.Max(density[peak - 1], density[peak + 1]) || density[peak] < (4 + 50.0 / segments) * floor)
        {
            return null;
        }
        if (unusedHz.Any(hz => Math.Abs(peak * stepHz - hz) < stepHz + 0.03 * hz))
        {
            return null;
        }
        var reach = Math.Max(2, (int)(SpreadHz / binHz));
        var bins = Enumerable.Range(peak - reach, 2 * reach + 1).Where(bin => bin > 0 && bin < density.Length && density[bin] > floor).ToList();
        return binHz * bins.Sum(bin => bin * (density[bin] - floor)) / bins.Sum(bin => density[bin] - floor);
    }
}
