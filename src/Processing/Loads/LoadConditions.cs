using BridgeMonitor.Processing.Loads.Filtering;
using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Processing.Loads;

/// <summary>The conditions under which loads can be identified (Maes et al. 2014, as given by Cancelinha da Costa 2021, section 2.4), in plain words.</summary>
internal static class LoadConditions
{
    public static string NoEstimate =>
        $"there are no {SensorLevels.FewestSamples} samples in a row in which enough accelerometers work to tell the loads apart; look for flat or missing channels";

    /// <summary>The conditions as far as they can be told from a model alone, with all of its sensors working at any rate.</summary>
    public static (IReadOnlyList<string> Problems, IReadOnlyList<string> Warnings) Of(StructuralModel structure, LoadSettings settings)
    {
        var model = LoadModel.Select(ModalModel.From(structure), settings, _ => true, double.PositiveInfinity, fitToSensors: !structure.IsModeTable);
        return Problems(model) is { Count: > 0 } problems ? (problems, []) : ([], [.. Warnings(model)]);
    }

    /// <summary>The names of the model's sensors that a recording holds.</summary>
    /// <param name="chosen">Null for all of them.</param>
    public static HashSet<string> SensorsRead(ModalModel modal, SampleBlock data, IReadOnlyList<string>? chosen, Action<string> warn)
    {
        var names = modal.Sensors.Select(sensor => sensor.Name).ToList();
        if (chosen?.Except(names).FirstOrDefault() is { } unknown)
        {
            throw new InputException($"'{unknown}' is not one of the model's sensors, which are {string.Join(", ", names)}");
        }
        var channels = data.Select(chosen ?? names.Where(name => data.IndexOf(name) >= 0)).Channels;
        if (channels.Count == 0)
        {
            throw new InputException(
                data.File?.Name, $"has none of the model's sensors ({string.Join(", ", names)}), but {string.Join(", ", data.Channels.Select(c => c.Id))}");
        }
        if (channels.FirstOrDefault(channel => !modal.Sensors.Any(sensor => LoadModel.Reads(sensor, channel))) is { } other)
        {
            throw new InputException(data.File?.Name, $"the channel {other.Id} measures {Json.Word(other.Quantity)}, which is not its quantity under model.sensors");
        }
        if (channels.Where(channel => channel.Quantity == Quantity.Unknown).Select(channel => channel.Id).ToList() is { Count: > 0 } unstated)
        {
            warn($"no unit is stated for {string.Join(", ", unstated)}, so SI units are assumed; --unit gives another");
        }
        if (chosen is null && names.Where(name => data.IndexOf(name) < 0).ToList() is { Count: > 0 } absent)
        {
            warn($"the recording has no channel {string.Join(", ", absent)}; the model's other sensors are used");
        }
        return [.. channels.Select(channel => channel.Id)];
    }

    /// <summary>What makes the estimate impossible.</summary>
    public static IReadOnlyList<string> Problems(LoadModel model)
    {
        var modal = model.Modal;
        if (modal.Count == 0)
        {
            return [$"the model has no mode below {LoadModel.HighestShareOfRate:0%} of the sample rate; record faster, or check the model's frequencies"];
        }
        var problems = new List<string>();
        var accelerometers = modal.Sensors.Count(sensor => sensor.Quantity == Quantity.Acceleration);
        var fewer = model.Settings.Forces.Count > 0 ? "name fewer loads.forces" : "lower loads.modes";
        if (model.LoadCount > accelerometers)
        {
            problems.Add($"there are more forces to find ({model.LoadCount}) than accelerometers ({accelerometers}); add accelerometers, or {fewer}");
        }
        if (model.LoadCount > modal.Count)
        {
            problems.Add($"there are more forces to find ({model.LoadCount}) than modes ({modal.Count}); add modes to the model, or {fewer}");
        }
        problems.AddRange(Enumerable.Range(0, modal.Count).Where(mode => modal.Sensors.Count > 0 && model.AllSensors.All(sensor => IsOnNode(model, sensor, mode)))
            .Select(mode => $"every sensor stands on a node of {Name(model, mode)}, so it cannot be seen; move a sensor to where it moves, or leave it out"));
        var least = Subspaces.Tolerance * model.LoadShapes.Enumerate().Max(Math.Abs);
        problems.AddRange(Enumerable.Range(0, model.LoadCount).Where(load => model.LoadShapes.Column(load).AbsoluteMaximum() <= least)
            .Select(load => $"the force at {model.LoadNames[load]} acts on a node of every mode, so it moves nothing; choose another point, or add modes"));
        if (problems.Count == 0 && !model.IsInvertible(model.AllSensors))
        {
            problems.Add($"the accelerometers cannot tell the loads apart, since two or more of them look alike there; move an accelerometer, or {fewer}");
        }
        return problems;
    }

    /// <summary>What limits the estimate of a problem that can be solved.</summary>
    public static IEnumerable<string> Warnings(LoadModel model)
    {
        var modal = model.Modal;
        if (model.HiddenStaticLoads(model.AllSensors).Count is > 0 and var hidden)
        {
            var lowestHz = Enumerable.Range(0, model.LoadCount).Max(model.LowestHz);
            yield return hidden == model.LoadCount
                ? $"there is no displacement or strain sensor, so the static part of the loads is missing, with all below {lowestHz:0.###} Hz; add one to have it"
                : $"the displacement and strain sensors show the static part of only {model.LoadCount - hidden} of the {model.LoadCount} loads; "
                    + $"add {hidden} more to have it all";
        }
        foreach (var sensor in model.AllSensors.Where(sensor => Enumerable.Range(0, modal.Count).All(mode => IsOnNode(model, sensor, mode))))
        {
            yield return $"the sensor {modal.Sensors[sensor].Name} stands on a node of every mode in use, so it adds nothing; move it to where they move";
        }
        foreach (var mode in Enumerable.Range(0, modal.Count).Where(mode => model.LoadShapes.Row(mode).AbsoluteMaximum() < Subspaces.Tolerance))
        {
            yield return $"every force acts on a node of {Name(model, mode)}, so its motion is unexplained; set loads.ambient_load, or name a force that drives it";
        }
        if (!modal.HasMasses)
        {
            yield return "the model gives no modal masses, so the loads are per unit modal mass, in N/kg";
        }
    }

    /// <summary>What the data took from an estimate.</summary>
    public static IEnumerable<string> Warnings(LoadEstimate estimate, ModalModel stated)
    {
        var (model, data) = (estimate.Model, estimate.Data);
        if (model.Modal.Count < Math.Min(stated.Count, model.Settings.Modes ?? stated.Count))
        {
            yield return $"only the lowest {model.Modal.Count} of the model's {stated.Count} modes are used; "
                + "the others are too high for the rate, or too many for the sensors";
        }
        foreach (var sensor in model.AllSensors.Where(sensor => double.IsNaN(estimate.Noise[sensor])))
        {
            yield return $"the sensor {model.Modal.Sensors[sensor].Name} is flat or empty, and is not used";
        }
        if (!estimate.HasStaticPart && model.HiddenStaticLoads(model.AllSensors).Count == 0)
        {
            yield return "a displacement or strain sensor is lost for some of the time, and the static part of the loads is missing there";
        }
        if (data.Samples[0].Count(double.IsNaN) is > 0 and var missing)
        {
            yield return $"for {missing / data.RateHz:0.##} s too few sensors work, and there is no estimate";
        }
    }

    // A strain gauge's entries are on another scale than those of motion, so each kind is compared with its own.
    private static bool IsOnNode(LoadModel model, int sensor, int mode)
    {
        bool IsStrain(int other) => model.Modal.Sensors[other].Quantity == Quantity.Strain;
        var largest = model.AllSensors.Where(other => IsStrain(other) == IsStrain(sensor)).Max(other => model.Modal.SensorShapes.Row(other).AbsoluteMaximum());
        return Math.Abs(model.Modal.SensorShapes[sensor, mode]) <= Math.Max(1e-12, Subspaces.Tolerance * largest);
    }

    private static string Name(LoadModel model, int mode) => $"mode {mode + 1} ({model.Modal.FrequenciesHz[mode]:0.###} Hz)";
}
