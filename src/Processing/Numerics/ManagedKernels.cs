using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace BridgeMonitor.Processing.Numerics;

/// <summary>The kernels for a machine without OpenBLAS: MathNet's decompositions, and a vectorised product.</summary>
internal sealed class ManagedKernels : IKernels
{
    public ManagedKernels() => Control.UseSingleThread();

    public void Multiply(int m, int n, int k, double alpha, Operand a, Operand b, double beta, Span<double> c, int strideC) =>
        ManagedProduct.Multiply(m, n, k, alpha, a, b, beta, c, strideC);

    public SymmetricEigenResult SymmetricEigen(Matrix<double> a, int largest)
    {
        var n = a.RowCount;
        var evd = Converged(() => a.Evd(Symmetricity.Symmetric));
        return new([.. evd.EigenValues.Skip(n - largest).Select(value => value.Real)], evd.EigenVectors.SubMatrix(0, n, n - largest, largest));
    }

    public EigenResult Eigen(Matrix<double> a)
    {
        var evd = Converged(() => a.Evd(Symmetricity.Asymmetric));
        return ConjugatePairs.Unpack(evd.EigenValues.ToArray(), Dense.Values(evd.EigenVectors));
    }

    public Complex[] Eigenvalues(Matrix<double> a) => Converged(() => a.Evd(Symmetricity.Asymmetric)).EigenValues.ToArray();

    public SvdResult Svd(Matrix<double> a)
    {
        if (a.RowCount < a.ColumnCount)
        {
            var (v, s, u) = Svd(a.Transpose());
            return new(u, s, v);
        }
        // MathNet's U is square, which a tall matrix cannot afford.
        var (q, r) = Qr(a);
        var svd = Converged(() => r.Svd());
        var left = new DenseMatrix(a.RowCount, a.ColumnCount);
        Multiply(a.RowCount, a.ColumnCount, a.ColumnCount, 1, Operand.Of(q), Operand.Of(svd.U), 0, left.Values, a.RowCount);
        return new(left, svd.S.ToArray(), svd.VT.Transpose());
    }

    public QrResult Qr(Matrix<double> a) => Householder.Qr(a);

    private static T Converged<T>(Func<T> decompose)
    {
        try
        {
            return decompose();
        }
        catch (NonConvergenceException e)
        {
            throw new ArithmeticException("A matrix decomposition did not converge.", e);
        }
    }
}
