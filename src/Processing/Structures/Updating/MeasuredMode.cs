using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Structures.Updating;

/// <summary>How far the model itself is taken to be off: in the logarithm of a frequency, and in a shape whose largest entry is 1.</summary>
internal readonly record struct ModelError(double Frequency, double Shape);

/// <summary>An identified mode, laid out on a model's sensors. Its residuals are the frequency, the damping, then the shape's entries.</summary>
internal sealed class MeasuredMode
{
    public const int FirstShapeEntry = 2;
    private const double UnstatedShapeStd = 0.02;

    /// <summary>Identified damping is biased by about this fraction, whatever its stated deviation.</summary>
    private const double DampingError = 0.1;

    // Each quantity has its own scale, so it is compared by itself. A lone channel has no shape.
    private readonly List<(int Sensor, double Value, double Std)[]> groups = [];
    private readonly Mode mode;
    private readonly bool signed;

    /// <param name="signed">False where the channels may be out of phase, so that only the sizes of the entries count.</param>
    public MeasuredMode(Mode mode, IReadOnlyList<ModelPlace> sensors, bool signed)
    {
        (this.mode, this.signed) = (mode, signed);
        var seen = sensors.Index().Where(sensor => double.IsFinite(mode.Shape.GetValueOrDefault(sensor.Item.Name, double.NaN))).ToList();
        IsOnSensors = seen.Count > 0;
        foreach (var group in seen.GroupBy(sensor => sensor.Item.Quantity).Where(group => group.Count() > 1))
        {
            if (group.Max(sensor => Math.Abs(mode.Shape[sensor.Item.Name])) is > 0 and var peak)
            {
                groups.Add([.. group.Select(sensor => (sensor.Index, mode.Shape[sensor.Item.Name] / peak, ShapeStd(sensor.Item.Name, peak)))]);
            }
        }
        Length = FirstShapeEntry + groups.Sum(group => group.Length);
    }

    public bool IsOnSensors { get; }

    public int Length { get; }

    public double LogFrequency => Math.Log(mode.FrequencyHz);

    /// <summary>The standard deviation of each residual.</summary>
    public double[] Stds(ModelError error) =>
    [
        double.Hypot(mode.FrequencyStdHz / mode.FrequencyHz, error.Frequency),
        double.Hypot(mode.DampingStd, DampingError * Math.Max(mode.DampingRatio, 1e-3)),
        .. groups.SelectMany(group => group.Select(entry => double.Hypot(entry.Std, error.Shape))),
    ];

    /// <summary>Predicted less measured, with the predicted shape scaled to the measured one by least squares.</summary>
    public double[] Residuals(PredictedModes predicted, int index)
    {
        List<double> residuals = [predicted.LogFrequencies[index] - LogFrequency, predicted.DampingRatios[index] - mode.DampingRatio];
        foreach (var group in groups)
        {
            var (a, b) = Shapes(group, predicted, index);
            residuals.AddRange(b * (a * b / (b * b + double.Epsilon)) - a);
        }
        return [.. residuals];
    }

    /// <summary>The derivative of <see cref="Residuals"/>, given that of the prediction.</summary>
    public double[] Slopes(PredictedModes predicted, PredictedModes derivative, int index)
    {
        List<double> slopes = [derivative.LogFrequencies[index], derivative.DampingRatios[index]];
        foreach (var group in groups)
        {
            var (a, b) = Shapes(group, predicted, index);
            var db = Vector<double>.Build.Dense(group.Length, i => derivative.Shapes.At(group[i].Sensor, index));
            var norm = b * b + double.Epsilon;
            var scale = a * b / norm;
            slopes.AddRange(db * scale + b * ((a * db - 2 * scale * (b * db)) / norm));
        }
        return [.. slopes];
    }

    /// <summary>The modal assurance criterion, of the quantity that agrees least; 1 where there is no shape to compare.</summary>
    public double Mac(PredictedModes predicted, int index) => groups
        .Select(group => Shapes(group, predicted, index))
        .Select(pair => Math.Pow(pair.Measured * pair.Predicted, 2) / (pair.Measured * pair.Measured * (pair.Predicted * pair.Predicted) + double.Epsilon))
        .DefaultIfEmpty(1)
        .Min();

    private (Vector<double> Measured, Vector<double> Predicted) Shapes((int Sensor, double Value, double Std)[] group, PredictedModes predicted, int index)
    {
        var b = Vector<double>.Build.Dense(group.Length, i => predicted.Shapes.At(group[i].Sensor, index));
        return (Vector<double>.Build.Dense(group.Length, i => signed ? group[i].Value : Math.CopySign(group[i].Value, b[i])), b);
    }

    // The largest entry is 1 by definition and so has no deviation, but it is measured no better than the rest.
    private double ShapeStd(string channel, double peak) => mode.ShapeStd?.GetValueOrDefault(channel, double.NaN) is { } std && double.IsFinite(std)
        ? Math.Max(std, mode.ShapeStd.Values.Where(double.IsFinite).Average() * Math.Abs(mode.Shape[channel])) / peak
        : UnstatedShapeStd;
}
