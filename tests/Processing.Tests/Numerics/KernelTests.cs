using System.Numerics;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Tests.Numerics;

public class KernelTests
{
    private const double Tolerance = 1e-11;

    public static TheoryData<bool> NativeAndManaged => [true, false];

    [Theory]
    [MemberData(nameof(NativeAndManaged))]
    public void A_product_matches_the_plain_one_for_every_transposition(bool native)
    {
        var (a, b, start) = (Random(19, 301), Random(301, 7), Random(19, 7));
        foreach (var (flipA, flipB) in new[] { (false, false), (true, false), (false, true), (true, true) })
        {
            var c = start.Clone();
            var left = Operand.Of(flipA ? a.Transpose() : a, flipA);
            Kernels(native).Multiply(19, 7, 301, 2, left, Operand.Of(flipB ? b.Transpose() : b, flipB), 0.5, Dense.Values(c), 19);
            AssertClose(2 * a * b + 0.5 * start, c);
        }
    }

    [Theory]
    [MemberData(nameof(NativeAndManaged))]
    public void A_chain_of_springs_has_its_closed_form_eigenvalues(bool native)
    {
        var chain = Matrix<double>.Build.Dense(12, 12, (i, j) => i == j ? 2 : Math.Abs(i - j) == 1 ? -1 : 0);
        var (values, vectors) = Kernels(native).SymmetricEigen(chain, 5);
        Assert.Equal(Enumerable.Range(8, 5).Select(k => 2 - 2 * Math.Cos(k * Math.PI / 13)), values, (x, y) => Math.Abs(x - y) < Tolerance);
        AssertClose(chain * vectors, vectors * Matrix<double>.Build.DenseOfDiagonalArray(values));
    }

    [Theory]
    [MemberData(nameof(NativeAndManaged))]
    public void General_eigenpairs_satisfy_their_equation(bool native)
    {
        var a = Random(15, 15);
        var (values, vectors) = Kernels(native).Eigen(a);
        Assert.Equal(a.Trace(), values.Sum(value => value.Real), Tolerance);
        foreach (var (value, vector) in values.Zip(vectors.Select(CreateVector.DenseOfArray<Complex>)))
        {
            Assert.Equal(1, vector.L2Norm(), Tolerance);
            Assert.Equal(0, (a.ToComplex() * vector - value * vector).L2Norm(), Tolerance);
        }
    }

    [Theory]
    [MemberData(nameof(NativeAndManaged))]
    public void The_factors_of_SVD_and_QR_give_the_matrix_back(bool native)
    {
        var tall = Random(40, 9);
        tall.ClearColumn(3);
        foreach (var a in new[] { tall, tall.Transpose() })
        {
            var (u, s, v) = Kernels(native).Svd(a);
            AssertClose(a, u * Matrix<double>.Build.DenseOfDiagonalArray(s) * v.Transpose());
            Assert.Equal(s.OrderDescending(), s);
        }
        var (q, r) = Kernels(native).Qr(tall);
        AssertClose(tall, q * r.UpperTriangle());
        AssertClose(Matrix<double>.Build.DenseIdentity(9), q.Transpose() * q);
    }

    [Fact]
    public void Least_squares_shares_a_repeated_column_evenly()
    {
        var column = Random(10, 1);
        AssertClose(Matrix<double>.Build.Dense(2, 1, 1.5), Dense.LeastSquares(column.Append(column), 3 * column));
    }

    [Fact]
    public void NaN_and_short_buffers_never_reach_native_code()
    {
        Assert.Throws<ArithmeticException>(() => Dense.Svd(Matrix<double>.Build.Dense(3, 3, double.NaN)));
        Assert.Throws<ArgumentException>(() => Dense.Multiply(3, 3, 3, new(new double[8], 3), new(new double[9], 3), new double[9], 3));
    }

    private static IKernels Kernels(bool native)
    {
        IKernels? kernels = native ? OpenBlasKernels.TryLoad() : new ManagedKernels();
        Assert.SkipWhen(kernels is null, "OpenBLAS is not installed.");
        return kernels;
    }

    private static Matrix<double> Random(int rows, int columns) => Matrix<double>.Build.Random(rows, columns, rows + 100 * columns);

    private static void AssertClose(Matrix<double> expected, Matrix<double> actual) => Assert.Equal(0, (expected - actual).FrobeniusNorm(), Tolerance);
}
