using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Structures;

/// <summary>Where something stands, for a sketch: metres along the bridge and upwards.</summary>
internal readonly record struct Position(double XM, double YM = 0);

/// <summary>A point of the ground that can move on its own.</summary>
/// <param name="Channel">The channel that measures its acceleration, if any.</param>
/// <param name="Parameters">The names of the stiffness parameters of the springs that stand on it.</param>
internal sealed record ModelSupport(string Name, Position Position, string? Channel, IReadOnlyList<string> Parameters);

/// <summary>A sensor, named by its channel, or a named point with none.</summary>
internal sealed record ModelPlace(string Name, Quantity Quantity, Position? Position);

/// <summary>A spring and its dashpot. A spring with a gap is open at rest, and is then no part of the stiffness matrix.</summary>
internal sealed record ModelSpring(string Name, Coefficient Stiffness, Coefficient Damping)
{
    public Coefficient? YieldForce { get; init; }

    /// <summary>The stiffness after yield, over that before.</summary>
    public Coefficient Hardening { get; init; } = Coefficient.Zero;

    public Coefficient? Gap { get; init; }

    public bool IsNonlinear => YieldForce is not null || Gap is not null;
}

/// <summary>The outline of a model. Each member joins two nodes, by their index.</summary>
internal sealed record ModelSketch(IReadOnlyList<Position> Nodes, IReadOnlyList<(int From, int To)> Members)
{
    /// <summary>For each member, the names of the stiffness parameters that act in it.</summary>
    public required IReadOnlyList<IReadOnlyList<string>> MemberParameters { get; init; }
}

/// <summary>The matrix to which a term adds.</summary>
internal enum MatrixKind
{
    Stiffness,
    Mass,
    Damping,
}

/// <summary>A constant matrix over the degrees of freedom and then the supports, scaled by a product of parameters.</summary>
/// <param name="IsBoundary">True for springs and dashpots to the ground.</param>
internal sealed record ModelTerm(MatrixKind Kind, bool IsBoundary, Coefficient Scale, Matrix<double> Matrix);

/// <summary>Damping that belongs to no one dashpot: alpha M + beta K, plus one ratio in every mode.</summary>
internal sealed record InherentDamping(Coefficient Alpha, Coefficient Beta, Coefficient Ratio);

/// <summary>
/// Linear readings of a model's motion: reading = <paramref name="Dofs"/> x + <paramref name="Supports"/> xg, one row each.
/// The second part is zero except on the ground, on a rigid support, or across a spring to the ground.
/// </summary>
internal sealed record Readings(Matrix<double> Dofs, Matrix<double> Supports)
{
    public static Readings Split(Matrix<double> rows, int dofs) =>
        new(rows.Block(0, rows.RowCount, 0, dofs), rows.Block(0, rows.RowCount, dofs, rows.ColumnCount - dofs));
}
