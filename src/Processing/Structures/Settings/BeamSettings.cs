using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;
using BridgeMonitor.Processing.Physical.Piles;

namespace BridgeMonitor.Processing.Structures.Settings;

internal enum BendingPlane
{
    Vertical,
    Lateral,
}

/// <summary>A continuous beam that bends in one plane, with lumped masses. Nodes are numbered from 1 at its start.</summary>
[SettingsType("beam")]
internal sealed record BeamSettings : ModelSettings
{
    [Description("The length of each span, m.")]
    public required IReadOnlyList<double> Spans { get; init; }

    [Description("Elements in each span. Nodes are numbered from 1 at the start of the first span.")]
    [Range(1, 500)]
    public int ElementsPerSpan { get; init; } = 10;

    [Description("Young's modulus, Pa.")]
    public required string Modulus { get; init; }

    [Description("The second moment of area, m4.")]
    public required string Inertia { get; init; }

    [Description("Distributed mass, kg/m.")]
    public string? MassPerLength { get; init; }

    [Description("A mass at every node, the two ends included, kg.")]
    public string? NodeMass { get; init; }

    [Description("The plane in which it bends. It matters only to supports on piles.")]
    public BendingPlane Plane { get; init; }

    [Description("Stretches whose section differs from the rest.")]
    public IReadOnlyList<BeamSegmentSettings> Segments { get; init; } = [];

    [Description("Further masses at single nodes.")]
    public IReadOnlyList<NodeMassSettings> Masses { get; init; } = [];

    [Description("The supports. Each has its own ground motion in an earthquake, in this order.")]
    public required IReadOnlyList<BeamSupportSettings> Supports { get; init; }

    [Description("Further springs from a support's ground to its node, such as a stop behind a gap.")]
    public IReadOnlyList<BeamSpringSettings> Springs { get; init; } = [];

    [Description("Where each sensor stands, by channel id.")]
    public IReadOnlyDictionary<string, BeamPlaceSettings> Sensors { get; init; } = new Dictionary<string, BeamPlaceSettings>();

    [Description("Named points with no sensor, for forces and virtual sensors.")]
    public IReadOnlyDictionary<string, BeamPlaceSettings> Points { get; init; } = new Dictionary<string, BeamPlaceSettings>();

    protected override void Describe(ModelBuilder builder) => new BeamMesh(this, builder).Describe();
}

internal sealed record BeamSegmentSettings
{
    [Description("Its first node.")]
    public required int From { get; init; }

    [Description("Its last node.")]
    public required int To { get; init; }

    [Description("Young's modulus, Pa, if not the beam's.")]
    public string? Modulus { get; init; }

    [Description("The second moment of area, m4, if not the beam's.")]
    public string? Inertia { get; init; }

    [Description("Distributed mass, kg/m, if not the beam's.")]
    public string? MassPerLength { get; init; }
}

internal sealed record NodeMassSettings
{
    [Description("The node's number.")]
    public required int Node { get; init; }

    [Description("The mass, kg.")]
    public required string Mass { get; init; }
}

internal sealed record BeamSupportSettings : SpringSettings
{
    [Description("The name of the support and of its spring.")]
    public required string Name { get; init; }

    [Description("The node's number.")]
    public required int Node { get; init; }

    [Description("A spring against rotation, N m/rad.")]
    public string? RotationStiffness { get; init; }

    [Description("A pile group directly under the node, in place of stiffness.")]
    public SupportPilesSettings? Piles { get; init; }

    [Description("True to hold the rotation rigidly.")]
    public bool Clamped { get; init; }

    [Description("The channel that measures the ground's acceleration there, if any.")]
    public string? Channel { get; init; }
}

internal sealed record BeamSpringSettings : SpringSettings
{
    [Description("The spring's name.")]
    public required string Name { get; init; }

    [Description("The name of the support beside which it acts.")]
    public required string Support { get; init; }
}

internal sealed record BeamPlaceSettings : PlaceSettings
{
    [Description("The node's number. Give this or at.")]
    public int? Node { get; init; }

    [Description("The distance from the start of the beam, m.")]
    public double? At { get; init; }

    [Description("For strain: how far the gauge lies below the neutral axis, m.")]
    public double? Depth { get; init; }
}
