using BridgeMonitor.Processing.Loads;
using BridgeMonitor.Processing.Loads.Filtering;
using MathNet.Numerics.IntegralTransforms;
using Complex = System.Numerics.Complex;

namespace BridgeMonitor.Processing.Tests.Loads;

internal static class Estimates
{
    /// <param name="without">Sensors that are predicted and not read.</param>
    public static LoadModel Model(LoadedSpan span, LoadSettings? settings = null, params string[] without) =>
        LoadModel.Select(span.Modal, settings ?? new(), name => !without.Contains(name), double.PositiveInfinity, fitToSensors: false);

    public static LiveLoadFilter Stream(LoadModel model, SampleBlock data, int packet = 100, Action<LiveLoadFilter>? prepare = null)
    {
        var filter = new LiveLoadFilter(model, data, data.EndS - data.StartS);
        prepare?.Invoke(filter);
        for (var first = 0; first < data.Length; first += packet)
        {
            filter.Push(data.Slice(first, Math.Min(packet, data.Length - first)));
        }
        return filter;
    }

    public static double[] Row(this LoadEstimate estimate, string id) => estimate.Data.Samples[estimate.Data.IndexOf(id)];

    /// <summary>The relative error over the bins of the plain Fourier transform from a frequency on.</summary>
    public static double ErrorAbove(double lowestHz, double rateHz, double[] estimate, double[] truth)
    {
        double Power(IEnumerable<double> samples)
        {
            Complex[] bins = [.. samples.Select(sample => new Complex(sample, 0))];
            Fourier.Forward(bins);
            return bins[(int)Math.Ceiling(lowestHz * bins.Length / rateHz)..(bins.Length / 2)].Sum(bin => bin.Magnitude * bin.Magnitude);
        }
        return Math.Sqrt(Power(estimate.Zip(truth, (value, right) => value - right)) / Power(truth));
    }
}
