using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Loads;

internal static class Subspaces
{
    /// <summary>Shapes are seldom known to more than three or four digits, so a smaller share than this counts as zero.</summary>
    public const double Tolerance = 1e-3;

    /// <summary>A basis of the vectors that a matrix sends to zero, judged with its columns brought to one size.</summary>
    public static IReadOnlyList<Vector<double>> NullSpace(Matrix<double> matrix, double tolerance)
    {
        var count = matrix.ColumnCount;
        if (matrix.RowCount == 0)
        {
            return [.. Matrix<double>.Build.DenseIdentity(count).EnumerateColumns()];
        }

        // A column a million times smaller than the largest is the rounding error of a node, and is not scaled up.
        var norms = matrix.ColumnNorms(2);
        var largest = norms.Maximum() > 0 ? norms.Maximum() : 1;
        var sizes = norms.Map(norm => norm > 1e-6 * largest ? norm : largest, Zeros.Include);
        var svd = Matrix<double>.Build.Dense(matrix.RowCount, count, (row, column) => matrix[row, column] / sizes[column]).Svd();
        var rank = svd.S.Count(value => value > tolerance * svd.S[0]);
        return [.. Enumerable.Range(rank, count - rank).Select(row => svd.VT.Row(row).PointwiseDivide(sizes).Normalize(2))];
    }
}
