using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Structures;

/// <summary>A model's lowest modes: q'' + 2 zeta omega q' + omega^2 q = load / modal mass, and reading = shapes q.</summary>
/// <param name="DampingRatios">From the diagonal of the modal damping matrix, which is exact for classical damping.</param>
/// <param name="ModalMassesKg">For the shapes as scaled here. All 1 where <paramref name="HasMasses"/> is false.</param>
/// <param name="SensorShapes">One row per sensor, one column per mode.</param>
/// <param name="PointShapes">One row per named point.</param>
internal sealed record ModalModel(
    double[] FrequenciesHz,
    double[] DampingRatios,
    double[] ModalMassesKg,
    bool HasMasses,
    IReadOnlyList<ModelPlace> Sensors,
    Matrix<double> SensorShapes,
    IReadOnlyList<ModelPlace> Points,
    Matrix<double> PointShapes)
{
    public int Count => FrequenciesHz.Length;

    /// <summary>A table's shapes keep their scale. Any other model's are scaled so that the largest displacement read from each is +1.</summary>
    /// <param name="values">Null for the starting values.</param>
    public static ModalModel From(StructuralModel model, IReadOnlyList<double>? values = null, double highestHz = double.PositiveInfinity)
    {
        var system = model.Assemble(values ?? model.StartValues());
        var modes = system.Modes();
        var count = Enumerable.Range(0, Math.Min(modes.Count, model.TrustedModes)).Count(mode => modes.FrequencyHz(mode) <= highestHz);
        var shapes = modes.Shapes(count);
        var (frequencies, ratios, masses) = (new double[count], new double[count], new double[count]);
        for (var mode = 0; mode < count; mode++)
        {
            var shape = shapes.Column(mode);
            var peak = Peak(model, system, shape);
            frequencies[mode] = modes.FrequencyHz(mode);
            ratios[mode] = shape * (system.Damping * shape) / (2 * modes.Omega(mode));
            masses[mode] = 1 / (peak * peak);
            shapes.SetColumn(mode, shape / peak);
        }
        return new(frequencies, ratios, masses, model.HasMasses, model.Sensors, system.Sensors.Dofs.Times(shapes), model.Points, system.Points.Dofs.Times(shapes));
    }

    private static double Peak(StructuralModel model, StructuralSystem system, Vector<double> shape)
    {
        if (model.IsModeTable)
        {
            return shape[shape.AbsoluteMaximumIndex()];
        }
        var rows = system.Deck.Dofs.EnumerateRows()
            .Concat(system.Sensors.Dofs.EnumerateRows().Where((_, sensor) => model.Sensors[sensor].Quantity != Quantity.Strain))
            .Concat(system.Points.Dofs.EnumerateRows().Where((_, point) => model.Points[point].Quantity != Quantity.Strain));
        var peak = rows.Select(row => row * shape).DefaultIfEmpty().MaxBy(Math.Abs);
        // A mode that none of these places see is scaled by its own largest entry.
        return Math.Abs(peak) > 1e-6 * shape.AbsoluteMaximum() ? peak : shape[shape.AbsoluteMaximumIndex()];
    }
}
