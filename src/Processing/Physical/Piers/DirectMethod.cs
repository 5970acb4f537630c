using BridgeMonitor.Processing.Modal;
using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.LinearAlgebra;
using static BridgeMonitor.Processing.Physical.Piers.PierQuantities;
using Complex = System.Numerics.Complex;

namespace BridgeMonitor.Processing.Physical.Piers;

/// <summary>The pier's mass, damping and stiffness matrices, over u_d, u_p, phi_p, u_f and phi_f.</summary>
internal sealed record PierMatrices(Matrix<double> Mass, Matrix<double> Damping, Matrix<double> Stiffness);

/// <summary>
/// The method of Carbonari, Dezi, Arezzo and Gara (2022): subspace identification, continuous time, physical coordinates, then M, C and K.
/// It needs no starting values, but it needs all ten poles, and noise hides the heavily damped ones.
/// </summary>
internal static class DirectMethod
{
    private const int Dofs = 5;
    private const int BlockRows = 12;

    /// <summary>Throws <see cref="ArithmeticException"/> where the record does not hold a model of this form.</summary>
    /// <param name="layout">The model at rough values: only its orders of magnitude are used, and where its sensors and its force stand.</param>
    /// <param name="responses">All seven sensors, in the model's order.</param>
    public static PierMatrices Identify(DrivenSystem layout, PierInput kind, double[] input, double[][] responses, double rateHz, double deckMassKg)
    {
        // Equation (24) is the least-squares inverse of the sensor layout.
        var dofs = layout.Sensors.PseudoInverse() * Matrix<double>.Build.DenseOfRowArrays(responses);
        var model = Moesp.Realise([input], dofs.ToRowArrays(), rateHz, 2 * Dofs, BlockRows);
        var a = Logarithm(model.A) * rateHz;

        // Integrating the accelerations once and twice gives the physical state: T = [D A^-2; D A^-1], for the misprinted (32).
        var velocities = model.C * a.Inverse();
        var physical = model.C * (velocities * a.Inverse()).Stack(velocities).Inverse();
        var (x, y) = (-physical.SubMatrix(0, Dofs, 0, Dofs), -physical.SubMatrix(0, Dofs, Dofs, Dofs));

        var mass = SymmetrisingMass(x, y, layout.System);
        // M Z = b fixes the scale under a force (37), and the deck's mass does under ground motion (40).
        var load = mass * model.D.Column(0);
        mass *= kind == PierInput.Force ? layout.Load * layout.Load / (layout.Load * load) : deckMassKg / mass[0, 0];
        return new(mass, Dense.Symmetric(mass * y), Dense.Symmetric(mass * x));
    }

    /// <summary>Section 2.4: every quantity of the model from its matrices, with the foundation's as totals.</summary>
    public static Dictionary<string, double> Quantities(PierMatrices matrices, PierGeometry geometry, double foundationMassKg)
    {
        var (m, c, k) = matrices;
        var (hd, hc, hp, hf) = (geometry.DeckOffset, geometry.CapHeight, geometry.PierHeight, geometry.FoundationHeight);
        var (capMass, lateral) = (2 / hc * m[1, 2], k[1, 1] - k[0, 0]);
        var (pierMass, bending) = (2 * (m[1, 1] - capMass), k[2, 2] + k[0, 2] * (hc + hd) - lateral * hp * hp / 4);

        // The paper takes alpha and beta from two modes, whose damping is partly the soil's. The first three rows of C hold them alone.
        var entries = (from row in Enumerable.Range(0, 3) from column in Enumerable.Range(row, 3 - row) select (row, column, Size: Math.Sqrt(Math.Abs(c[row, row] * c[column, column])))).ToList();
        var rayleigh = Dense.LeastSquares(
            Matrix<double>.Build.DenseOfRowArrays(entries.Select(e => new[] { m[e.row, e.column] / e.Size, k[e.row, e.column] / e.Size })),
            Matrix<double>.Build.DenseOfRowArrays(entries.Select(e => new[] { c[e.row, e.column] / e.Size })));
        var (alpha, beta) = (rayleigh[0, 0], rayleigh[1, 0]);

        var quantities = new Dictionary<string, double>
        {
            [DeckMass] = m[0, 0],
            [CapMass] = capMass,
            [PierMass] = pierMass,
            [FoundationMass] = foundationMassKg,
            [Bearing] = k[0, 0],
            [Lateral] = lateral,
            [Bending] = bending,
            [Alpha] = alpha,
            [Beta] = beta,
        };
        // What the superstructure adds to the foundation's entries (4,4), (4,5) and (5,5).
        static Vector<double> Lever(double heightM) => Vector<double>.Build.Dense([1, heightM, heightM * heightM]);
        var ownMass = pierMass / 2 * Lever(hf) + foundationMassKg * Lever(hf / 2);
        var ownStiffness = lateral * Lever(hf + hp / 2) + Vector<double>.Build.Dense([0, 0, bending]);
        foreach (var (names, total, own) in new[] { (SoilMass, m, ownMass), (SoilStiffness, k, ownStiffness), (SoilDamping, c, alpha * ownMass + beta * ownStiffness) })
        {
            (quantities[names.Sway], quantities[names.Coupling], quantities[names.Rocking]) = (total[3, 3] - own[0], own[1] - total[3, 4], total[4, 4] - own[2]);
        }
        return quantities;
    }

    private static Matrix<double> Logarithm(Matrix<double> a)
    {
        var (poles, vectors) = Dense.Eigen(a);
        if (poles.Any(pole => pole.Magnitude >= 1 || pole is { Imaginary: 0, Real: <= 0 }))
        {
            throw new ArithmeticException("some of the ten poles are unstable, or lie at half the sample rate");
        }
        var v = Matrix<Complex>.Build.DenseOfColumnArrays(vectors);
        return (v * Matrix<Complex>.Build.DenseOfDiagonalArray([.. poles.Select(pole => Complex.Log(pole))]) * v.Inverse()).Map(entry => entry.Real);
    }

    // Equation (35): the symmetric M that makes M X and M Y symmetric. The soil's damping is not classical, so only its scale is free.
    // The deck, the cap and the foundation share no mass. Leaving those entries out keeps rounding from cutting the deck loose from the rest.
    private static Matrix<double> SymmetrisingMass(Matrix<double> x, Matrix<double> y, StructuralSystem start)
    {
        var pairs = (from row in Enumerable.Range(0, Dofs) from column in Enumerable.Range(row, Dofs - row) select (row, column)).ToList();
        // The starting model only sets the units, so that translations and rotations count alike.
        static double Size(Matrix<double> a, (int Row, int Column) p) => Math.Sqrt(a[p.Row, p.Row] * a[p.Column, p.Column]);
        var units = pairs.Where(p => p.row == p.column || p is (1, 2) or (3, 4))
            .Select(p => Matrix<double>.Build.Dense(Dofs, Dofs, (i, j) => (i, j) == p || (j, i) == p ? Size(start.Mass, p) : 0))
            .ToList();
        IEnumerable<double> Skew(Matrix<double> a, Matrix<double> like) => pairs.Select(p => (a[p.row, p.column] - a[p.column, p.row]) / Size(like, p));
        var equations = Matrix<double>.Build.DenseOfColumnArrays(units.Select(unit => Skew(unit * x, start.Stiffness).Concat(Skew(unit * y, start.Damping)).ToArray()));
        var weights = Dense.Svd(equations).V.Column(units.Count - 1);
        return units.Select((unit, i) => unit * weights[i]).Aggregate((sum, part) => sum + part);
    }
}
