using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Processing.Physical.Piles;

/// <summary>A square group of end-bearing concrete piles in uniform soil, under a rigid cap.</summary>
internal record PileGroupSettings : ICheckedSettings
{
    [Description("Piles along each side of the square.")]
    [Range(1, 5)]
    public required int PerSide { get; init; }

    [Description("The diameter of a pile, m.")]
    [Range(0.05, 10.0)]
    public required double Diameter { get; init; }

    [Description("From the centre of one pile to the next, m. Not needed for a single pile.")]
    [Range(0.05, 100.0)]
    public double? Spacing { get; init; }

    [Description("The length of a pile, m.")]
    [Range(0.5, 300.0)]
    public required double Length { get; init; }

    [Description("The soil's shear wave velocity, m/s.")]
    [Range(10.0, 3000.0)]
    public required double ShearVelocity { get; init; }

    [Description("The soil's density, kg/m3.")]
    [Range(500.0, 4000.0)]
    public double SoilDensity { get; init; } = 1800;

    [Description("Young's modulus of the piles, Pa.")]
    [Range(1e8, 1e12)]
    public double PileModulus { get; init; } = 3e10;

    [Description("The density of the piles, kg/m3.")]
    [Range(500.0, 10000.0)]
    public double PileDensity { get; init; } = 2500;

    public IEnumerable<SettingsProblem> Check()
    {
        if (PerSide > 1 && !(Spacing >= Diameter))
        {
            yield return new("spacing", "is needed for a group, and must be at least the diameter");
        }
        else if (Length < 2 * Diameter)
        {
            yield return new("length", "must be at least two diameters");
        }
        else if (PileGroup.Fault(this) is { } fault)
        {
            yield return new("", fault);
        }
    }
}

internal sealed record SupportPilesSettings : PileGroupSettings
{
    [Description("A factor on every stiffness of the group. Name a parameter with start 1 and std 0.3 to use the formulas as a prior.")]
    public string StiffnessFactor { get; init; } = "1";

    [Description("A factor on every dashpot of the group.")]
    public string DampingFactor { get; init; } = "1";
}
