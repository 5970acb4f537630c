using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Structures;

/// <summary>
/// A linear structure whose matrices are sums of constant terms, each scaled by a product of named parameters.
/// It serves simulation, load estimation, updating and earthquakes alike. It never changes, so threads can share it.
/// </summary>
internal sealed record StructuralModel
{
    public required IReadOnlyList<ModelParameter> Parameters { get; init; }

    public required IReadOnlyList<ModelSupport> Supports { get; init; }

    public required IReadOnlyList<ModelPlace> Sensors { get; init; }

    public required IReadOnlyList<ModelPlace> Points { get; init; }

    public required IReadOnlyList<ModelSpring> Springs { get; init; }

    /// <summary>Distances along the deck, rising, at which its displacement is known. Moving loads act between them.</summary>
    public required IReadOnlyList<double> DeckStationsM { get; init; }

    public required ModelSketch Sketch { get; init; }

    /// <summary>Doubts about the description, such as piles outside the range of their formulas.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>False for a table of modes with no modal masses. Loads are then per unit modal mass.</summary>
    public bool HasMasses { get; init; } = true;

    /// <summary>True where the coordinates are modes that the settings list, and not displacements.</summary>
    public bool IsModeTable { get; init; }

    /// <summary>The number of coordinates of the terms, not counting the supports that follow them.</summary>
    public required int Size { get; init; }

    /// <summary>The degrees of freedom as described, which is more than <see cref="Size"/> if the model was reduced.</summary>
    public required int FullSize { get; init; }

    /// <summary>How many of the lowest modes hold. Those of a reduced model beyond them only carry static flexibility.</summary>
    public required int TrustedModes { get; init; }

    /// <summary>The relative error in frequency, left after updating, beyond which the model does not fit.</summary>
    public double FitTolerance { get; init; }

    public required IReadOnlyList<ModelTerm> Terms { get; init; }

    public required InherentDamping Damping { get; init; }

    /// <summary>Rows over the terms' coordinates: the sensors, the points, the springs and the deck stations, in that order.</summary>
    public required Matrix<double> Rows { get; init; }

    /// <summary>A fresh array of the starting values, in the order of <see cref="Parameters"/>.</summary>
    public double[] StartValues() => [.. Parameters.Select(parameter => parameter.Start)];

    /// <summary>The starting values, with some replaced by name.</summary>
    public double[] Values(params IEnumerable<(string Name, double Value)> replacements)
    {
        var values = StartValues();
        foreach (var (name, value) in replacements)
        {
            values[IndexOf(name)] = value;
        }
        return values;
    }

    public int IndexOf(string parameter) => Parameters.Select(p => p.Name).ToList().IndexOf(parameter) is >= 0 and var index
        ? index
        : throw new InputException($"the model has no parameter '{parameter}'. It has {(Parameters.Count == 0 ? "none" : string.Join(", ", Parameters.Select(p => p.Name)))}");

    /// <summary>The sum of some terms, over the coordinates and the supports.</summary>
    public Matrix<double> Sum(IReadOnlyList<double> values, Func<ModelTerm, bool> include)
    {
        var size = Size + Supports.Count;
        var sum = new double[size * size];
        foreach (var term in Terms.Where(include))
        {
            Simd.AddScaled(sum, term.Scale.At(values), Dense.Values(term.Matrix));
        }
        return Matrix<double>.Build.Dense(size, size, sum);
    }

    public StructuralSystem Assemble(IReadOnlyList<double> values)
    {
        var fullMass = Sum(values, term => term.Kind == MatrixKind.Mass);
        var fullStiffness = Sum(values, term => term.Kind == MatrixKind.Stiffness);
        var expand = Condensation(fullStiffness, fullMass);
        var size = expand.ColumnCount - Supports.Count;
        Matrix<double> Own(Matrix<double> matrix) => matrix.Block(0, size, 0, size);
        Matrix<double> Coupling(Matrix<double> matrix) => matrix.Block(0, size, size, Supports.Count).Map(entry => -entry);

        var mass = fullMass.Congruent(expand);
        var stiffness = fullStiffness.Congruent(expand);
        var dashpots = Sum(values, term => term.Kind == MatrixKind.Damping).Congruent(expand);
        var inherent = Inherent(Own(stiffness), Own(mass), values);
        var influence = Supports.Count == 0 ? Coupling(stiffness) : Own(stiffness).Factor().Solve(Coupling(stiffness));
        var rows = Rows.Times(expand);
        Readings Take(int first, int count) => Readings.Split(rows.Block(first, count, 0, rows.ColumnCount), size);
        return new()
        {
            Mass = Own(mass),
            Stiffness = Own(stiffness),
            Damping = Own(dashpots) + inherent,
            BoundaryStiffness = Own(Sum(values, term => term is { Kind: MatrixKind.Stiffness, IsBoundary: true }).Congruent(expand)),
            BoundaryDamping = Own(Sum(values, term => term is { Kind: MatrixKind.Damping, IsBoundary: true }).Congruent(expand)),
            SupportStiffness = Coupling(stiffness),
            SupportDamping = Coupling(dashpots) + inherent.Times(influence),
            SupportMass = Coupling(mass),
            Influence = influence,
            Sensors = Take(0, Sensors.Count),
            Points = Take(Sensors.Count, Points.Count),
            Springs = Take(Sensors.Count + Points.Count, Springs.Count),
            Deck = Take(Sensors.Count + Points.Count + Springs.Count, DeckStationsM.Count),
        };
    }

    // Guyan (1965). It is exact here, because only coordinates with no mass are removed.
    private Matrix<double> Condensation(Matrix<double> stiffness, Matrix<double> mass)
    {
        var massless = Enumerable.Range(0, Size).Where(dof => mass.At(dof, dof) == 0).ToArray();
        var kept = Enumerable.Range(0, stiffness.RowCount).Except(massless).ToArray();
        var expand = Matrix<double>.Build.Dense(stiffness.RowCount, kept.Length, (row, column) => row == kept[column] ? 1 : 0);
        if (massless.Length > 0)
        {
            var followers = stiffness.Pick(massless, massless).Factor().Solve(stiffness.Pick(massless, kept));
            for (var i = 0; i < massless.Length; i++)
            {
                expand.SetRow(massless[i], -followers.Row(i));
            }
        }
        return expand;
    }

    private Matrix<double> Inherent(Matrix<double> stiffness, Matrix<double> mass, IReadOnlyList<double> values)
    {
        var damping = Damping.Alpha.At(values) * mass + Damping.Beta.At(values) * stiffness;
        if (Damping.Ratio.At(values) is > 0 and var ratio)
        {
            var modes = UndampedModes.Solve(stiffness, mass);
            var momenta = mass * modes.Shapes(modes.Count);
            damping += momenta.MapIndexed((_, mode, entry) => entry * 2 * ratio * modes.Omega(mode)).TransposeAndMultiply(momenta);
        }
        return damping;
    }
}
