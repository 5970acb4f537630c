using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Numerics;

/// <summary>A factor of a product: column-major values, with <paramref name="stride"/> from one column to the next.</summary>
internal readonly ref struct Operand(ReadOnlySpan<double> values, int stride, bool transposed = false)
{
    public ReadOnlySpan<double> Values { get; } = values;

    public int Stride { get; } = stride;

    public bool Transposed { get; } = transposed;

    public static Operand Of(Matrix<double> matrix, bool transposed = false) => new(Dense.Values(matrix), Math.Max(1, matrix.RowCount), transposed);

    /// <summary>Native code checks no bounds, so they are checked before it runs.</summary>
    public void RequireSize(int rows, int columns)
    {
        var (height, width) = Transposed ? (columns, rows) : (rows, columns);
        if (Stride < height || (height > 0 && width > 0 && Values.Length < (long)Stride * (width - 1) + height))
        {
            throw new ArgumentException($"{Values.Length} values at a stride of {Stride} do not hold a {height} x {width} matrix.");
        }
    }
}
