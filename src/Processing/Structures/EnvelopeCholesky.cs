using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Structures;

/// <summary>
/// Cholesky's factor of a sparse matrix's leading block, in reverse Cuthill-McKee order (George and Liu, 1981).
/// MathNet has no sparse factorisation, and this one also says at which degree of freedom a model is loose.
/// </summary>
internal sealed class EnvelopeCholesky
{
    private const double SmallestPivot = 1e-12;
    private const long MostEntries = 200_000_000;
    private readonly int[] order;

    // Row i of the factor, from its first entry that is not zero up to the diagonal.
    private readonly double[][] factor;

    public EnvelopeCholesky(SparseSymmetric matrix, int size)
    {
        order = ReverseCuthillMcKee(matrix, size);
        var place = new int[size];
        foreach (var (i, row) in order.Index())
        {
            place[row] = i;
        }
        factor = new double[size][];
        var stored = 0L;
        for (var i = 0; i < size && FailedAt is null; i++)
        {
            var entries = matrix.Rows[order[i]].Where(entry => entry.Column < size && place[entry.Column] <= i).ToList();
            var first = entries.Select(entry => place[entry.Column]).Append(i).Min();
            if ((stored += i - first + 1) > MostEntries)
            {
                throw new InputException($"the model's {size} degrees of freedom are too densely coupled to factor; reduce it in the finite-element program");
            }
            factor[i] = new double[i - first + 1];
            entries.ForEach(entry => factor[i][place[entry.Column] - first] = entry.Value);
            FailedAt = Eliminate(i, first) ? null : order[i];
        }
    }

    /// <summary>The row at which the matrix proved singular or indefinite; null if it is positive definite.</summary>
    public int? FailedAt { get; }

    /// <summary>Solves for every column. Rows past the factored block come back as zero.</summary>
    public Matrix<double> Solve(Matrix<double> loads)
    {
        var solution = Matrix<double>.Build.Dense(loads.RowCount, loads.ColumnCount);
        for (var column = 0; column < loads.ColumnCount; column++)
        {
            var x = Array.ConvertAll(order, row => loads.At(row, column));
            for (var i = 0; i < x.Length; i++)
            {
                var width = factor[i].Length - 1;
                x[i] = (x[i] - Simd.Dot(factor[i].AsSpan(0, width), x.AsSpan(i - width, width))) / factor[i][width];
            }
            for (var i = x.Length - 1; i >= 0; i--)
            {
                var width = factor[i].Length - 1;
                solution.At(order[i], column, x[i] /= factor[i][width]);
                Simd.AddScaled(x.AsSpan(i - width, width), -x[i], factor[i].AsSpan(0, width));
            }
        }
        return solution;
    }

    private bool Eliminate(int i, int first)
    {
        var row = factor[i];
        for (var j = first; j < i; j++)
        {
            var shared = Math.Min(j - first, factor[j].Length - 1);
            var sum = Simd.Dot(row.AsSpan(j - first - shared, shared), factor[j].AsSpan(factor[j].Length - 1 - shared, shared));
            row[j - first] = (row[j - first] - sum) / factor[j][^1];
        }
        var pivot = row[^1] - Simd.Dot(row.AsSpan(..^1), row.AsSpan(..^1));
        var holds = pivot > SmallestPivot * Math.Abs(row[^1]);
        row[^1] = Math.Sqrt(pivot);
        return holds;
    }

    private static int[] ReverseCuthillMcKee(SparseSymmetric matrix, int size)
    {
        List<int> Sweep(int root)
        {
            List<int> queue = [root];
            HashSet<int> seen = [root];
            for (var head = 0; head < queue.Count; head++)
            {
                var neighbours = matrix.Rows[queue[head]].Select(entry => entry.Column).Where(column => column < size && seen.Add(column));
                queue.AddRange(neighbours.OrderBy(column => matrix.Rows[column].Length));
            }
            return queue;
        }

        var order = new List<int>();
        var placed = new bool[size];
        foreach (var root in Enumerable.Range(0, size).Where(row => !placed[row]))
        {
            // The second sweep starts from the far end of the first, which keeps the fronts narrow.
            var part = Sweep(Sweep(root)[^1]).Append(root).Distinct().Where(row => !placed[row]).ToList();
            part.ForEach(row => placed[row] = true);
            order.AddRange(part);
        }
        order.Reverse();
        return [.. order];
    }
}
