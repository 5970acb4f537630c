namespace BridgeMonitor.Processing.Structures;

/// <summary>An Euler-Bernoulli element, from the transverse displacements w and rotations theta of its two ends.</summary>
internal sealed record BeamElement(double LengthM, Row W1, Row Theta1, Row W2, Row Theta2)
{
    private Row Chord => 1 / LengthM * (W2 - W1);

    /// <summary>The usual 4 x 4 matrix, written as its two ways of bending: in an arc, and in an S.</summary>
    public void AddBending(ModelBuilder builder, Coefficient rigidity)
    {
        builder.Add(MatrixKind.Stiffness, rigidity * (1 / LengthM), Theta2 - Theta1);
        builder.Add(MatrixKind.Stiffness, rigidity * (3 / LengthM), Theta1 + Theta2 - 2 * Chord);
    }

    /// <summary>Hermite interpolation at a fraction s of the length.</summary>
    public Row Displacement(double s) =>
        (1 - s) * W1 + s * W2 + LengthM * s * (1 - s) * ((1 - s) * (Theta1 - Chord) - s * (Theta2 - Chord));

    public Row Curvature(double s) => 1 / LengthM * ((6 * s - 4) * (Theta1 - Chord) + (6 * s - 2) * (Theta2 - Chord));
}
