using System.Numerics;
using BridgeMonitor.Processing.Seismic.Measures;
using BridgeMonitor.Processing.Simulation;

namespace BridgeMonitor.Support;

/// <summary>Makes and scores ground motions.</summary>
internal static class GroundMotions
{
    /// <summary>The surface motions of soil columns over one bedrock.</summary>
    public static double[][] AtSurface(double[] bedrock, double rateHz, params (double Hz, double Damping, double Share)[][] sites) =>
        EarthquakeSimulator.Through([bedrock], rateHz, (hz, motion) => Array.ConvertAll(sites, modes => modes.Aggregate(Complex.Zero, (sum, mode) =>
        {
            var s = new Complex(0, hz / mode.Hz);
            return sum + motion[0] * mode.Share * (2 * mode.Damping * s + 1) / (s * s + 2 * mode.Damping * s + 1);
        })));

    /// <summary>The correlation of two series within a band.</summary>
    public static double BandCorrelation(double[] x, double[] y, double rateHz, double lowHz, double highHz)
    {
        double[] Band(double[] series) => Series.Filtered(series, rateHz, hz => hz >= lowHz && hz <= highHz ? 1 : 0);
        return MathNet.Numerics.Statistics.Correlation.Pearson(Band(x), Band(y));
    }
}
