using BridgeMonitor.Processing.Physical.Piles;
using BridgeMonitor.Processing.Structures.Settings;

namespace BridgeMonitor.Processing.Structures;

/// <summary>Cuts a plane frame's members into elements, and joins them to their springs and supports.</summary>
internal sealed class FrameMesh(FrameSettings frame, ModelBuilder builder)
{
    private readonly Dictionary<string, Joint> joints = [];
    private readonly Dictionary<string, List<Element>> namedMembers = [];
    private readonly List<Element> elements = [];

    public void Describe()
    {
        var grounds = frame.Supports.Select((support, i) => builder.AddSupport(
            support.Name, frame.Nodes.TryGetValue(support.Node, out var node) ? new(node.X, node.Y) : default, support.Channel, $"supports[{i}].name")).ToList();
        Row Ground(int support, FrameDirection direction) => frame.Supports[support].Motion == direction ? grounds[support] : Row.Fixed;
        foreach (var (name, node) in frame.Nodes)
        {
            var joint = joints[name] = AddJoint(new(node.X, node.Y), $"node '{name}'", direction =>
                frame.Supports.ToList().FindIndex(s => s.Node == name && s.Fixed.Contains(direction)) is >= 0 and var i ? Ground(i, direction) : null);
            AddMass(joint, builder.Value(node.Mass, $"nodes.{name}.mass", ParameterKind.Mass));
            builder.Add(MatrixKind.Mass, builder.Value(node.RotaryInertia, $"nodes.{name}.rotary_inertia", ParameterKind.Mass), joint[FrameDirection.Rotation]);
        }
        foreach (var (i, member) in frame.Members.Index())
        {
            AddMember(member, $"members[{i}]");
        }
        foreach (var (i, support) in frame.Supports.Index())
        {
            var joint = Find(support.Node, $"supports[{i}].node");
            AddSupport(support, direction => joint[direction] - Ground(i, direction), $"supports[{i}]");
        }
        foreach (var (i, spring) in frame.Springs.Index())
        {
            var (from, to) = (Find(spring.From, $"springs[{i}].from"), Find(spring.To, $"springs[{i}].to"));
            builder.AddSpring(spring.Name, spring, to[spring.Direction] - from[spring.Direction], isBoundary: false, $"springs[{i}]");
            builder.Members.Add((from.Index, to.Index, builder.Springs[^1].Spring.Stiffness));
        }
        var level = elements.Where(element => element.Sin == 0).SelectMany(element => new[] { element.Start, element.End }).ToList();
        var deckHeightM = level.Select(joint => joint.Position.YM).DefaultIfEmpty().Max();
        builder.Deck.AddRange(level.Where(j => j.Position.YM == deckHeightM).DistinctBy(j => j.Position).Select(j => (j.Position.XM, j[FrameDirection.Y])));
        builder.AddPlaces(frame.Sensors, frame.Points, (_, place, key) => Locate(place, key));
    }

    private Joint AddJoint(Position position, string name, Func<FrameDirection, Row?> held)
    {
        builder.Nodes.Add(position);
        return new(builder.Nodes.Count - 1, position, [.. Enum.GetValues<FrameDirection>().Select(d => held(d) ?? builder.AddDof($"{name} in {Json.Word(d)}"))]);
    }

    private void AddMass(Joint joint, Coefficient mass)
    {
        builder.Add(MatrixKind.Mass, mass, joint[FrameDirection.X]);
        builder.Add(MatrixKind.Mass, mass, joint[FrameDirection.Y]);
    }

    private void AddMember(MemberSettings member, string key)
    {
        var (from, to) = (Find(member.From, $"{key}.from"), Find(member.To, $"{key}.to"));
        var modulus = builder.Value(member.Modulus, $"{key}.modulus", ParameterKind.Stiffness);
        var axial = modulus * builder.Value(member.Area, $"{key}.area", ParameterKind.Stiffness);
        var bending = modulus * builder.Value(member.Inertia, $"{key}.inertia", ParameterKind.Stiffness);
        var mass = builder.Value(member.MassPerLength, $"{key}.mass_per_length", ParameterKind.Mass);
        if (from.Position == to.Position && from.Index >= 0 && to.Index >= 0)
        {
            builder.Report(key, "has no length; join nodes at one place by springs");
        }
        var (start, (dx, dy)) = (from, (to.Position.XM - from.Position.XM, to.Position.YM - from.Position.YM));
        for (var i = 1; i <= member.Elements; i++)
        {
            var position = new Position(from.Position.XM + dx * i / member.Elements, from.Position.YM + dy * i / member.Elements);
            var element = new Element(start, i == member.Elements ? to : AddJoint(position, $"the member from '{member.From}' to '{member.To}'", _ => null));
            builder.Add(MatrixKind.Stiffness, axial * element.LengthM, element.Strain);
            element.Beam.AddBending(builder, bending);
            AddMass(element.Start, mass * (element.LengthM / 2));
            AddMass(element.End, mass * (element.LengthM / 2));
            builder.Members.Add((element.Start.Index, element.End.Index, axial * bending));
            elements.Add(element);
            start = element.End;
        }
        if (member.Name is not null && !namedMembers.TryAdd(member.Name, elements[^member.Elements..]))
        {
            builder.Report($"{key}.name", $"two members are named '{member.Name}'");
        }
    }

    private void AddSupport(FrameSupportSettings support, Func<FrameDirection, Row> relative, string key)
    {
        foreach (var (direction, spring) in Enum.GetValues<FrameDirection>().Zip([support.X, support.Y, support.Rotation]))
        {
            var word = Json.Word(direction);
            if (spring is not null && support.Fixed.Contains(direction))
            {
                builder.Report($"{key}.{word}", "is both fixed and on a spring");
            }
            else if (spring is not null)
            {
                builder.AddSpring($"{support.Name}.{word}", spring, relative(direction), isBoundary: true, $"{key}.{word}");
            }
        }
        if (support.Piles is { } piles)
        {
            new PileSupport { Sway = relative(FrameDirection.X), Vertical = relative(FrameDirection.Y), Rocking = -1 * relative(FrameDirection.Rotation) }
                .Add(builder, piles, $"{key}.piles");
        }
    }

    private (Row, Position?) Locate(FramePlaceSettings place, string key)
    {
        var isStrain = place.Quantity == PlaceQuantity.Strain;
        if (place is { Node: { } node, Member: null, At: null } && !isStrain)
        {
            var joint = Find(node, $"{key}.node");
            return (joint[place.Direction], joint.Position);
        }
        if (place is not { Node: null, Member: { } name, At: { } atM } || place.Direction == FrameDirection.Rotation)
        {
            builder.Report(key, "needs either node, or member and at. Strain is measured on a member, and rotation at a node");
            return (Row.Fixed, null);
        }
        if (!namedMembers.TryGetValue(name, out var member) || atM < 0 || atM > member.Sum(e => e.LengthM) * (1 + 1e-9))
        {
            builder.Report(key, member is null ? $"there is no member named '{name}'" : $"{atM} m is not on '{name}', which is {member.Sum(e => e.LengthM):G6} m long");
            return (Row.Fixed, null);
        }
        var index = Math.Min((int)(atM / member[0].LengthM), member.Count - 1);
        var (element, s) = (member[index], atM / member[0].LengthM - index);
        var (along, across) = ((1 - s) * element.Along(element.Start) + s * element.Along(element.End), element.Beam.Displacement(s));
        var row = isStrain ? element.Strain + place.Depth * element.Beam.Curvature(s)
            : place.Direction == FrameDirection.X ? element.Cos * along - element.Sin * across
            : element.Sin * along + element.Cos * across;
        return (row, new Position(member[0].Start.Position.XM + atM * element.Cos, member[0].Start.Position.YM + atM * element.Sin));
    }

    private Joint Find(string name, string key)
    {
        if (!joints.TryGetValue(name, out var joint))
        {
            builder.Report(key, $"there is no node '{name}'; the nodes are {string.Join(", ", joints.Keys)}");
        }
        return joint ?? new(-1, default, [Row.Fixed, Row.Fixed, Row.Fixed]);
    }

    private sealed record Joint(int Index, Position Position, Row[] Rows)
    {
        public Row this[FrameDirection direction] => Rows[(int)direction];
    }

    private sealed record Element(Joint Start, Joint End)
    {
        public double LengthM => double.Hypot(End.Position.XM - Start.Position.XM, End.Position.YM - Start.Position.YM);

        public double Cos => (End.Position.XM - Start.Position.XM) / LengthM;

        public double Sin => (End.Position.YM - Start.Position.YM) / LengthM;

        public Row Strain => 1 / LengthM * (Along(End) - Along(Start));

        public BeamElement Beam => new(LengthM, Across(Start), Start[FrameDirection.Rotation], Across(End), End[FrameDirection.Rotation]);

        public Row Along(Joint joint) => Cos * joint[FrameDirection.X] + Sin * joint[FrameDirection.Y];

        private Row Across(Joint joint) => Cos * joint[FrameDirection.Y] - Sin * joint[FrameDirection.X];
    }
}
