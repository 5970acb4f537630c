using System.Numerics;

namespace BridgeMonitor.Processing.Numerics;

/// <summary>LAPACK and MathNet both store a conjugate pair of eigenvectors as a real column followed by an imaginary one.</summary>
internal static class ConjugatePairs
{
    public static EigenResult Unpack(Complex[] values, double[] packed)
    {
        var n = values.Length;
        var vectors = new Complex[n][];
        for (var j = 0; j < n; j++)
        {
            var isPair = values[j].Imaginary != 0;
            var sum = 0.0;
            foreach (var part in packed.AsSpan(j * n, isPair ? 2 * n : n))
            {
                sum += part * part;
            }
            var scale = 1 / Math.Sqrt(sum);
            var vector = vectors[j] = new Complex[n];
            for (var i = 0; i < n; i++)
            {
                vector[i] = new(scale * packed[j * n + i], isPair ? scale * packed[(j + 1) * n + i] : 0);
            }
            if (isPair)
            {
                vectors[++j] = Array.ConvertAll(vector, Complex.Conjugate);
            }
        }
        return new(values, vectors);
    }
}
