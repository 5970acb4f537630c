using System.Numerics;
using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Numerics;

namespace BridgeMonitor.Processing.Modal;

/// <summary>Measures of likeness between shapes, from 0 to 1.</summary>
internal static class ModalAssurance
{
    /// <summary>The modal assurance criterion (Allemang and Brown, 1982) over the channels that both shapes have; null with fewer than two.</summary>
    public static double? Mac(IReadOnlyDictionary<string, double> first, IReadOnlyDictionary<string, double> second)
    {
        var (shared, cross, firstSquares, secondSquares) = (0, 0.0, 0.0, 0.0);
        foreach (var (channel, x) in first)
        {
            if (second.TryGetValue(channel, out var y))
            {
                shared++;
                cross += x * y;
                firstSquares += x * x;
                secondSquares += y * y;
            }
        }
        return shared < 2 ? null : Ratio(cross * cross, firstSquares * secondSquares);
    }

    public static double Mac(Complex[] x, Complex[] y) => Ratio(Math.Pow(Hermitian(x, y), 2), Hermitian(x, x) * Hermitian(y, y));

    /// <summary>MACX (Vacher, Jacquier and Bucharles, 2010), which takes a complex shape and its conjugate for the same motion.</summary>
    public static double Macx(Complex[] x, Complex[] y) => Ratio(Math.Pow(Extended(x, y), 2), Extended(x, x) * Extended(y, y));

    /// <summary>One less the modal phase collinearity (Pappa, Elliott and Schenk, 1993).</summary>
    public static double Complexity(Complex[] x) => 1 - Ratio(Math.Pow(ComplexColumns.Dot(x, x).Magnitude, 2), Math.Pow(Hermitian(x, x), 2));

    /// <summary>The phase of the line that the entries lie closest to.</summary>
    public static double MeanPhase(Complex[] x) => ComplexColumns.Dot(x, x).Phase / 2;

    private static double Ratio(double part, double whole) => whole > 0 ? Math.Min(1, part / whole) : 0;

    private static double Extended(Complex[] x, Complex[] y) => Hermitian(x, y) + ComplexColumns.Dot(x, y).Magnitude;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Hermitian(Complex[] x, Complex[] y)
    {
        var sum = Complex.Zero;
        for (var i = 0; i < x.Length; i++)
        {
            sum += Complex.Conjugate(x[i]) * y[i];
        }
        return sum.Magnitude;
    }
}
