using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Processing.Signals;

namespace BridgeMonitor.Processing.Loads;

/// <summary>The size of an estimate over a stretch of time. Its JSON keys are public.</summary>
/// <param name="Std">The standard deviation of the error in one sample.</param>
internal sealed record Level(double Mean, double Rms, double Peak, double Std);

/// <summary>The loads and virtual sensors over a stretch of data.</summary>
/// <param name="Data">One row per output of the model. NaN where too few sensors worked.</param>
/// <param name="Std">Of each output, away from the ends of the data.</param>
/// <param name="Noise">The standard deviation of each sensor's noise; NaN for one that could not be used.</param>
internal sealed record LoadEstimate(LoadModel Model, SampleBlock Data, double[] Std, bool HasStaticPart, double[] Noise)
{
    public Level LevelOf(int output)
    {
        var (mean, variance) = Simd.MeanAndVariance(Gaps.Without(Data.Samples[output]));
        var swing = Swing.Of(Data.Samples[output]);
        return new(mean, Math.Sqrt(variance + mean * mean), Math.Max(swing.Highest, -swing.Lowest), Std[output]);
    }
}
