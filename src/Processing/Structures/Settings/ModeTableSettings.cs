using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Processing.Structures.Settings;

/// <summary>A structure known only by its modes, from a test or a finite-element program.</summary>
[SettingsType("modes")]
internal sealed record ModeTableSettings : ModelSettings
{
    [Description("The modes.")]
    public required IReadOnlyList<TableModeSettings> Modes { get; init; }

    [Description("The sensors, by channel id.")]
    public IReadOnlyDictionary<string, TablePlaceSettings> Sensors { get; init; } = new Dictionary<string, TablePlaceSettings>();

    [Description("Named points with no sensor, for forces and virtual sensors.")]
    public IReadOnlyDictionary<string, TablePlaceSettings> Points { get; init; } = new Dictionary<string, TablePlaceSettings>();

    protected override StructuralModel Finish(StructuralModel model) => model with { IsModeTable = true, HasMasses = Modes[0].Mass is not null };

    protected override void Describe(ModelBuilder builder)
    {
        if (Modes.Count == 0 || Modes.Any(mode => mode.Mass is null != Modes[0].Mass is null))
        {
            builder.Report("modes", "needs at least one mode, and a mass for all of them or for none");
        }
        var coordinates = Modes.Select((mode, i) => AddMode(builder, mode, i)).ToList();
        builder.AddPlaces(Sensors, Points, (name, place, _) =>
            builder.AlongDeck(Row.Sum(Modes.Select((mode, i) => mode.Shape.GetValueOrDefault(name) * coordinates[i])), place.At, place.Quantity));
    }

    private Row AddMode(ModelBuilder builder, TableModeSettings mode, int index)
    {
        var key = $"modes[{index}]";
        var places = Sensors.Keys.Union(Points.Keys).ToList();
        foreach (var unknown in mode.Shape.Keys.Except(places))
        {
            builder.Report($"{key}.shape.{unknown}", "is neither one of the model's sensors nor one of its points");
        }
        if (places.Except(mode.Shape.Keys).ToList() is { Count: > 0 } missing)
        {
            builder.Report($"{key}.shape", $"has no value for {string.Join(", ", missing)}; write 0 where the mode does not move");
        }
        var coordinate = builder.AddDof($"mode {index + 1}");
        var (mass, omega) = (mode.Mass ?? 1, Math.Tau * mode.Frequency);
        var factor = builder.Value(mode.StiffnessFactor, $"{key}.stiffness_factor", ParameterKind.Stiffness);
        builder.Add(MatrixKind.Mass, Coefficient.Of(mass), coordinate);
        builder.Add(MatrixKind.Stiffness, factor * (mass * omega * omega), coordinate);
        builder.Add(MatrixKind.Damping, Coefficient.Of(2 * mode.Damping * mass * omega), coordinate);
        return coordinate;
    }
}

internal sealed record TableModeSettings
{
    [Description("The natural frequency, Hz.")]
    [Range(1e-3, 1e4)]
    public required double Frequency { get; init; }

    [Description("The damping ratio, such as 0.01 for 1%.")]
    [Range(0.0, 0.99)]
    public required double Damping { get; init; }

    [Description("The modal mass for the shape as written, kg. Without it, loads are per unit modal mass.")]
    [Range(1e-12, 1e15)]
    public double? Mass { get; init; }

    [Description("The shape at every sensor and point, by name. For a strain gauge it is strain per metre of modal displacement.")]
    public required IReadOnlyDictionary<string, double> Shape { get; init; }

    [Description("A factor on the modal stiffness. Name a parameter that starts at 1 to have it updated.")]
    public string StiffnessFactor { get; init; } = "1";
}

internal sealed record TablePlaceSettings : PlaceSettings
{
    [Description("The distance along the deck, m, for the sketch and for simulated walkers.")]
    public double? At { get; init; }
}
