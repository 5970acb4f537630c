using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.RegularExpressions;
using BridgeMonitor.Core.Settings;
using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Processing.Loads.Walking;

/// <summary>The <c>footbridge</c> section: which way the channels point, and the crowd that the bridge was designed for.</summary>
internal sealed partial record FootbridgeSettings : ICheckedSettings
{
    [Description("Channels that point up or down. One whose id ends in the axis z, such as deck.z, needs no entry.")]
    public IReadOnlyList<string> Vertical { get; init; } = [];

    [Description("Channels that point across the deck. One whose id ends in the axis x or y counts as such unless it is listed elsewhere.")]
    public IReadOnlyList<string> Lateral { get; init; } = [];

    [Description("Channels that point along the deck, in which there is no lock-in.")]
    public IReadOnlyList<string> Longitudinal { get; init; } = [];

    [Description("The people on the deck at one time, for the design models. Left out, loads are not compared with the crowd models.")]
    [Range(1, 100_000)]
    public int? Walkers { get; init; }

    [Description("The weight of one walker, N.")]
    [Range(100.0, 2000.0)]
    public double Weight { get; init; } = 700;

    [Description("Steps per second, for the design models.")]
    [Range(1.0, 3.5)]
    public double Pacing { get; init; } = 2;

    [Description("Whose coefficients describe a single walker. Left out, or where it lacks a direction: bachmann vertically, charles-hoorpah horizontally.")]
    public WalkingModel? Walking { get; init; }

    [Description("The area that people walk on, m2. With one walker or more on each, Sétra's formula for a very dense crowd applies.")]
    [Range(1.0, 1e6)]
    public double? DeckArea { get; init; }

    [Description("Sétra's reduction coefficient psi and Eurocode 5's k, as read from their charts. At 1 their loads are those of resonance.")]
    [Range(0.01, 1.0)]
    public double Reduction { get; init; } = 1;

    /// <summary>Null for a channel that neither these settings nor its name place.</summary>
    /// <param name="restMs2">What it reads at rest. An axis that carries gravity is vertical, whatever its name.</param>
    public Direction? DirectionOf(string channelId, double restMs2 = 0) => channelId switch
    {
        _ when Vertical.Contains(channelId) => Direction.Vertical,
        _ when Lateral.Contains(channelId) => Direction.Lateral,
        _ when Longitudinal.Contains(channelId) => Direction.Longitudinal,
        _ => Axis().Match(channelId).Groups[1].Value.ToLowerInvariant() switch
        {
            "" => null,
            "z" or "vertical" => Direction.Vertical,
            _ when Math.Abs(restMs2) > 0.7 * Units.StandardGravity => Direction.Vertical,
            "longitudinal" => Direction.Longitudinal,
            _ => Direction.Lateral,
        },
    };

    /// <summary>That of the sensor that a mode moves most; vertical where nothing says.</summary>
    public Direction DirectionOf(ModalModel modal, int mode) => modal.Sensors.Index()
        .Where(sensor => sensor.Item.Quantity != Quantity.Strain)
        .OrderByDescending(sensor => Math.Abs(modal.SensorShapes[sensor.Index, mode]))
        .Select(sensor => DirectionOf(sensor.Item.Name))
        .FirstOrDefault() ?? Direction.Vertical;

    public Crowd CrowdOf(double count) => new(count, Weight, Pacing) { IsVeryDense = count >= DeckArea, Reduction = Reduction };

    public Gait GaitOf(Direction direction) => Gait.Of(Walking ?? Gait.Usual(direction), direction, Pacing) ?? Gait.Of(Gait.Usual(direction), direction, Pacing)!;

    public IEnumerable<SettingsProblem> Check() => Vertical.Concat(Lateral).Concat(Longitudinal).CountBy(id => id).Where(id => id.Value > 1)
        .Select(id => new SettingsProblem("", $"lists the channel {id.Key} twice; it can point only one way"));

    [GeneratedRegex(@"(?:^|[._ -])(?:a|acc|accel)?([xyz]|vertical|lateral|transverse|longitudinal)$", RegexOptions.IgnoreCase)]
    private static partial Regex Axis();
}
