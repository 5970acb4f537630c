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
