using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BridgeMonitor.Processing.Loads.Filtering;

/// <summary>A small matrix laid out to multiply one vector after another, with no allocation and no call into a library.</summary>
internal sealed class LinearMap
{
    private const int Accumulators = 4;
    private readonly double[] packed;
    private readonly int columns;

    public LinearMap(MathNet.Numerics.LinearAlgebra.Matrix<double> matrix)
    {
        columns = matrix.ColumnCount;
        packed = new double[Padded(matrix.RowCount) * columns];
        foreach (var (row, column, value) in matrix.EnumerateIndexed())
        {
            packed[(row / Panel * columns + column) * Panel + row % Panel] = value;
        }
    }

    // The rows that fit in registers at once are stored together, column after column.
    private static int Panel => Accumulators * Vector<double>.Count;

    /// <summary>The length that a result of so many rows must be given.</summary>
    public static int Padded(int rows) => (rows + Panel - 1) / Panel * Panel;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> input, Span<double> result)
    {
        input = input[..columns];
        var entries = MemoryMarshal.Cast<double, Vector<double>>(packed.AsSpan());
        var sums = MemoryMarshal.Cast<double, Vector<double>>(result);
        for (int first = 0, at = 0; at < entries.Length; first += Accumulators)
        {
            Vector<double> a = default, b = default, c = default, d = default;
            foreach (var value in input)
            {
                var factor = new Vector<double>(value);
                var column = entries.Slice(at, Accumulators);
                a = Vector.MultiplyAddEstimate(column[0], factor, a);
                b = Vector.MultiplyAddEstimate(column[1], factor, b);
                c = Vector.MultiplyAddEstimate(column[2], factor, c);
                d = Vector.MultiplyAddEstimate(column[3], factor, d);
                at += Accumulators;
            }
            (sums[first], sums[first + 1], sums[first + 2], sums[first + 3]) = (a, b, c, d);
        }
    }
}
