using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Numerics;

/// <summary>Eigenvalues in rising order, and their orthonormal vectors as columns.</summary>
internal sealed record SymmetricEigenResult(double[] Values, Matrix<double> Vectors);

/// <summary>Eigenvalues in no particular order, and for each a right vector of unit length.</summary>
internal sealed record EigenResult(Complex[] Values, Complex[][] Vectors);

/// <summary>The thin decomposition A = U diag(S) V', with S falling.</summary>
internal sealed record SvdResult(Matrix<double> U, double[] S, Matrix<double> V);

/// <summary>The thin decomposition A = Q R of a matrix with no more columns than rows.</summary>
internal sealed record QrResult(Matrix<double> Q, Matrix<double> R);

/// <summary>The dense kernels that have a native and a managed form. No kernel changes its input.</summary>
internal interface IKernels
{
    /// <summary>C = alpha A B + beta C, with C of m rows and n columns, and k the inner size.</summary>
    void Multiply(int m, int n, int k, double alpha, Operand a, Operand b, double beta, Span<double> c, int strideC);

    SymmetricEigenResult SymmetricEigen(Matrix<double> a, int largest);

    EigenResult Eigen(Matrix<double> a);

    Complex[] Eigenvalues(Matrix<double> a);

    SvdResult Svd(Matrix<double> a);

    QrResult Qr(Matrix<double> a);
}
