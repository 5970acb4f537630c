using BridgeMonitor.Processing.Physical.Piles;
using BridgeMonitor.Processing.Structures.Settings;

namespace BridgeMonitor.Processing.Structures;

/// <summary>Cuts a continuous beam into elements, and stands it on its supports.</summary>
internal sealed class BeamMesh(BeamSettings beam, ModelBuilder builder)
{
    private const int MostNodes = 20_000;
    private readonly List<double> stationsM = [0];
    private readonly List<Row> displacements = [];
    private readonly List<Row> rotations = [];

    public void Describe()
    {
        if (beam.Spans.Count == 0 || beam.Spans.Any(span => span is <= 0 or > 1e5) || beam.Spans.Count * beam.ElementsPerSpan > MostNodes)
        {
            builder.Report("spans", $"needs at least one length, each above 0 and at most 100 km, and at most {MostNodes} elements in all");
            return;
        }
        foreach (var span in beam.Spans)
        {
            var startM = stationsM[^1];
            stationsM.AddRange(Enumerable.Range(1, beam.ElementsPerSpan).Select(i => startM + span * i / beam.ElementsPerSpan));
        }
        var grounds = beam.Supports
            .Select((support, i) => builder.AddSupport(support.Name, new(stationsM[Index(support.Node, $"supports[{i}].node")]), support.Channel, $"supports[{i}].name"))
            .ToList();
        AddNodes(grounds);
        AddElements();
        AddSprings(grounds);
        foreach (var (i, mass) in beam.Masses.Index())
        {
            builder.Add(MatrixKind.Mass, builder.Value(mass.Mass, $"masses[{i}].mass", ParameterKind.Mass), displacements[Index(mass.Node, $"masses[{i}].node")]);
        }
        builder.AddPlaces(beam.Sensors, beam.Points, (_, place, key) => Locate(place, key));
    }

    private void AddNodes(List<Row> grounds)
    {
        var mass = builder.Value(beam.NodeMass, "node_mass", ParameterKind.Mass);
        for (var node = 1; node <= stationsM.Count; node++)
        {
            var rigid = beam.Supports.ToList().FindIndex(support => support.Node == node && support is { Stiffness: null, Piles: null });
            displacements.Add(rigid >= 0 ? grounds[rigid] : builder.AddDof($"the displacement of node {node}"));
            rotations.Add(beam.Supports.Any(support => support.Node == node && support.Clamped) ? Row.Fixed : builder.AddDof($"the rotation of node {node}"));
            builder.Add(MatrixKind.Mass, mass, displacements[^1]);
            builder.Nodes.Add(new(stationsM[node - 1]));
            builder.Deck.Add((stationsM[node - 1], displacements[^1]));
        }
    }

    private void AddElements()
    {
        var whole = (
            Modulus: builder.Value(beam.Modulus, "modulus", ParameterKind.Stiffness),
            Inertia: builder.Value(beam.Inertia, "inertia", ParameterKind.Stiffness),
            Mass: builder.Value(beam.MassPerLength, "mass_per_length", ParameterKind.Mass));
        var sections = Enumerable.Repeat(whole, stationsM.Count - 1).ToArray();
        foreach (var (i, segment) in beam.Segments.Index())
        {
            var key = $"segments[{i}]";
            var section = (
                segment.Modulus is null ? whole.Modulus : builder.Value(segment.Modulus, $"{key}.modulus", ParameterKind.Stiffness),
                segment.Inertia is null ? whole.Inertia : builder.Value(segment.Inertia, $"{key}.inertia", ParameterKind.Stiffness),
                segment.MassPerLength is null ? whole.Mass : builder.Value(segment.MassPerLength, $"{key}.mass_per_length", ParameterKind.Mass));
            var (first, last) = (Index(segment.From, $"{key}.from"), Index(segment.To, $"{key}.to"));
            if (segment.To <= segment.From || beam.Segments.Take(i).Any(other => other.From < segment.To && segment.From < other.To))
            {
                builder.Report(key, "must run from a lower node to a higher one, and overlap no other segment");
            }
            sections.AsSpan(first, Math.Max(0, last - first)).Fill(section);
        }
        foreach (var (i, section) in sections.Index())
        {
            var element = Element(i);
            element.AddBending(builder, section.Modulus * section.Inertia);
            builder.Add(MatrixKind.Mass, section.Mass * (element.LengthM / 2), element.W1);
            builder.Add(MatrixKind.Mass, section.Mass * (element.LengthM / 2), element.W2);
            builder.Members.Add((i, i + 1, section.Modulus * section.Inertia));
        }
    }

    private void AddSprings(List<Row> grounds)
    {
        foreach (var (i, support) in beam.Supports.Index())
        {
            var key = $"supports[{i}]";
            var node = Index(support.Node, $"{key}.node");
            if (support.Stiffness is not null)
            {
                builder.AddSpring(support.Name, support, displacements[node] - grounds[i], isBoundary: true, key);
            }
            else if ((support.Damping ?? support.YieldForce ?? support.Gap) is not null)
            {
                builder.Report($"{key}.stiffness", "is needed beside damping, yield_force or gap; without it the support is rigid");
            }
            if (support.Piles is { } piles)
            {
                var cap = beam.Plane == BendingPlane.Vertical
                    ? new PileSupport { Vertical = displacements[node] - grounds[i], Rocking = rotations[node] }
                    : new PileSupport { Sway = displacements[node] - grounds[i], Torsion = rotations[node] };
                cap.Add(builder, piles, $"{key}.piles");
            }
            var rotation = builder.Value(support.RotationStiffness, $"{key}.rotation_stiffness", ParameterKind.Stiffness);
            builder.Add(MatrixKind.Stiffness, rotation, rotations[node], isBoundary: true);
        }
        foreach (var (i, spring) in beam.Springs.Index())
        {
            var support = builder.Supports.FindIndex(candidate => candidate.Name == spring.Support);
            if (support < 0)
            {
                builder.Report($"springs[{i}].support", $"there is no support '{spring.Support}'");
                continue;
            }
            var node = Index(beam.Supports[support].Node, $"supports[{support}].node");
            builder.AddSpring(spring.Name, spring, displacements[node] - grounds[support], isBoundary: true, $"springs[{i}]");
        }
    }

    private (Row, Position?) Locate(BeamPlaceSettings place, string key)
    {
        var atM = place.Node is { } node ? stationsM[Index(node, $"{key}.node")] : place.At ?? 0;
        if (place.Node is null == place.At is null)
        {
            builder.Report(key, "needs either node or at");
        }
        if (atM < 0 || atM > stationsM[^1] * (1 + 1e-12))
        {
            builder.Report($"{key}.at", $"{atM} m is not on the beam, which runs from 0 to {stationsM[^1]} m");
        }
        if (place.Quantity == PlaceQuantity.Strain != place.Depth is not null)
        {
            builder.Report(key, "depth and quantity: strain go together");
        }
        var index = Math.Clamp(stationsM.FindLastIndex(stationM => stationM <= atM), 0, stationsM.Count - 2);
        var element = Element(index);
        var fraction = (atM - stationsM[index]) / element.LengthM;
        return (place.Depth is { } depthM ? depthM * element.Curvature(fraction) : element.Displacement(fraction), new Position(atM));
    }

    private BeamElement Element(int i) => new(stationsM[i + 1] - stationsM[i], displacements[i], rotations[i], displacements[i + 1], rotations[i + 1]);

    private int Index(int node, string key)
    {
        if (node < 1 || node > stationsM.Count)
        {
            builder.Report(key, $"there is no node {node}; the beam has nodes 1 to {stationsM.Count}");
        }
        return Math.Clamp(node, 1, stationsM.Count) - 1;
    }
}
