using BridgeMonitor.Processing.Modal;

namespace BridgeMonitor.Processing.Baselines.Decision;

/// <summary>
/// Gross damage can move a mode so far that it is tracked under a new name, which would hide the very mode that shows it best.
/// A newcomer takes the name of a baseline's mode that is missing, if it has that shape and has never been seen beside it.
/// </summary>
internal sealed class StrayModes
{
    private const double LeastMac = 0.85;

    /// <summary>The frequency of a structure that has lost three quarters of its stiffness.</summary>
    private const double FarthestFactor = 2;

    /// <summary>For a mode of the baseline, the lookalikes that were found in one window with it.</summary>
    public Dictionary<string, HashSet<string>> Lookalikes { get; init; } = [];

    public Observation Reclaim(Observation observation, ShapeWatch shapes, IReadOnlyDictionary<string, double> baselineHz)
    {
        var names = new Dictionary<string, string>();
        foreach (var (stranger, mode) in observation.Modes.Where(tracked => observation.ShapesReliable && !baselineHz.ContainsKey(tracked.Name)))
        {
            double Distance(string name) => Math.Abs(Math.Log(mode.FrequencyHz / baselineHz[name]));
            var alike = shapes.References
                .Where(known => baselineHz.ContainsKey(known.Key) && Distance(known.Key) < Math.Log(FarthestFactor) && ModalAssurance.Mac(known.Value.Shape, mode.Shape) > LeastMac)
                .Select(known => known.Key);
            if (alike.MinBy(Distance) is not { } name)
            {
                continue;
            }
            if (observation.Modes.Any(tracked => tracked.Name == name))
            {
                Lookalikes[name] = [.. Lookalikes.GetValueOrDefault(name) ?? [], stranger];
            }
            else if (Lookalikes.GetValueOrDefault(name)?.Contains(stranger) != true && !names.ContainsValue(name))
            {
                names[stranger] = name;
            }
        }
        return names.Count == 0 ? observation : Renamed(observation, name => names.GetValueOrDefault(name, name));
    }

    private static Observation Renamed(Observation observation, Func<string, string> rename) => observation with
    {
        Modes = [.. observation.Modes.Select(tracked => tracked with { Name = rename(tracked.Name) })],
        Parameters = [.. observation.Parameters.Select(parameter => parameter with
        {
            Sensitivities = parameter.Sensitivities?.ToDictionary(entry => rename(entry.Key), entry => entry.Value),
        })],
    };
}
