using System.Buffers;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Numerics;

/// <summary>Matrices that take correlated variables to uncorrelated ones of equal size.</summary>
internal static class Whitening
{
    // A variable that the others explain this well is a copy or a sum of them.
    private const double Redundant = 1e-10;

    /// <summary>
    /// The lower triangular W for which W C W' = I, read from the lower triangle of C. Each leading block of W whitens that block of C.
    /// The diagonal is first raised by the fraction <paramref name="ridge"/>, and a variable that the earlier ones still explain gets a row of zeros.
    /// </summary>
    public static Matrix<double> Of(Matrix<double> covariance, double ridge)
    {
        var n = covariance.RowCount;
        var (c, w, least) = (ArrayPool<double>.Shared.Rent(n * n), new double[n * n], new double[n]);
        Dense.Values(covariance).CopyTo(c, 0);
        for (var j = 0; j < n; j++)
        {
            least[j] = 0.5 * ridge * Math.Abs(c[j * n + j]);
            c[j * n + j] *= 1 + ridge;
        }
        Invert(c, w, least, n, n);
        ArrayPool<double>.Shared.Return(c);
        return new DenseMatrix(n, n, w);
    }

    /// <summary>By the eigenvectors of the correlation matrix, with fewer rows where variables repeat each other.</summary>
    public static Matrix<double> Decorrelate(Matrix<double> covariance)
    {
        var (l, sums) = (covariance.RowCount, Dense.Values(covariance));
        var (gains, correlation) = (new double[l], new double[l * l]);
        for (var c = 0; c < l; c++)
        {
            gains[c] = sums[c * l + c] > 0 ? 1 / Math.Sqrt(sums[c * l + c]) : 0;
        }
        for (var at = 0; at < correlation.Length; at++)
        {
            correlation[at] = sums[at] * gains[at % l] * gains[at / l];
        }
        var (powers, directions) = Dense.SymmetricEigen(new DenseMatrix(l, l, correlation));
        var rank = 1;
        while (rank < l && powers[l - 1 - rank] > Redundant)
        {
            rank++;
        }
        var whitening = new double[rank * l];
        for (var at = 0; at < whitening.Length; at++)
        {
            var (j, c) = (l - 1 - at % rank, at / rank);
            whitening[at] = Dense.Column(directions, j)[c] * gains[c] / Math.Sqrt(Math.Max(Redundant, powers[j]));
        }
        return new DenseMatrix(rank, l, whitening);
    }

    // By halves, so that the work is in products. L21 = C21 W11', the Schur complement is C22 - L21 L21', and W21 = -W22 L21 W11.
    private static void Invert(Span<double> c, Span<double> w, ReadOnlySpan<double> least, int n, int stride)
    {
        if (n == 1)
        {
            w[0] = c[0] > least[0] ? 1 / Math.Sqrt(c[0]) : 0;
            return;
        }
        var (top, rest) = (n / 2, n - n / 2);
        var corner = top * stride + top;
        Invert(c, w, least, top, stride);
        Dense.Multiply(rest, top, top, new(c[top..], stride), new(w, stride, transposed: true), w[top..], stride);
        Dense.Multiply(rest, rest, top, new(w[top..], stride), new(w[top..], stride, transposed: true), c[corner..], stride, alpha: -1, beta: 1);
        Invert(c[corner..], w[corner..], least[top..], rest, stride);
        Dense.Multiply(rest, top, top, new(w[top..], stride), new(w, stride), c[top..], stride);
        Dense.Multiply(rest, top, rest, new(w[corner..], stride), new(c[top..], stride), w[top..], stride, alpha: -1);
    }
}
