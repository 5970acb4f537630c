using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>One entry of the <c>sensors</c> section: how a sensor or one of its channels is mounted, and whose place it takes.</summary>
internal sealed record SensorSettings : ICheckedSettings
{
    [Description("A sensor (deck) or one channel (deck.z), as the data names it.")]
    public required string Id { get; init; }

    [Description("For a sensor with axes x, y and z: which of them point along the bridge's x, y and z, such as [y, -x, z].")]
    public IReadOnlyList<string> Orientation { get; init; } = [];

    [Description("Degrees by which the sensor's x axis, after orientation, is turned from the bridge's x towards its y.")]
    [Range(-360, 360.0)]
    public double Rotation { get; init; }

    [Description("-1 for a sensor that is mounted or wired the other way round.")]
    public int Sign { get; init; } = 1;

    [Description("A calibration factor on every sample.")]
    [Range(1e-12, 1e12)]
    public double Scale { get; init; } = 1;

    [Description("The sensor or channel whose name this one takes over, so that its tracks and baselines go on.")]
    public string? Replaces { get; init; }

    [Description("When this entry starts to apply. It holds until a later entry with the same id. Left out, it has always applied.")]
    public DateTimeOffset? From { get; init; }

    public IEnumerable<SettingsProblem> Check()
    {
        if (Sign is not (1 or -1))
        {
            yield return new("sign", "must be 1 or -1; a calibration factor belongs in scale");
        }
        if (Orientation.Count > 0 && !Orientation.Select(axis => axis.TrimStart('-', '+').ToLowerInvariant()).Order().SequenceEqual(["x", "y", "z"]))
        {
            yield return new("orientation", "must name each of x, y and z once, with a minus sign where it points the other way, such as [y, -x, z]");
        }
        if (Replaces == Id)
        {
            yield return new("replaces", "must name another sensor or channel than id");
        }
    }
}
