using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BridgeMonitor.Processing.Numerics;

/// <summary>
/// The vector loops that the hot paths share. TensorPrimitives has them too, but its generic layers are compiled at run time
/// and start unoptimised, which a command that lasts half a second never earns back.
/// </summary>
internal static class Simd
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var left = MemoryMarshal.Cast<double, Vector<double>>(x);
        var right = MemoryMarshal.Cast<double, Vector<double>>(y[..x.Length]);
        var (even, odd) = (Vector<double>.Zero, Vector<double>.Zero);
        var v = 0;
        for (; v + 1 < left.Length; v += 2)
        {
            even = Vector.MultiplyAddEstimate(left[v], right[v], even);
            odd = Vector.MultiplyAddEstimate(left[v + 1], right[v + 1], odd);
        }
        var sum = Vector.Sum(even + odd);
        for (var i = v * Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }
        return sum;
    }

    /// <summary>y += factor x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        var target = MemoryMarshal.Cast<double, Vector<double>>(y);
        var source = MemoryMarshal.Cast<double, Vector<double>>(x[..y.Length]);
        var factors = new Vector<double>(factor);
        for (var v = 0; v < target.Length; v++)
        {
            target[v] = Vector.MultiplyAddEstimate(source[v], factors, target[v]);
        }
        for (var i = target.Length * Vector<double>.Count; i < y.Length; i++)
        {
            y[i] += factor * x[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> x, double factor)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(x);
        for (var v = 0; v < vectors.Length; v++)
        {
            vectors[v] *= factor;
        }
        for (var i = vectors.Length * Vector<double>.Count; i < x.Length; i++)
        {
            x[i] *= factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool AreFinite(ReadOnlySpan<double> x)
    {
        foreach (var value in x)
        {
            if (!double.IsFinite(value))
            {
                return false;
            }
        }
        return true;
    }

    /// <summary>The mean, and the mean square about it. A value that is not finite makes both so.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Mean, double Variance) MeanAndVariance(ReadOnlySpan<double> x)
    {
        // Measuring from the first value keeps a large offset from cancelling the digits of the variance.
        var origin = new Vector<double>(x[0]);
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(x);
        Vector<double> sums = default, squares = default;
        foreach (var vector in vectors)
        {
            sums += vector - origin;
            squares += (vector - origin) * (vector - origin);
        }
        var (sum, square) = (Vector.Sum(sums), Vector.Sum(squares));
        foreach (var value in x[(vectors.Length * Vector<double>.Count)..])
        {
            sum += value - x[0];
            square += (value - x[0]) * (value - x[0]);
        }
        return (x[0] + sum / x.Length, Math.Max(0, (square - sum * sum / x.Length) / x.Length));
    }
}
