using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Structures;

/// <summary>A sparse symmetric matrix by rows, with both triangles kept.</summary>
internal sealed class SparseSymmetric
{
    /// <param name="entries">Those at one place add up.</param>
    public SparseSymmetric(int size, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        var rows = new Dictionary<int, double>?[size];
        foreach (var (row, column, value) in entries)
        {
            var sums = rows[row] ??= [];
            sums[column] = sums.GetValueOrDefault(column) + value;
        }
        Rows = [.. rows.Select(row => row?.Where(entry => entry.Value != 0).Select(entry => (entry.Key, entry.Value)).ToArray() ?? [])];
    }

    public (int Column, double Value)[][] Rows { get; }

    public static Matrix<double> operator *(SparseSymmetric a, Matrix<double> x)
    {
        var size = a.Rows.Length;
        var (source, product) = (Numerics.Dense.Values(x), new double[size * x.ColumnCount]);
        for (var offset = 0; offset < product.Length; offset += size)
        {
            for (var row = 0; row < size; row++)
            {
                var sum = 0.0;
                foreach (var (column, value) in a.Rows[row])
                {
                    sum += value * source[offset + column];
                }
                product[offset + row] = sum;
            }
        }
        return Matrix<double>.Build.Dense(size, x.ColumnCount, product);
    }

    /// <summary>T' A T.</summary>
    public Matrix<double> Congruent(Matrix<double> t) => Numerics.Dense.Multiply(t, this * t, transposeA: true);
}
