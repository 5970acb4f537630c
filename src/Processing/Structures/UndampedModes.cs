using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Structures;

/// <summary>The solutions of K v = omega^2 M v, lowest first.</summary>
/// <param name="Flexibilities">1 / omega^2 of every vector, which is zero for one that moves no mass.</param>
/// <param name="Vectors">All the vectors, scaled so that V' K V = I.</param>
/// <param name="Count">How many of them move mass, and so are modes.</param>
internal sealed record UndampedModes(double[] Flexibilities, Matrix<double> Vectors, int Count)
{
    private const double Massless = 1e-13;
    private const double NegligibleEnergy = 1e-10;

    /// <summary>Factors K and not M, which allows a singular M and is most accurate for the lowest modes.</summary>
    public static UndampedModes Solve(Matrix<double> stiffness, Matrix<double> mass)
    {
        var inverseFactor = InvertLower(stiffness.Factor().Factor).Transpose();
        var dynamic = mass.Congruent(inverseFactor);
        var (values, vectors) = Dense.SymmetricEigen((dynamic + dynamic.Transpose()) * -0.5);
        var flexibilities = Array.ConvertAll(values, value => Math.Max(0, -value));
        return new(flexibilities, inverseFactor.Times(vectors), flexibilities.Count(value => value > Massless * flexibilities[0]));
    }

    public double Omega(int mode) => 1 / Math.Sqrt(Flexibilities[mode]);

    public double FrequencyHz(int mode) => Omega(mode) / Math.Tau;

    /// <summary>The lowest modes as columns, scaled to unit modal mass.</summary>
    public Matrix<double> Shapes(int count) => Matrix<double>.Build.Dense(Vectors.RowCount, count, (row, mode) => Vectors.At(row, mode) * Omega(mode));

    /// <summary>
    /// Keeps the lowest modes, and replaces the others by the few shapes that they take statically under the dashpots' forces.
    /// The vectors that are left over count as massless.
    /// </summary>
    public UndampedModes Truncated(int count, Matrix<double> dashpots)
    {
        var (size, higher) = (Vectors.RowCount, Vectors.ColumnCount - count);
        if (count >= Count)
        {
            return this;
        }
        // Over these vectors the stiffness is the identity, so a force is its own static response.
        var (low, high) = (Vectors.Block(0, size, 0, count), Vectors.Block(0, size, count, higher));
        var responses = Dense.Multiply(high, dashpots.Times(low), transposeA: true);
        var (energies, directions) = Dense.SymmetricEigen(responses.Times(-responses.Transpose()));
        var rank = Math.Clamp(energies.Count(energy => energy < NegligibleEnergy * energies[0]), 1, higher);
        var statics = directions.Block(0, higher, 0, rank);
        var momenta = statics.MapIndexed((i, _, entry) => -Flexibilities[count + i] * entry);
        var (values, turn) = Dense.SymmetricEigen(Dense.Multiply(statics, momenta, transposeA: true));
        directions.SetSubMatrix(0, 0, statics.Times(turn));
        double[] flexibilities = [.. Flexibilities[..count], .. values.Select(value => Math.Max(0, -value)), .. new double[higher - rank]];
        return new(flexibilities, low.Append(high.Times(directions)), flexibilities.Count(value => value > Massless * flexibilities[0]));
    }

    private static Matrix<double> InvertLower(Matrix<double> lower)
    {
        var size = lower.RowCount;
        var factor = lower.ToColumnMajorArray();
        var inverse = new double[size * size];
        for (var column = 0; column < size; column++)
        {
            var x = inverse.AsSpan(column * size, size);
            x[column] = 1;
            for (var k = column; k < size; k++)
            {
                x[k] /= factor[k * size + k];
                Simd.AddScaled(x[(k + 1)..], -x[k], factor.AsSpan(k * size + k + 1, size - k - 1));
            }
        }
        return Matrix<double>.Build.Dense(size, size, inverse);
    }
}
