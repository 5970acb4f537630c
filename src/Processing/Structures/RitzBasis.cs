using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Structures;

/// <summary>
/// A few shapes that stand for a large model at any parameter values: its lowest modes, its static shapes, and the static response
/// to the forces that each parameter's change sets up in them (Balmes, 1996). Rows are the degrees of freedom, then the supports.
/// </summary>
internal sealed class RitzBasis(SparseSymmetric stiffness, SparseSymmetric mass, EnvelopeCholesky factor, int dofs)
{
    private const int MostIterations = 40;
    private readonly int size = stiffness.Rows.Length;

    /// <param name="changes">Each parameter's term at its starting size, and each dashpot's scaled like a stiffness.</param>
    /// <param name="forces">Columns of forces whose static response must be exact, such as across nonlinear springs.</param>
    /// <returns>The basis, then one unit column per support; and the columns of the basis that move no mass.</returns>
    public (Matrix<double> Basis, int[] Massless) Build(int modeCount, IReadOnlyList<SparseSymmetric> changes, IEnumerable<Vector<double>> forces)
    {
        var modes = LowestModes(modeCount);
        var ground = Matrix<double>.Build.Dense(size, size - dofs, (row, support) => row == dofs + support ? 1 : 0);
        var influence = factor.Solve(stiffness * ground).Map(entry => -entry);
        var statics = Join(influence.EnumerateColumns().Concat(factor.Solve(Join(forces)).EnumerateColumns()));
        var basis = Extend(modes, UnitEnergy(statics), int.MaxValue);

        var quasiStatic = UnitEnergy(influence.MapIndexed((row, support, entry) => entry + ground.At(row, support)));
        var moving = Join(modes.EnumerateColumns().Concat(quasiStatic.EnumerateColumns()));
        var corrections = Join(changes.SelectMany(change => factor.Solve(change * moving).EnumerateColumns()));
        basis = Extend(basis, corrections, 2 * modeCount + 2 * changes.Count);

        var ritz = UndampedModes.Solve(stiffness.Congruent(basis), mass.Congruent(basis));
        var columns = basis.Times(ritz.Vectors).NormalizeColumns(double.PositiveInfinity).EnumerateColumns();
        return (Join(columns.Concat(ground.EnumerateColumns())), [.. Enumerable.Range(ritz.Count, basis.ColumnCount - ritz.Count)]);
    }

    // Subspace iteration (Bathe, 1982). The columns come back with V' K V = I.
    private Matrix<double> LowestModes(int count)
    {
        var random = new Random(1);
        var x = Matrix<double>.Build.Dense(size, Math.Min(dofs, 2 * count + 8), (row, _) => row < dofs ? random.NextDouble() - 0.5 : 0);
        var (last, found) = (0.0, 0);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var q = Dense.Qr(factor.Solve(mass * x)).Q;
            q = q.MapIndexed((row, _, entry) => row < dofs ? entry : 0);
            var ritz = UndampedModes.Solve(stiffness.Congruent(q), mass.Congruent(q));
            (x, found) = (q.Times(ritz.Vectors), Math.Min(count, ritz.Count));
            if (Math.Abs(ritz.Flexibilities[found - 1] - last) < 1e-8 * last)
            {
                break;
            }
            last = ritz.Flexibilities[found - 1];
        }
        return x.Block(0, size, 0, found);
    }

    // Adds the directions of most strain energy that the candidates have outside the basis.
    private Matrix<double> Extend(Matrix<double> basis, Matrix<double> candidates, int most)
    {
        if (candidates.ColumnCount == 0)
        {
            return basis;
        }
        var outside = candidates - basis.Times(Dense.Multiply(basis, stiffness * candidates, transposeA: true));
        var (energies, directions) = Dense.SymmetricEigen(stiffness.Congruent(outside));
        var kept = Enumerable.Range(0, energies.Length).Reverse().Where(i => energies[i] > 1e-10 * Math.Max(1, energies[^1])).Take(most).ToList();
        var added = outside.Times(Matrix<double>.Build.Dense(energies.Length, kept.Count, (row, i) => directions.At(row, kept[i]) / Math.Sqrt(energies[kept[i]])));
        return Join(basis.EnumerateColumns().Concat(added.EnumerateColumns()));
    }

    // A rigid movement has no energy and sets up no force, so it is left out.
    private Matrix<double> UnitEnergy(Matrix<double> shapes)
    {
        var stiffest = stiffness.Rows.Max(row => row.Select(entry => entry.Value).DefaultIfEmpty().Max());
        return Join(shapes.EnumerateColumns()
            .Zip((stiffness * shapes).EnumerateColumns(), (shape, force) => (Shape: shape, Energy: shape * force))
            .Where(column => column.Energy > 1e-14 * stiffest * Math.Pow(column.Shape.AbsoluteMaximum(), 2))
            .Select(column => column.Shape / Math.Sqrt(column.Energy)));
    }

    private Matrix<double> Join(IEnumerable<Vector<double>> columns)
    {
        double[] values = [.. columns.SelectMany(column => column.AsArray())];
        return Matrix<double>.Build.Dense(size, values.Length / size, values);
    }
}
