using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Numerics;

/// <summary>
/// Dense linear algebra on one thread: the system's OpenBLAS where it loads, and managed code elsewhere.
/// A decomposition of a matrix that is not finite throws <see cref="ArithmeticException"/>.
/// </summary>
internal static class Dense
{
    /// <summary>The environment variable that, when set to anything but 0, keeps OpenBLAS from being loaded.</summary>
    public const string ManagedOnlyVariable = "BRIDGEMON_NO_OPENBLAS";

    private static readonly IKernels Kernels =
        (Environment.GetEnvironmentVariable(ManagedOnlyVariable) is null or "" or "0" ? OpenBlasKernels.TryLoad() : null) ?? (IKernels)new ManagedKernels();

    public static bool UsesOpenBlas => Kernels is OpenBlasKernels;

    /// <summary>The values by columns; shared with the matrix where it is dense.</summary>
    public static double[] Values(Matrix<double> matrix) => matrix is DenseMatrix dense ? dense.Values : matrix.ToColumnMajorArray();

    /// <summary>The symmetric part, for a matrix that only rounding or noise keeps from being symmetric.</summary>
    public static Matrix<double> Symmetric(Matrix<double> matrix) => (matrix + matrix.Transpose()) / 2;

    /// <summary>A copy of part of a matrix. MathNet's SubMatrix first sets up its builders, which a short command notices.</summary>
    public static Matrix<double> Block(Matrix<double> matrix, int firstRow, int rows, int firstColumn, int columns)
    {
        var (source, block) = (Values(matrix), new double[rows * columns]);
        for (var j = 0; j < columns; j++)
        {
            Array.Copy(source, (firstColumn + j) * matrix.RowCount + firstRow, block, j * rows, rows);
        }
        return new DenseMatrix(rows, columns, block);
    }

    public static Span<double> Column(Matrix<double> matrix, int column) => Values(matrix).AsSpan(column * matrix.RowCount, matrix.RowCount);

    public static Matrix<double> Multiply(Matrix<double> a, Matrix<double> b, bool transposeA = false, bool transposeB = false)
    {
        var (m, k) = transposeA ? (a.ColumnCount, a.RowCount) : (a.RowCount, a.ColumnCount);
        var (inner, n) = transposeB ? (b.ColumnCount, b.RowCount) : (b.RowCount, b.ColumnCount);
        ArgumentOutOfRangeException.ThrowIfNotEqual(inner, k);
        var c = new double[m * n];
        Multiply(m, n, k, Operand.Of(a, transposeA), Operand.Of(b, transposeB), c, m);
        return new DenseMatrix(m, n, c);
    }

    /// <summary>C = alpha A B + beta C, into the caller's buffer. C has m rows and n columns, and k is the inner size.</summary>
    public static void Multiply(int m, int n, int k, Operand a, Operand b, Span<double> c, int strideC, double alpha = 1, double beta = 0)
    {
        if (m == 0 || n == 0)
        {
            return;
        }
        a.RequireSize(m, k);
        b.RequireSize(k, n);
        new Operand(c, strideC).RequireSize(m, n);
        Kernels.Multiply(m, n, k, alpha, a, b, beta, c, strideC);
    }

    /// <summary>All the eigenpairs of a symmetric matrix, or only those of the <paramref name="largest"/> values.</summary>
    public static SymmetricEigenResult SymmetricEigen(Matrix<double> a, int? largest = null) =>
        Kernels.SymmetricEigen(Finite(Square(a)), Math.Clamp(largest ?? a.RowCount, 1, a.RowCount));

    public static EigenResult Eigen(Matrix<double> a) => Kernels.Eigen(Finite(Square(a)));

    public static Complex[] Eigenvalues(Matrix<double> a) => Kernels.Eigenvalues(Finite(Square(a)));

    public static SvdResult Svd(Matrix<double> a) => Kernels.Svd(Finite(a));

    public static QrResult Qr(Matrix<double> a)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(a.RowCount, a.ColumnCount);
        return Kernels.Qr(Finite(a));
    }

    /// <summary>The smallest X that minimises |A X - B|. Singular values below <paramref name="tolerance"/> times the largest count as zero.</summary>
    public static Matrix<double> LeastSquares(Matrix<double> a, Matrix<double> b, double tolerance = 1e-12)
    {
        var (u, s, v) = Svd(a);
        var projected = Multiply(u, b, transposeA: true);
        var values = Values(projected);
        for (var i = 0; i < values.Length; i++)
        {
            var singular = s[i % s.Length];
            values[i] = singular > tolerance * s[0] ? values[i] / singular : 0;
        }
        return Multiply(v, projected);
    }

    private static Matrix<double> Square(Matrix<double> a)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.ColumnCount, a.RowCount);
        return a;
    }

    // Given NaN, LAPACK may loop for ever or print to standard output.
    private static Matrix<double> Finite(Matrix<double> a) =>
        Simd.AreFinite(Values(a)) ? a : throw new ArithmeticException("A matrix to be decomposed holds a value that is not finite.");
}
