using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Structures;

internal static class MatrixExponential
{
    private const int Degree = 6;

    /// <summary>Scaling and squaring with a diagonal Pade approximant (Moler and Van Loan, 2003).</summary>
    public static Matrix<double> Of(Matrix<double> a)
    {
        var squarings = Math.Max(0, Math.ILogB(Math.Max(a.InfinityNorm(), 0.25)) + 2);
        var scaled = a * Math.ScaleB(1, -squarings);
        var power = Matrix<double>.Build.DenseIdentity(a.RowCount);
        var (numerator, denominator, weight) = (power, power, 1.0);
        for (var k = 1; k <= Degree; k++)
        {
            weight *= (Degree - k + 1.0) / (k * (2 * Degree - k + 1));
            power *= scaled;
            numerator += weight * power;
            denominator += (k % 2 == 0 ? weight : -weight) * power;
        }
        var result = denominator.LU().Solve(numerator);
        for (var i = 0; i < squarings; i++)
        {
            result *= result;
        }
        return result;
    }
}
