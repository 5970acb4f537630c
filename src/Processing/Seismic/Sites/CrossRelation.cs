using System.Numerics;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Processing.Seismic.Sites;

/// <summary>One root of a cross-relation filter, as a stability diagram shows it.</summary>
/// <param name="Order">The filter's length.</param>
/// <param name="Stable">Whether the filter two taps shorter has it too.</param>
internal sealed record SiteRoot(int Order, double FrequencyHz, double DampingRatio, bool Stable);

/// <summary>
/// Two sites over one bedrock satisfy <c>x1 * g1 = x2 * g2</c>, where the roots of each filter include its own site's poles
/// (Taciroglu and Ghahari 2016, equations 53 to 61). Poles stay put as the filters grow, and the other roots wander.
/// </summary>
internal static class CrossRelation
{
    public const int LongestFilter = 40;
    private const int ShortestFilter = 6;
    private const double FrequencyTolerance = 0.01;
    private const double DampingTolerance = 0.15;
    private const double MostDamping = 0.3;
    private const int FewestStableRoots = 4;

    /// <summary>The stability diagram of a site, paired with the next.</summary>
    public static List<SiteRoot> Diagram(SurfaceSpectra spectra, int site)
    {
        var (own, other) = (spectra.CriticallySampled(site), spectra.CriticallySampled((site + 1) % spectra.Bins.Length));
        var lagged = Matrix<double>.Build.Dense(
            own.Length - LongestFilter + 1, 2 * LongestFilter, (row, column) => (column % 2 == 0 ? own : other)[row + LongestFilter - 1 - column / 2]);
        // The two sites' lags alternate, so every shorter filter's Gram matrix is a leading block of this one.
        var gram = Dense.Multiply(lagged, lagged, transposeA: true);
        var diagram = new List<SiteRoot>();
        for (var order = ShortestFilter; order <= LongestFilter; order += 2)
        {
            var filters = Dense.SymmetricEigen(gram.SubMatrix(0, 2 * order, 0, 2 * order)).Vectors;
            var previous = diagram.FindAll(root => root.Order == order - 2);
            foreach (var root in Roots([.. Enumerable.Range(0, order).Select(tap => filters[2 * tap, 0])]).Where(root => root.Imaginary > 0))
            {
                var pole = Complex.Log(root) * own.Length * spectra.StepHz;
                var (hz, damping) = (pole.Magnitude / Math.Tau, -pole.Real / pole.Magnitude);
                if (damping is > 0 and < MostDamping)
                {
                    var stable = previous.Exists(p =>
                        Math.Abs(hz / p.FrequencyHz - 1) < FrequencyTolerance && Math.Abs(damping / p.DampingRatio - 1) < DampingTolerance);
                    diagram.Add(new(order, hz, damping, stable));
                }
            }
        }
        return diagram;
    }

    /// <summary>The diagram's vertical lines, lowest first, with the shares that a uniform layer would give them.</summary>
    public static List<SoilMode> StableLines(List<SiteRoot> diagram, int site)
    {
        var lines = new List<List<SiteRoot>>();
        foreach (var root in diagram.Where(root => root.Stable).OrderBy(root => root.FrequencyHz))
        {
            if (lines.Count == 0 || root.FrequencyHz > (1 + 1.5 * FrequencyTolerance) * lines[^1][^1].FrequencyHz)
            {
                lines.Add([]);
            }
            lines[^1].Add(root);
        }
        return [.. lines.Where(line => line.Count >= FewestStableRoots).Select((line, n) =>
            new SoilMode(site, line.Select(root => root.FrequencyHz).Median(), line.Select(root => root.DampingRatio).Median(), SoilMode.LayerShare(n)))];
    }

    private static Complex[] Roots(double[] taps) => Math.Abs(taps[0]) < 1e-12
        ? []
        : Dense.Eigen(Matrix<double>.Build.Dense(taps.Length - 1, taps.Length - 1, (row, column) =>
            row == 0 ? -taps[column + 1] / taps[0] : (row == column + 1 ? 1 : 0))).Values;
}
