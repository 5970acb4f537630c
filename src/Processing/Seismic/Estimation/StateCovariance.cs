using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>A symmetric matrix with the few operations that a Kalman filter and its smoother do at every sample, in place.</summary>
internal sealed class StateCovariance(int size)
{
    private readonly double[] values = new double[size * size];
    private readonly double[] half = new double[size * size];

    /// <summary>What the first sample's shaking would have built up, since a record may start with the structure in motion.</summary>
    public static StateCovariance AtStart(ShakenSystem system, ShakingLevels levels)
    {
        const int Doublings = 9;
        var driven = system.G.MapIndexed((_, j, entry) => entry * levels.Drive[j][0]).TransposeAndMultiply(system.G);
        var step = system.A;
        for (var i = 0; i < Doublings; i++)
        {
            driven += Dense.Multiply(Dense.Multiply(step, driven), step, transposeB: true);
            step = Dense.Multiply(step, step);
        }
        var covariance = new StateCovariance(system.Size);
        Dense.Values(driven).CopyTo(covariance.values, 0);
        return covariance;
    }

    public ReadOnlySpan<double> Column(int column) => values.AsSpan(column * size, size);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Times(ReadOnlySpan<double> x, Span<double> product)
    {
        for (var column = 0; column < size; column++)
        {
            product[column] = Simd.Dot(Column(column), x);
        }
    }

    /// <summary>P = A P A', or A' P A.</summary>
    public void Carry(Matrix<double> a, bool backwards = false)
    {
        Dense.Multiply(size, size, size, Operand.Of(a, backwards), new(values, size), half, size);
        Dense.Multiply(size, size, size, new(half, size), Operand.Of(a, !backwards), values, size);
    }

    /// <summary>P += factor x y'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddOuter(double factor, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        for (var column = 0; column < size; column++)
        {
            Simd.AddScaled(values.AsSpan(column * size, size), factor * y[column], x);
        }
    }

    /// <summary>The prediction from one sample to the next.</summary>
    public void Predict(ShakenSystem system, ShakingLevels levels, int sample)
    {
        Carry(system.A);
        for (var j = 0; j < levels.Drive.Length; j++)
        {
            var column = Dense.Values(system.G).AsSpan(j * size, size);
            AddOuter(levels.Drive[j][sample], column, column);
        }
    }

    /// <summary>Takes in one observation. Gives the Kalman gain, and returns the variance of the innovation.</summary>
    public double Observe(ReadOnlySpan<double> row, double noise, Span<double> gain)
    {
        Times(row, gain);
        var variance = Math.Max(0, Simd.Dot(row, gain)) + noise;
        AddOuter(-1 / variance, gain, gain);
        Simd.Scale(gain, 1 / variance);
        return variance;
    }
}
