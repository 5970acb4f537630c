using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;
using BridgeMonitor.Processing.Seismic.Estimation;
using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Processing.Seismic;

/// <summary>What counts as an earthquake, and what is reported about it.</summary>
internal sealed record EarthquakeSettings : ICheckedSettings
{
    [Description("Acceleration channels on the ground or a foundation. Left out, they are told from the locations that a strong-motion record states.")]
    public IReadOnlyList<string> GroundChannels { get; init; } = [];

    [Description("The STA/LTA trigger on continuous data.")]
    public TriggerSettings Trigger { get; init; } = new();

    [Description("The peak ground acceleration, in m/s2, from which the alert is critical. With no ground channel, the structure must reach 2.5 times this.")]
    [Range(0.01, 100.0)]
    public double CriticalAcceleration { get; init; } = 2;

    [Description("Seconds after the shaking in which softening is reported, but is no stiffness change and stays out of the baseline.")]
    [Range(0.0, 1e8)]
    public double SettlingTime { get; init; } = 86400;

    [Description("The fall of a frequency, in percent, that is a stiffness change once it outlasts the settling time and is exceeded by three standard deviations.")]
    [Range(0.0, 100.0)]
    public double LastingChangePercent { get; init; } = 3;

    [Description("Modes to follow through each event. Left out, the strongest mode of each direction is followed.")]
    public IReadOnlyList<EventModeSettings> Modes { get; init; } = [];

    [Description("Pairs of channels whose relative displacement is reported.")]
    public IReadOnlyList<DriftSettings> Drifts { get; init; } = [];

    [Description("The fit of the model, where there is one, to each event.")]
    public EstimationSettings Estimation { get; init; } = new();

    /// <summary>These settings, with the channels that measure a model's supports counted as ground channels.</summary>
    public EarthquakeSettings WithGround(StructuralModel? model) =>
        this with { GroundChannels = [.. GroundChannels, .. model?.Supports.Select(support => support.Channel).OfType<string>() ?? []] };

    public bool IsGround(string channelId) => GroundChannels.Contains(channelId) || Modes.Any(mode => mode.Inputs.Contains(channelId));

    public IEnumerable<SettingsProblem> Check() =>
        Repeated("modes", Modes.Select(mode => mode.Name)).Concat(Repeated("drifts", Drifts.Select(drift => drift.Name)));

    private static IEnumerable<SettingsProblem> Repeated(string key, IEnumerable<string> names) =>
        names.CountBy(name => name).Where(name => name.Value > 1).Select(name => new SettingsProblem(key, $"the name '{name.Key}' is used more than once"));
}

/// <summary>One mode, seen from the ground channels that drive it to the channels that respond.</summary>
internal sealed record EventModeSettings : ICheckedSettings
{
    [Description("The mode's name in reports and trends.")]
    public required string Name { get; init; }

    [Description("Ground channels that drive it.")]
    public required IReadOnlyList<string> Inputs { get; init; }

    [Description("Channels on the structure that show it.")]
    public required IReadOnlyList<string> Outputs { get; init; }

    [Description("The lowest frequency, in Hz, that it may soften to.")]
    [Range(0.01, 1000.0)]
    public required double MinFrequency { get; init; }

    [Description("Its highest frequency, in Hz. Keep it below the next mode of the same channels.")]
    [Range(0.01, 1000.0)]
    public required double MaxFrequency { get; init; }

    public IEnumerable<SettingsProblem> Check()
    {
        if (MaxFrequency <= MinFrequency)
        {
            yield return new("max_frequency", "must be above min_frequency");
        }
        if (Inputs.Count == 0 || Outputs.Count == 0)
        {
            yield return new(Inputs.Count == 0 ? "inputs" : "outputs", "needs at least one channel");
        }
        if (Inputs.Intersect(Outputs).FirstOrDefault() is { } both)
        {
            yield return new("outputs", $"channel '{both}' is also an input");
        }
    }
}

/// <summary>The relative displacement of two channels that point the same way.</summary>
internal sealed record DriftSettings : ICheckedSettings
{
    [Description("The drift's name in reports and trends.")]
    public required string Name { get; init; }

    [Description("The channel that moves, such as the top of a pier.")]
    public required string Top { get; init; }

    [Description("The channel that it is measured against.")]
    public required string Bottom { get; init; }

    [Description("The distance between them, in metres, for the drift ratio.")]
    [Range(0.01, 10000.0)]
    public double? Height { get; init; }

    [Description("Motion below this frequency, in Hz, is dropped when accelerations are integrated. Too low a value turns sensor noise into drift.")]
    [Range(0.01, 10.0)]
    public double MinFrequency { get; init; } = 0.3;

    public IEnumerable<SettingsProblem> Check() => Top == Bottom ? [new("bottom", "must differ from top")] : [];
}
