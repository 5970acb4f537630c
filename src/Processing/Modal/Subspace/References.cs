using BridgeMonitor.Processing.Modal.Covariances;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Modal.Subspace;

/// <summary>
/// Chooses the references (Peeters and De Roeck, 1999) as combinations of channels: those that are correlated with their own past.
/// What is left is white noise, so a large array shrinks to about as many references as it sees modes, and none can sit on a node.
/// </summary>
internal static class References
{
    // A few more than the test asks for cost little, and keep a mode that is too faint to pass it.
    private const int Fewest = 3;

    /// <summary>One row of weights for each reference, best first. The references are uncorrelated, with sums of squares of one.</summary>
    public static Matrix<double> Choose(LaggedProducts products, double effectiveCount, int most)
    {
        var whitening = Whitening.Decorrelate(products.ZeroLag());
        var (l, lags) = (whitening.RowCount, products.Lags - 1);
        var lagged = Dense.Block(products.Project(whitening, whitening, products.Lags), l, lags * l, 0, l);
        var (memory, directions) = Dense.SymmetricEigen(Dense.Multiply(lagged, lagged, transposeA: true));

        // For white noise each entry has a variance of 1 / N, and the eigenvalues end at the edge of Marchenko and Pastur's law.
        var edge = Math.Pow(Math.Sqrt(lags * l) + Math.Sqrt(l) + 1, 2) / effectiveCount;
        var count = 0;
        while (count < Math.Min(l, most) && (count < Fewest || memory[l - 1 - count] > edge))
        {
            count++;
        }
        var chosen = new DenseMatrix(l, count);
        for (var j = 0; j < count; j++)
        {
            Dense.Column(directions, l - 1 - j).CopyTo(Dense.Column(chosen, j));
        }
        return Dense.Multiply(chosen, whitening, transposeA: true);
    }
}
