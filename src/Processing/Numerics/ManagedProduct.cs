using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BridgeMonitor.Processing.Numerics;

/// <summary>A matrix product on packed panels, with a tile of the result held in registers (Goto and van de Geijn, 2008).</summary>
internal static class ManagedProduct
{
    private const int TileColumns = 4;
    private const int PanelDepth = 256;

    private static int TileRows => 2 * Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(int m, int n, int k, double alpha, Operand a, Operand b, double beta, Span<double> c, int strideC)
    {
        ScaleResult(m, n, beta, c, strideC);
        var buffer = ArrayPool<double>.Shared.Rent(PanelDepth * (TileRows + n + TileColumns));
        Span<double> tile = stackalloc double[TileRows * TileColumns];
        for (var p = 0; p < k; p += PanelDepth)
        {
            var depth = Math.Min(PanelDepth, k - p);
            var left = buffer.AsSpan(0, depth * TileRows);
            var right = buffer.AsSpan(left.Length);
            for (var j = 0; j < n; j += TileColumns)
            {
                Pack(b, !b.Transposed, j, Math.Min(TileColumns, n - j), p, TileColumns, right.Slice(j * depth, TileColumns * depth));
            }
            for (var i = 0; i < m; i += TileRows)
            {
                var rows = Math.Min(TileRows, m - i);
                Pack(a, a.Transposed, i, rows, p, TileRows, left);
                for (var j = 0; j < n; j += TileColumns)
                {
                    MultiplyTile(left, right.Slice(j * depth, TileColumns * depth), tile);
                    for (var column = 0; column < Math.Min(TileColumns, n - j); column++)
                    {
                        Simd.AddScaled(c.Slice((j + column) * strideC + i, rows), alpha, tile[(column * TileRows)..]);
                    }
                }
            }
        }
        ArrayPool<double>.Shared.Return(buffer);
    }

    private static void ScaleResult(int m, int n, double beta, Span<double> c, int strideC)
    {
        for (var j = 0; j < n; j++)
        {
            if (beta == 0)
            {
                c.Slice(j * strideC, m).Clear();
            }
            else
            {
                Simd.Scale(c.Slice(j * strideC, m), beta);
            }
        }
    }

    // Lays `count` rows of A, or columns of B, side by side for each step of the inner index, padded with zeros to `width`.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(Operand source, bool innerIsContiguous, int first, int count, int firstInner, int width, Span<double> panel)
    {
        var (outerStep, innerStep) = innerIsContiguous ? (source.Stride, 1) : (1, source.Stride);
        var values = source.Values[(first * outerStep + firstInner * innerStep)..];
        for (int at = 0, from = 0; at < panel.Length; at += width, from += innerStep)
        {
            for (var i = 0; i < width; i++)
            {
                panel[at + i] = i < count ? values[from + i * outerStep] : 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyTile(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> tile)
    {
        ref var a = ref Unsafe.As<double, Vector<double>>(ref MemoryMarshal.GetReference(left));
        ref var b = ref MemoryMarshal.GetReference(right);
        Vector<double> top0 = default, top1 = default, top2 = default, top3 = default, low0 = default, low1 = default, low2 = default, low3 = default;
        for (nint p = 0; p < right.Length / TileColumns; p++)
        {
            var top = Unsafe.Add(ref a, 2 * p);
            var low = Unsafe.Add(ref a, 2 * p + 1);
            Accumulate(top, low, Unsafe.Add(ref b, 4 * p), ref top0, ref low0);
            Accumulate(top, low, Unsafe.Add(ref b, 4 * p + 1), ref top1, ref low1);
            Accumulate(top, low, Unsafe.Add(ref b, 4 * p + 2), ref top2, ref low2);
            Accumulate(top, low, Unsafe.Add(ref b, 4 * p + 3), ref top3, ref low3);
        }
        var result = MemoryMarshal.Cast<double, Vector<double>>(tile);
        (result[0], result[1], result[2], result[3]) = (top0, low0, top1, low1);
        (result[4], result[5], result[6], result[7]) = (top2, low2, top3, low3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(Vector<double> top, Vector<double> low, double factor, ref Vector<double> topSum, ref Vector<double> lowSum)
    {
        var factors = new Vector<double>(factor);
        topSum = Vector.MultiplyAddEstimate(top, factors, topSum);
        lowSum = Vector.MultiplyAddEstimate(low, factors, lowSum);
    }
}
