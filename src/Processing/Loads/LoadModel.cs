using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Loads;

/// <summary>The response at a place with no working sensor.</summary>
/// <param name="Shape">Its entry in each mode.</param>
internal sealed record VirtualSensor(string Place, Quantity Quantity, Vector<double> Shape)
{
    public string Id => $"{Place}.{Json.Word(Quantity)}";
}

/// <summary>One estimation problem: the modes, the sensors that are read, the loads that are sought and the responses that are predicted.</summary>
/// <param name="Modal">Holds only the modes and the sensors in use.</param>
/// <param name="LoadShapes">Turns the loads sought into modal loads: one row per mode, one column per load.</param>
internal sealed record LoadModel(
    ModalModel Modal, IReadOnlyList<string> LoadNames, Matrix<double> LoadShapes, IReadOnlyList<VirtualSensor> VirtualSensors, LoadSettings Settings)
{
    /// <summary>Modes above this share of the rate are lost to a logger's anti-alias filter.</summary>
    public const double HighestShareOfRate = 0.45;

    /// <summary>The frequencies of the model's modes that are not in use. Their motion passes for a load.</summary>
    public IReadOnlyList<double> UnusedHz { get; init; } = [];

    public int LoadCount => LoadNames.Count;

    public string LoadUnit => Modal.HasMasses ? "N" : "N/kg";

    /// <summary>The loads, then the virtual sensors.</summary>
    public IReadOnlyList<Channel> Outputs =>
    [
        .. LoadNames.Select(name => new Channel(name, Modal.HasMasses ? Quantity.Force : Quantity.Unknown)),
        .. VirtualSensors.Select(sensor => new Channel(sensor.Id, sensor.Quantity)),
    ];

    public IEnumerable<int> AllSensors => Enumerable.Range(0, Modal.Sensors.Count);

    /// <summary>True if a channel is this sensor. One with no stated unit is taken to be in the sensor's SI unit.</summary>
    public static bool Reads(ModelPlace sensor, Channel channel) =>
        channel.Id == sensor.Name && (channel.Quantity == sensor.Quantity || channel.Quantity == Quantity.Unknown);

    /// <summary>The noise that the settings state for a sensor.</summary>
    public double? GivenNoise(int sensor) => Settings.Noise.TryGetValue(Modal.Sensors[sensor].Name, out var noise) ? noise : null;

    /// <summary>One row of NaN for each output.</summary>
    public double[][] EmptyOutputs(int length) => [.. Outputs.Select(_ => Enumerable.Repeat(double.NaN, length).ToArray())];

    /// <summary>The same problem with the frequencies and damping of another state of its model.</summary>
    public LoadModel TunedTo(ModalModel tuned) => this with
    {
        Modal = Modal with { FrequenciesHz = tuned.FrequenciesHz[..Modal.Count], DampingRatios = tuned.DampingRatios[..Modal.Count] },
        UnusedHz = tuned.FrequenciesHz[Modal.Count..],
    };

    /// <summary>The problem that some channels pose. Whether it can be solved is for <see cref="LoadConditions"/> to say.</summary>
    /// <param name="fitToSensors">Leave out the higher modes whose loads the sensors cannot tell apart.</param>
    public static LoadModel Select(ModalModel modal, LoadSettings settings, Func<string, bool> isRead, double rateHz, bool fitToSensors)
    {
        var count = Math.Min(settings.Modes ?? modal.Count, modal.FrequenciesHz.Count(frequencyHz => frequencyHz < HighestShareOfRate * rateHz));
        var model = Of(modal, settings, isRead, count);
        while (fitToSensors && settings is { Modes: null, Forces.Count: 0 } && count > 1 && !model.IsInvertible(model.AllSensors, tolerance: 0.02))
        {
            model = Of(modal, settings, isRead, --count);
        }
        return model.TunedTo(modal);
    }

    /// <summary>Direct invertibility: the accelerometers among these sensors must feel every load at once, and each differently.</summary>
    public bool IsInvertible(IEnumerable<int> sensors, double tolerance = Subspaces.Tolerance) =>
        LoadCount > 0 && Subspaces.NullSpace(Feedthrough(sensors), tolerance).Count == 0;

    /// <summary>The combinations of loads which, held still, move none of these sensors.</summary>
    public IReadOnlyList<Vector<double>> HiddenStaticLoads(IEnumerable<int> sensors) =>
        Subspaces.NullSpace(StaticResponse(sensors.Where(sensor => Modal.Sensors[sensor].Quantity is Quantity.Displacement or Quantity.Strain)),
            Subspaces.Tolerance);

    /// <summary>The deflection at each sensor's place under each load held still.</summary>
    public Matrix<double> StaticResponse(IEnumerable<int> sensors) =>
        Response(sensors, mode => 1 / (Modal.ModalMassesKg[mode] * Math.Pow(Math.Tau * Modal.FrequenciesHz[mode], 2)));

    /// <summary>The mode that a load deflects most.</summary>
    public int MainMode(int load) => Enumerable.Range(0, Modal.Count)
        .MaxBy(mode => Math.Pow(LoadShapes[mode, load] / Modal.FrequenciesHz[mode], 2) / Modal.ModalMassesKg[mode]);

    /// <summary>Below this frequency a load is left out, unless a sensor feels its static part.</summary>
    public double LowestHz(int load) => Settings.LowestFrequency ?? Math.Min(0.5, Modal.FrequenciesHz[MainMode(load)] / 10);

    private Matrix<double> Feedthrough(IEnumerable<int> sensors) =>
        Response(sensors.Where(sensor => Modal.Sensors[sensor].Quantity == Quantity.Acceleration), mode => 1 / Modal.ModalMassesKg[mode]);

    private Matrix<double> Response(IEnumerable<int> sensors, Func<int, double> modalGain)
    {
        var rows = sensors.ToArray();
        return Matrix<double>.Build.Dense(rows.Length, LoadCount, (row, load) =>
            Enumerable.Range(0, Modal.Count).Sum(mode => Modal.SensorShapes[rows[row], mode] * modalGain(mode) * LoadShapes[mode, load]));
    }

    private static LoadModel Of(ModalModel modal, LoadSettings settings, Func<string, bool> isRead, int modes)
    {
        if (settings.Noise.Keys.FirstOrDefault(name => modal.Sensors.All(sensor => sensor.Name != name)) is { } unknown)
        {
            throw new InputException($"loads.noise: '{unknown}' is not one of the model's sensors");
        }
        var places = modal.Points.Select((point, row) => (Place: point, Shape: Row(modal.PointShapes, row, modes), IsRead: false))
            .Concat(modal.Sensors.Select((sensor, row) => (Place: sensor, Shape: Row(modal.SensorShapes, row, modes), IsRead: isRead(sensor.Name))))
            .ToList();
        var read = places.Where(place => place.IsRead).ToList();
        var kept = modal with
        {
            FrequenciesHz = modal.FrequenciesHz[..modes],
            DampingRatios = modal.DampingRatios[..modes],
            ModalMassesKg = modal.ModalMassesKg[..modes],
            Sensors = [.. read.Select(place => place.Place)],
            SensorShapes = Matrix<double>.Build.Dense(read.Count, modes, (row, mode) => read[row].Shape[mode]),
        };
        List<VirtualSensor> virtualSensors =
        [
            .. from place in places
               where !place.IsRead && place.Shape.Any(entry => entry != 0)
               from quantity in Predicted(place.Place.Quantity)
               select new VirtualSensor(place.Place.Name, quantity, place.Shape),
        ];
        if (settings.Forces.Count == 0)
        {
            return new(kept, [.. Enumerable.Range(1, modes).Select(number => $"mode{number}")], Matrix<double>.Build.DenseIdentity(modes), virtualSensors, settings);
        }
        var forces = settings.Forces.Select(name => places.FirstOrDefault(place => place.Place.Name == name && place.Place.Quantity != Quantity.Strain).Shape
            ?? throw new InputException($"loads.forces: '{name}' is not one of the model's points or sensors, or is a strain gauge; add it to model.points"))
                .ToList();
        return new(kept, settings.Forces, Matrix<double>.Build.Dense(modes, forces.Count, (mode, force) => forces[force][mode]), virtualSensors, settings);
    }

    private static IEnumerable<Quantity> Predicted(Quantity stated) =>
        stated == Quantity.Strain ? [stated] : new[] { Quantity.Displacement, Quantity.Acceleration, stated }.Distinct();

    private static Vector<double> Row(Matrix<double> shapes, int row, int modes) => Vector<double>.Build.Dense(modes, mode => shapes[row, mode]);
}
