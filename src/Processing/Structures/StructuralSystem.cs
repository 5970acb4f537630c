using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Structures;

/// <summary>
/// A model at one set of parameter values, with massless degrees of freedom condensed out. With x and the support motions xg absolute,
/// <c>M x'' + C x' + K x = SupportStiffness xg + SupportDamping xg' + SupportMass xg'' + loads</c>.
/// </summary>
internal sealed record StructuralSystem
{
    public required Matrix<double> Mass { get; init; }

    public required Matrix<double> Damping { get; init; }

    public required Matrix<double> Stiffness { get; init; }

    /// <summary>The share of <see cref="Stiffness"/> that is springs to the ground.</summary>
    public required Matrix<double> BoundaryStiffness { get; init; }

    /// <summary>The share of <see cref="Damping"/> that is dashpots to the ground.</summary>
    public required Matrix<double> BoundaryDamping { get; init; }

    /// <summary>Minus K_g, one column per support.</summary>
    public required Matrix<double> SupportStiffness { get; init; }

    /// <summary>The dashpots' coupling, plus inherent damping times <see cref="Influence"/>, since that acts on the dynamic part alone.</summary>
    public required Matrix<double> SupportDamping { get; init; }

    /// <summary>Zero unless a mass is tied to the ground's own acceleration, as the soil's added mass is.</summary>
    public required Matrix<double> SupportMass { get; init; }

    /// <summary>L = -K^-1 K_g: the static shape under a unit movement of each support.</summary>
    public required Matrix<double> Influence { get; init; }

    /// <summary>Each sensor's displacement, or strain. Its quantity says which time derivative it measures.</summary>
    public required Readings Sensors { get; init; }

    /// <summary>The displacement of each named point. A force there acts through the same row.</summary>
    public required Readings Points { get; init; }

    /// <summary>The elongation of each spring.</summary>
    public required Readings Springs { get; init; }

    /// <summary>The displacement of the deck at each of the model's stations.</summary>
    public required Readings Deck { get; init; }

    public int Size => Mass.RowCount;

    public UndampedModes Modes() => UndampedModes.Solve(Stiffness, Mass);
}
