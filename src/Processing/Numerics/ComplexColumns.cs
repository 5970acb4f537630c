using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Numerics;

/// <summary>Complex vectors, and their form as a real and an imaginary column, in which a real kernel can multiply them.</summary>
internal static class ComplexColumns
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix<double> Split(Complex[] vector)
    {
        var values = new double[2 * vector.Length];
        for (var i = 0; i < vector.Length; i++)
        {
            values[i] = vector[i].Real;
            values[vector.Length + i] = vector[i].Imaginary;
        }
        return new DenseMatrix(vector.Length, 2, values);
    }

    /// <summary>The vector held in one pair of columns; the first pair is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex[] Join(Matrix<double> columns, int pair)
    {
        var vector = new Complex[columns.RowCount];
        var values = Dense.Values(columns).AsSpan(2 * pair * vector.Length);
        for (var i = 0; i < vector.Length; i++)
        {
            vector[i] = new(values[i], values[vector.Length + i]);
        }
        return vector;
    }

    /// <summary>The sum of x y over the length of x, with neither conjugated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex Dot(ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y)
    {
        var sum = Complex.Zero;
        for (var i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }
        return sum;
    }

    public static Complex[] Scaled(Complex[] vector, Complex factor)
    {
        var scaled = new Complex[vector.Length];
        for (var i = 0; i < vector.Length; i++)
        {
            scaled[i] = vector[i] * factor;
        }
        return scaled;
    }
}
