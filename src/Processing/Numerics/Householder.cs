using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Numerics;

/// <summary>Thin QR by reflections (Golub and Van Loan, section 5.2). MathNet's is scalar, and several times slower on tall matrices.</summary>
internal static class Householder
{
    public static QrResult Qr(Matrix<double> a)
    {
        var (m, n) = (a.RowCount, a.ColumnCount);
        var (reflectors, q, r) = (a.ToColumnMajorArray(), new double[m * n], new double[n * n]);
        for (var j = 0; j < n; j++)
        {
            Array.Copy(reflectors, j * m, r, j * n, j);
            var v = reflectors.AsSpan(j * m + j, m - j);
            var norm = Math.CopySign(Math.Sqrt(Simd.Dot(v, v)), v[0]);
            r[j * n + j] = -norm;
            v[0] += norm;
            Simd.Scale(v, norm == 0 ? 0 : 1 / Math.Sqrt(norm * v[0]));
            Reflect(v, reflectors, m, j + 1, n);
        }
        for (var j = n - 1; j >= 0; j--)
        {
            q[j * m + j] = 1;
            Reflect(reflectors.AsSpan(j * m + j, m - j), q, m, j, n);
        }
        return new(new DenseMatrix(m, n, q), new DenseMatrix(n, n, r));
    }

    // Applies I - v v' to the last rows of some columns.
    private static void Reflect(ReadOnlySpan<double> v, double[] matrix, int rows, int firstColumn, int endColumn)
    {
        for (var column = firstColumn; column < endColumn; column++)
        {
            var x = matrix.AsSpan((column + 1) * rows - v.Length, v.Length);
            Simd.AddScaled(x, -Simd.Dot(v, x), v);
        }
    }
}
