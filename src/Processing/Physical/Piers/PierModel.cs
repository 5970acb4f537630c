using BridgeMonitor.Processing.Physical.Piles;
using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Structures.Settings;
using static BridgeMonitor.Processing.Physical.Piers.PierQuantities;

namespace BridgeMonitor.Processing.Physical.Piers;

/// <summary>
/// Equations (3) to (9) of Carbonari, Dezi, Arezzo and Gara (2022), over the deck's translation, and the translation and rotation
/// of the pier's top and of the foundation's underside. Each matrix is written as the sum of its parts' own motions.
/// </summary>
internal sealed class PierModel(PierSettings pier, ModelBuilder builder)
{
    /// <summary>The point at which the force acts.</summary>
    public const string Shaker = "shaker";

    public void Describe()
    {
        var (hd, hc, hp, hf) = (pier.Geometry.DeckOffset, pier.Geometry.CapHeight, pier.Geometry.PierHeight, pier.Geometry.FoundationHeight);
        var (ud, up, phiP) = (builder.AddDof("the deck"), builder.AddDof("the top of the pier"), builder.AddDof("the rotation of the pier's top"));
        var (uf, phiF) = (builder.AddDof("the foundation"), builder.AddDof("the rotation of the foundation"));
        var ground = builder.AddSupport("ground", new(0), pier.Channels.Ground, "channels.ground");
        var pierBase = uf + hf * phiF;

        AddMass(Value(DeckMass, ParameterKind.Mass), ud, ground);
        AddMass(Value(CapMass, ParameterKind.Mass), up + hc / 2 * phiP, ground);
        AddMass(Value(PierMass, ParameterKind.Mass) * 0.5, up, ground);
        AddMass(Value(PierMass, ParameterKind.Mass) * 0.5, pierBase, ground);
        AddMass(Value(FoundationMass, ParameterKind.Mass), uf + hf / 2 * phiF, ground);

        AddSpring("bearing", Bearing, ud - up - (hc + hd) * phiP, new() { YieldForce = Text(YieldForce), Hardening = Text(Hardening) });
        AddSpring("pier.shear", Lateral, up - pierBase - hp / 2 * (phiP + phiF), new());
        AddSpring("pier.bending", Bending, phiP - phiF, new());

        AddSoil(MatrixKind.Stiffness, ParameterKind.Stiffness, SoilStiffness, uf - ground, phiF);
        AddSoil(MatrixKind.Damping, ParameterKind.Damping, SoilDamping, uf - ground, phiF);
        AddSoil(MatrixKind.Mass, ParameterKind.Mass, SoilMass, uf - ground, phiF);

        var (halfCap, halfFoundation, capTopM) = (pier.Geometry.CapSensorSpacing / 2, pier.Geometry.FoundationSensorSpacing / 2, hf + hp + hc);
        (Row Row, Position Position)[] sensors =
        [
            (pierBase, new(0, hf)),
            (halfFoundation * phiF, new(-halfFoundation, hf)),
            (-halfFoundation * phiF, new(halfFoundation, hf)),
            (up + hc * phiP, new(0, capTopM)),
            (halfCap * phiP, new(-halfCap, capTopM)),
            (-halfCap * phiP, new(halfCap, capTopM)),
            (ud, new(0, capTopM + hd)),
        ];
        builder.Sensors.AddRange(pier.Channels.Responses.Zip(sensors, (id, sensor) => (new ModelPlace(id, Quantity.Acceleration, sensor.Position), sensor.Row)));
        var shaker = sensors[pier.ForceAt == ShakerPlace.Deck ? ^1 : 0];
        builder.Points.Add((new(Shaker, Quantity.Acceleration, shaker.Position), shaker.Row));
        builder.Nodes.AddRange([.. sensors.Select(sensor => sensor.Position), new(0)]);
        var column = Value(Lateral, ParameterKind.Stiffness) * Value(Bending, ParameterKind.Stiffness);
        builder.Members.AddRange([(7, 0, Coefficient.One), (1, 2, Coefficient.One), (0, 3, column), (4, 5, Coefficient.One), (3, 6, Value(Bearing, ParameterKind.Stiffness))]);
        builder.Warnings.AddRange(pier.Piles is null ? [] : new PileGroup(pier.Piles).Warnings.Select(warning => $"model.piles: {warning}"));
    }

    private string? Text(string name) =>
        pier.Known.TryGetValue(name, out var known) ? known.ToString("R") : Linear.Contains(name) || pier.Parameters.ContainsKey(name) ? name : null;

    private Coefficient Value(string name, ParameterKind kind) => builder.Value(Text(name), $"parameters.{name}", kind);

    // Rayleigh damping belongs to the superstructure alone, and acts on its motion against the ground.
    private void AddMass(Coefficient mass, Row motion, Row ground)
    {
        builder.Add(MatrixKind.Mass, mass, motion);
        builder.Add(MatrixKind.Damping, mass * Value(Alpha, ParameterKind.Damping), motion - ground);
    }

    private void AddSpring(string name, string stiffness, Row elongation, SpringSettings law)
    {
        builder.AddSpring(name, law with { Stiffness = Text(stiffness) }, elongation, isBoundary: false, $"parameters.{stiffness}");
        builder.Add(MatrixKind.Damping, Value(stiffness, ParameterKind.Stiffness) * Value(Beta, ParameterKind.Damping), elongation);
    }

    private void AddSoil(MatrixKind kind, ParameterKind role, SoilNames names, Row sway, Row rocking)
    {
        builder.Add(kind, Value(names.Sway, role), sway, isBoundary: true);
        builder.Add(kind, Value(names.Rocking, role), rocking, isBoundary: true);
        // The off-diagonal pair, as a difference of two squares.
        builder.Add(kind, Value(names.Coupling, role) * 0.5, sway - rocking, isBoundary: true);
        builder.Add(kind, Value(names.Coupling, role) * -0.5, sway + rocking, isBoundary: true);
    }
}
