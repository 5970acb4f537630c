using System.Buffers;
using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Modal.Covariances;

/// <summary>
/// Gives the blocks G(a, b) = sum of y(t + a) y(t + b)' exactly, from the lag sums R(a - b) and the samples at the ends of each stretch.
/// Taking R(a - b) alone, as is usual, lets a strong mode leak through those ends into a weak one, and inflates the scatter between blocks.
/// </summary>
/// <param name="Stacked">R(0), R(1) and so on, one below another.</param>
/// <param name="Count">The number of instants t.</param>
internal sealed record LaggedProducts(Matrix<double> Stacked, IReadOnlyList<LaggedProducts.Edge> Edges, int Count)
{
    /// <summary>An instant at which the weight of the sums falls by <paramref name="Step"/>, and the samples from there on, an instant to a column.</summary>
    public sealed record Edge(Matrix<double> Samples, double Step);

    /// <summary>A matrix that takes the blocks of G from one block row and one block column on.</summary>
    public sealed record Part(Matrix<double> Target, int FirstRow, int FirstColumn);

    public int Channels => Stacked.ColumnCount;

    public int Lags => Stacked.RowCount / Channels;

    public Matrix<double> ZeroLag() => Dense.Block(Stacked, 0, Channels, 0, Channels);

    /// <summary>The stacked sums of (left y(t + k)) (right y(t))' for the first so many lags.</summary>
    public Matrix<double> Project(Matrix<double> left, Matrix<double> right, int lags)
    {
        var half = ArrayPool<double>.Shared.Rent(lags * Channels * right.RowCount);
        Dense.Multiply(lags * Channels, right.RowCount, Channels, Operand.Of(Stacked), Operand.Of(right, transposed: true), half, lags * Channels);
        var projected = new DenseMatrix(lags * left.RowCount, right.RowCount);
        Dense.Multiply(left.RowCount, lags * right.RowCount, Channels, Operand.Of(left), new(half, Channels), projected.Values, left.RowCount);
        ArrayPool<double>.Shared.Return(half);
        return projected;
    }

    /// <summary>The whole symmetric G over so many lags, for the variables <paramref name="basis"/> y.</summary>
    public Matrix<double> Gram(Matrix<double> basis, int lags)
    {
        var size = lags * basis.RowCount;
        var gram = new DenseMatrix(size, size);
        Fill(basis, basis, new Part(gram, 0, 0));
        Mirror(gram.Values, size);
        return gram;
    }

    /// <summary>Writes left G(a, b) right' into each part. Blocks above the diagonal of G are left as they were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Matrix<double> left, Matrix<double> right, params Part[] parts)
    {
        var (m, r) = (left.RowCount, right.RowCount);
        var (rows, columns) = (parts.Max(part => part.FirstRow + part.Target.RowCount / m), parts.Max(part => part.FirstColumn + part.Target.ColumnCount / r));
        var running = Dense.Values(Project(left, right, rows));
        var leftEnds = ProjectEnds(left);
        var rightEnds = ReferenceEquals(left, right) ? leftEnds : ProjectEnds(right);
        for (var d = 0; d < r; d++)
        {
            for (var b = 0; b < columns; b++)
            {
                // G(a, b) = G(a - 1, b - 1) + what enters at the tail - what leaves at the head.
                var column = running.AsSpan(d * rows * m, (rows - b) * m);
                for (var end = 0; b > 0 && end < leftEnds.Length; end++)
                {
                    Simd.AddScaled(column, Edges[end].Step * rightEnds[end][(b - 1) * r + d], leftEnds[end].AsSpan((b - 1) * m));
                }
                foreach (var part in parts)
                {
                    var at = (b - part.FirstColumn) * r + d;
                    if (at >= 0 && at < part.Target.ColumnCount)
                    {
                        var from = Math.Max(part.FirstRow, b);
                        var target = Dense.Column(part.Target, at)[((from - part.FirstRow) * m)..];
                        column.Slice((from - b) * m, target.Length).CopyTo(target);
                    }
                }
            }
        }
    }

    private double[][] ProjectEnds(Matrix<double> basis) => [.. Edges.Select(edge => Dense.Values(Dense.Multiply(basis, edge.Samples)))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Mirror(double[] values, int size)
    {
        const int Tile = 16;
        for (var first = 0; first < size; first += Tile)
        {
            for (var row = first; row < size; row++)
            {
                for (var column = first; column < Math.Min(row, first + Tile); column++)
                {
                    values[row * size + column] = values[column * size + row];
                }
            }
        }
    }
}
