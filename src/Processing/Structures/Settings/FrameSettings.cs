using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;
using BridgeMonitor.Processing.Physical.Piles;

namespace BridgeMonitor.Processing.Structures.Settings;

/// <summary>x runs to the right and y upwards; rotation is anticlockwise.</summary>
internal enum FrameDirection
{
    X,
    Y,
    Rotation,
}

/// <summary>A plane frame of members that stretch and bend, with lumped masses.</summary>
[SettingsType("frame")]
internal sealed record FrameSettings : ModelSettings
{
    [Description("The joints, by name.")]
    public required IReadOnlyDictionary<string, FrameNodeSettings> Nodes { get; init; }

    [Description("The members, rigidly joined at the nodes. The highest horizontal ones are the deck.")]
    public required IReadOnlyList<MemberSettings> Members { get; init; }

    [Description("The supports. Each has its own ground motion in an earthquake, in this order.")]
    public required IReadOnlyList<FrameSupportSettings> Supports { get; init; }

    [Description("Springs between two nodes, such as bearings.")]
    public IReadOnlyList<FrameSpringSettings> Springs { get; init; } = [];

    [Description("Where each sensor stands, by channel id.")]
    public IReadOnlyDictionary<string, FramePlaceSettings> Sensors { get; init; } = new Dictionary<string, FramePlaceSettings>();

    [Description("Named points with no sensor, for forces and virtual sensors.")]
    public IReadOnlyDictionary<string, FramePlaceSettings> Points { get; init; } = new Dictionary<string, FramePlaceSettings>();

    protected override void Describe(ModelBuilder builder) => new FrameMesh(this, builder).Describe();
}

internal sealed record FrameNodeSettings
{
    [Description("To the right, m.")]
    [Range(-1e6, 1e6)]
    public required double X { get; init; }

    [Description("Upwards, m.")]
    [Range(-1e6, 1e6)]
    public double Y { get; init; }

    [Description("A mass at the node, kg.")]
    public string? Mass { get; init; }

    [Description("A rotary inertia at the node, kg m2.")]
    public string? RotaryInertia { get; init; }
}

internal sealed record MemberSettings
{
    [Description("A name by which sensors can be placed on it.")]
    public string? Name { get; init; }

    [Description("The node at which it starts.")]
    public required string From { get; init; }

    [Description("The node at which it ends.")]
    public required string To { get; init; }

    [Description("Young's modulus, Pa.")]
    public required string Modulus { get; init; }

    [Description("The area of the section, m2.")]
    public required string Area { get; init; }

    [Description("The second moment of area, m4.")]
    public required string Inertia { get; init; }

    [Description("Distributed mass, kg/m.")]
    public string? MassPerLength { get; init; }

    [Description("How many elements it is cut into.")]
    [Range(1, 200)]
    public int Elements { get; init; } = 8;
}

internal sealed record FrameSupportSettings
{
    [Description("The support's name. Its springs are named NAME.x, NAME.y and NAME.rotation.")]
    public required string Name { get; init; }

    [Description("The node that it holds.")]
    public required string Node { get; init; }

    [Description("The directions held rigidly. One that is neither fixed nor on a spring is free.")]
    public IReadOnlyList<FrameDirection> Fixed { get; init; } = [];

    [Description("A horizontal spring to the ground.")]
    public SpringSettings? X { get; init; }

    [Description("A vertical spring to the ground.")]
    public SpringSettings? Y { get; init; }

    [Description("A spring against rotation.")]
    public SpringSettings? Rotation { get; init; }

    [Description("A pile group under the node, which holds all three directions.")]
    public SupportPilesSettings? Piles { get; init; }

    [Description("The direction in which its ground moves in an earthquake.")]
    public FrameDirection Motion { get; init; }

    [Description("The channel that measures the ground's acceleration there, if any.")]
    public string? Channel { get; init; }
}

internal sealed record FrameSpringSettings : SpringSettings
{
    [Description("The spring's name.")]
    public required string Name { get; init; }

    [Description("One node.")]
    public required string From { get; init; }

    [Description("The other node.")]
    public required string To { get; init; }

    [Description("The direction in which it acts.")]
    public required FrameDirection Direction { get; init; }
}

internal sealed record FramePlaceSettings : PlaceSettings
{
    [Description("The node's name. Give this, or member and at.")]
    public string? Node { get; init; }

    [Description("The member's name.")]
    public string? Member { get; init; }

    [Description("The distance from the member's start, m.")]
    public double? At { get; init; }

    [Description("The direction that is measured. Strain is along the member.")]
    public FrameDirection Direction { get; init; } = FrameDirection.Y;

    [Description("For strain: how far the gauge lies from the neutral axis, m; below it for a member that runs to the right.")]
    public double Depth { get; init; }
}
