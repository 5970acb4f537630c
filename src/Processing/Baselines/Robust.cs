using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Processing.Baselines;

/// <summary>Location and scale that outliers do not move. NaN marks a missing value, and is the answer where all are missing.</summary>
internal static class Robust
{
    private const double MadToStd = 1.4826;

    public static double Median(IEnumerable<double> values) => Quantile(values, 0.5);

    public static double Quantile(IEnumerable<double> values, double fraction) =>
        ArrayStatistics.QuantileInplace(values.Where(double.IsFinite).ToArray(), fraction);

    /// <summary>The median of each value and its two neighbours on either side.</summary>
    public static IEnumerable<double> RunningMedian(double[] values) => values.Select((_, k) => Median(values[Math.Max(k - 2, 0)..Math.Min(k + 3, values.Length)]));

    /// <summary>The standard deviation of values whose centre is zero.</summary>
    public static double Scale(IEnumerable<double> values) => MadToStd * Median(values.Select(Math.Abs));
}
