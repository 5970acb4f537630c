using System.ComponentModel;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Processing.Structures.Settings;

/// <summary>Matrices exported from a finite-element program. Degrees of freedom are their rows, numbered from 1.</summary>
[SettingsType("matrices")]
internal sealed record MatrixModelSettings : ModelSettings
{
    [Description("The parts of the mass matrix, which add up.")]
    public required IReadOnlyList<MatrixFileSettings> Mass { get; init; }

    [Description("The parts of the stiffness matrix, which add up: one for each parameter, and one for the rest.")]
    public required IReadOnlyList<MatrixFileSettings> Stiffness { get; init; }

    [Description("The parts of the damping matrix, if it has any.")]
    public IReadOnlyList<MatrixFileSettings> Dashpots { get; init; } = [];

    [Description("The supports, for earthquakes. Each has its own ground motion, in this order.")]
    public IReadOnlyList<MatrixSupportSettings> Supports { get; init; } = [];

    [Description("Springs that the matrices do not hold, such as bearings that yield.")]
    public IReadOnlyList<MatrixSpringSettings> Springs { get; init; } = [];

    [Description("What each sensor reads, by channel id.")]
    public IReadOnlyDictionary<string, MatrixPlaceSettings> Sensors { get; init; } = new Dictionary<string, MatrixPlaceSettings>();

    [Description("Named points with no sensor, for forces and virtual sensors.")]
    public IReadOnlyDictionary<string, MatrixPlaceSettings> Points { get; init; } = new Dictionary<string, MatrixPlaceSettings>();

    /// <summary>Everything else depends on the files, and is checked when the model is built.</summary>
    public override IEnumerable<SettingsProblem> Check() =>
        Mass.Count == 0 || Stiffness.Count == 0 ? [new("", "needs at least one mass matrix and one stiffness matrix")] : [];

    protected override void Describe(ModelBuilder builder) => new MatrixImport(this, builder).Describe();
}

internal sealed record MatrixFileSettings
{
    [Description("A Matrix Market file, in SI units once scaled.")]
    [SettingsPath]
    public required string File { get; init; }

    [Description("What multiplies it: a number, a parameter, or a product.")]
    public string Scale { get; init; } = "1";

    [Description("True if it holds springs or dashpots to the ground, and no part of the structure.")]
    public bool Boundary { get; init; }
}

internal sealed record MatrixSupportSettings
{
    [Description("The support's name.")]
    public required string Name { get; init; }

    [Description("The rows that move with its ground. Leave them unconstrained in the export.")]
    public IReadOnlyList<int> Dofs { get; init; } = [];

    [Description("The distance along the bridge, m, for the sketch.")]
    public double At { get; init; }

    [Description("The channel that measures the ground's acceleration there, if any.")]
    public string? Channel { get; init; }
}

internal sealed record MatrixSpringSettings : SpringSettings
{
    [Description("The spring's name.")]
    public required string Name { get; init; }

    [Description("The row at one end.")]
    public required int Dof { get; init; }

    [Description("The row at the other end. With neither this nor support, that end is fixed.")]
    public int? ToDof { get; init; }

    [Description("The support at the other end.")]
    public string? Support { get; init; }
}

internal sealed record MatrixPlaceSettings : PlaceSettings
{
    [Description("The row that it reads. Give this or weights.")]
    public int? Dof { get; init; }

    [Description("A weight for each of several rows, such as { 12: -0.5, 18: 0.5 } for a strain.")]
    public IReadOnlyDictionary<string, double>? Weights { get; init; }

    [Description("The distance along the deck, m, for the sketch and for simulated walkers.")]
    public double? At { get; init; }
}
