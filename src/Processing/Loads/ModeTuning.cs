using BridgeMonitor.Processing.Modal;
using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Processing.Loads;

/// <summary>Gives a model's modes the frequencies and damping of the tracked modes that they are.</summary>
internal static class ModeTuning
{
    private const double LeastMac = 0.8;
    private const double ReachWithShape = 0.25;
    private const double ReachWithoutShape = 0.05;
    private const double LargestRelativeStd = 0.02;

    // A harmonic of footsteps is identified as a mode with next to no damping, and with the shape of the mode that it drives.
    private const double LeastShareOfDamping = 0.2;

    /// <summary>Modes that are not recognised keep what they had.</summary>
    /// <param name="stated">The model as the settings give it, from which a mode can never be led far.</param>
    public static ModalModel Apply(ModalModel stated, ModalModel current, IEnumerable<Mode> modes, bool shapesReliable)
    {
        var pairs =
            from mode in modes
            where mode.FrequencyStdHz <= LargestRelativeStd * mode.FrequencyHz
            from index in Enumerable.Range(0, stated.Count)
            let mac = shapesReliable ? ModalAssurance.Mac(Shape(stated, index), mode.Shape) : null
            where mac is not < LeastMac && Distance(mode, stated, index) <= (mac is null ? ReachWithoutShape : ReachWithShape)
            where mode.DampingRatio >= LeastShareOfDamping * Math.Min(stated.DampingRatios[index], 0.01)
            orderby Distance(mode, current, index) + (1 - mac ?? 0) / 2
            select (Index: index, Mode: mode);
        var tuned = current with { FrequenciesHz = [.. current.FrequenciesHz], DampingRatios = [.. current.DampingRatios] };
        var taken = new List<(int Index, Mode Mode)>();
        foreach (var pair in pairs.Where(pair => !taken.Exists(other => other.Index == pair.Index || ReferenceEquals(other.Mode, pair.Mode))))
        {
            taken.Add(pair);
            tuned.FrequenciesHz[pair.Index] = pair.Mode.FrequencyHz;
            tuned.DampingRatios[pair.Index] = pair.Mode.DampingStd <= pair.Mode.DampingRatio / 2 ? pair.Mode.DampingRatio : current.DampingRatios[pair.Index];
        }
        return tuned;
    }

    private static double Distance(Mode mode, ModalModel model, int index) => Math.Abs(Math.Log(mode.FrequencyHz / model.FrequenciesHz[index]));

    // An identified shape mixes quantities in their own units, so only the accelerometers are compared.
    private static Dictionary<string, double> Shape(ModalModel model, int mode) => model.Sensors.Index()
        .Where(sensor => sensor.Item.Quantity == Quantity.Acceleration)
        .ToDictionary(sensor => sensor.Item.Name, sensor => model.SensorShapes[sensor.Index, mode]);
}
