using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;
using BridgeMonitor.Processing.Physical.Piles;
using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Structures.Settings;

namespace BridgeMonitor.Processing.Physical.Piers;

internal enum ShakerPlace
{
    Deck,
    Foundation,
}

/// <summary>One pier across the bridge, with its bearings, its share of the deck and its foundation. Its quantities have fixed names.</summary>
[SettingsType("pier")]
internal sealed record PierSettings : ModelSettings
{
    [Description("The pier's dimensions, and those of its sensor layout.")]
    public required PierGeometry Geometry { get; init; }

    [Description("Quantities that are known and not estimated, in SI units: always foundation_mass, and deck_mass too under ground motion.")]
    public IReadOnlyDictionary<string, double> Known { get; init; } = new Dictionary<string, double>();

    [Description("The piles. Their formulas give the start and the prior of each foundation quantity that is not listed.")]
    public PileGroupSettings? Piles { get; init; }

    [Description("Which channel is which.")]
    public PierChannels Channels { get; init; } = new();

    [Description("Where the force acts.")]
    public ShakerPlace ForceAt { get; init; }

    public override IEnumerable<SettingsProblem> Check() => PierQuantities.Check(this).ToList() is { Count: > 0 } problems ? problems : base.Check();

    protected override IReadOnlyDictionary<string, ParameterSettings> AllParameters => PierQuantities.Unknowns(this);

    protected override void Describe(ModelBuilder builder) => new PierModel(this, builder).Describe();
}

internal sealed record PierGeometry
{
    [Description("From the top of the pier cap to the deck's centre of mass, m.")]
    [Range(0.0, 100.0)]
    public required double DeckOffset { get; init; }

    [Description("The depth of the pier cap, m.")]
    [Range(0.01, 100.0)]
    public required double CapHeight { get; init; }

    [Description("The clear height of the pier, m.")]
    [Range(0.1, 500.0)]
    public required double PierHeight { get; init; }

    [Description("The depth of the foundation block, m.")]
    [Range(0.0, 100.0)]
    public required double FoundationHeight { get; init; }

    [Description("Between the two vertical sensors on the pier cap, m.")]
    [Range(0.1, 100.0)]
    public required double CapSensorSpacing { get; init; }

    [Description("Between the two vertical sensors on the foundation, m.")]
    [Range(0.1, 100.0)]
    public required double FoundationSensorSpacing { get; init; }

    [Description("The length of the lumped model's rigid link, m. It only divides the foundation's totals into central and eccentric parts.")]
    [Range(0.01, 100.0)]
    public double LinkLength { get; init; } = 2;
}

/// <summary>Horizontal sensors point to the right, and vertical ones up.</summary>
internal sealed record PierChannels
{
    [Description("The shaker's force.")]
    public string? Force { get; init; }

    [Description("The ground's horizontal acceleration. With it, the daemon identifies the pier in every window.")]
    public string? Ground { get; init; }

    [Description("Horizontal, on top of the foundation.")]
    public string Foundation { get; init; } = "Uf";

    [Description("Vertical, on the left of the foundation.")]
    public string FoundationLeft { get; init; } = "Vlf";

    [Description("Vertical, on the right of the foundation.")]
    public string FoundationRight { get; init; } = "Vrf";

    [Description("Horizontal, on top of the pier cap.")]
    public string Cap { get; init; } = "Uc";

    [Description("Vertical, on the left of the pier cap.")]
    public string CapLeft { get; init; } = "Vlc";

    [Description("Vertical, on the right of the pier cap.")]
    public string CapRight { get; init; } = "Vrc";

    [Description("Horizontal, at the deck's centre of mass.")]
    public string Deck { get; init; } = "Ud";

    public IReadOnlyList<string> Responses => [Foundation, FoundationLeft, FoundationRight, Cap, CapLeft, CapRight, Deck];
}
