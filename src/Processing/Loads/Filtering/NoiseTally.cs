using System.Runtime.CompilerServices;

namespace BridgeMonitor.Processing.Loads.Filtering;

/// <summary>Weighs each sensor's residuals against the noise assumed for it. What the model cannot explain, such as a higher mode, counts as noise too.</summary>
internal sealed class NoiseTally(int states, int sensors)
{
    // The residuals of a sensor that the others check less than this say more about the loads than about its noise.
    private const double LeastRedundancy = 0.2;

    private readonly double[] residuals = new double[LinearMap.Padded(states + sensors)];
    private readonly double[] found = new double[sensors];
    private readonly double[] expected = new double[sensors];

    /// <summary>Counts one sample, and gives what it says of the state's error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Add(SettledStep step, ReadOnlySpan<double> stateAndReadings)
    {
        step.Residuals.Apply(stateAndReadings, residuals);
        for (var sensor = 0; sensor < found.Length; sensor++)
        {
            if (step.Redundancy[sensor] > LeastRedundancy)
            {
                found[sensor] += residuals[states + sensor] * residuals[states + sensor];
                expected[sensor] += step.Redundancy[sensor];
            }
        }
        return residuals.AsSpan(0, states);
    }

    /// <summary>A sensor's noise over that assumed; null where the others have hardly checked it.</summary>
    public double? Factor(int sensor) => expected[sensor] > 5 ? Math.Sqrt(found[sensor] / expected[sensor]) : null;

    public void Clear()
    {
        Array.Clear(found);
        Array.Clear(expected);
    }
}
