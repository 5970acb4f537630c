using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Baselines.Learning;

/// <summary>
/// Weather where none is measured. Healthy frequencies move together along one curve; the nearest point of that curve stands in
/// for the temperature, and what lies off it is the evidence. The driver is the typical change of frequency there, in percent.
/// </summary>
internal sealed class PrincipalCurve : IWeatherBasis
{
    /// <summary>The variance of the common movement, in units of one mode's noise, below which there is no weather to speak of.</summary>
    private const double LeastCommonVariance = 2;
    private const int SamplesPerVertex = 150;
    private const int MostVertices = 20;
    private const int EvenKnots = 6;
    private const double OutlierMisfit = 25;

    // Frost may turn the curve sharply, but heat only bends it gently.
    private const double ColdBendStd = 0.6;
    private const double WarmBendStd = 0.08;

    /// <summary>About what 30 degrees do to a concrete bridge. A greater common fall is not taken for heat.</summary>
    private const double LargestWarmingPercent = 3;

    private readonly IReadOnlyList<string> modes;
    private readonly double[] noise;
    private readonly List<Vertex> vertices;
    private readonly double[] knots;
    private readonly Interval range;
    private readonly double spread;

    private PrincipalCurve(IReadOnlyList<string> modes, double[] noise, List<Vertex> inner, double[] scores)
    {
        this.modes = modes;
        this.noise = noise;
        range = Interval.Of(scores, 0.002);
        spread = Interval.Of(scores, 0.25).Width;
        var reach = Math.Min(2, inner.Count - 1);
        var lowest = range.Low - Math.Min(LargestWarmingPercent, 3 * range.Width);
        vertices = [inner[0].Towards(inner[reach], lowest), .. inner, inner[^1].Towards(inner[^(reach + 1)], range.High + 100)];
        knots = [.. inner.Select(vertex => vertex.Driver), .. Enumerable.Range(0, EvenKnots).Select(k => range.Low + range.Width * k / (EvenKnots - 1))];
        PriorStd = [3, .. knots.Select(knot => knot < 0 ? WarmBendStd : ColdBendStd)];
    }

    public IReadOnlyList<double> PriorStd { get; }

    public double BinWidth => Math.Max(spread / 4, range.Width / 30);

    /// <summary>Null where the modes show no common movement.</summary>
    public static PrincipalCurve? Fit(IReadOnlyList<Sample> samples, IReadOnlyList<string> modes)
    {
        var rows = samples.Select(sample => Values(sample, modes)).Where(row => row.Count(double.IsFinite) >= 2).ToList();
        var shared = modes.Where((_, i) => rows.Count(row => double.IsFinite(row[i])) >= Math.Max(BaselineSettings.FewestWindows, rows.Count / 4)).ToList();
        if (shared.Count < 2)
        {
            return null;
        }
        if (shared.Count < modes.Count)
        {
            return Fit(samples, shared);
        }
        var series = modes.Select((_, i) => rows.Select(row => row[i]).ToArray()).ToList();
        var noise = series.Select(Noise).ToArray();
        var standard = series.Select((values, i) => Standardise(values, noise[i])).ToList();
        if (Scores(standard, noise) is not { } scores)
        {
            return null;
        }
        var inner = Vertices(rows, scores);
        return inner.Count < 2 ? null : new PrincipalCurve(modes, noise, inner, scores);
    }

    public double? Driver(Sample sample)
    {
        var values = Values(sample, modes);
        var present = values.Count(double.IsFinite);
        if (present < 2)
        {
            return null;
        }
        var nearest = Nearest(values, without: -1);
        if (nearest.Misfit > OutlierMisfit && present >= 4)
        {
            // One wild or changed mode must not drag the others' expectations with it.
            var best = Enumerable.Range(0, values.Length).Select(i => Nearest(values, without: i)).MinBy(fit => fit.Misfit);
            nearest = best.Misfit < nearest.Misfit / 4 ? best : nearest;
        }
        // Cold stiffens every mode, so a rise that leaves one behind is not weather.
        var allRose = !values.Where((value, i) => value < vertices[vertices.Count / 2].Values[i]).Any();
        return allRose ? nearest.Driver : Math.Min(nearest.Driver, range.High);
    }

    public void WriteTerms(Sample sample, double driver, Span<double> terms)
    {
        terms[0] = driver;
        for (var k = 0; k < knots.Length; k++)
        {
            terms[k + 1] = Math.Max(knots[k] < 0 ? knots[k] - driver : driver - knots[k], 0);
        }
    }

    public string? WhyOutside(double driver, Interval seen)
    {
        var margin = Math.Max(spread / 2, 2 * noise.Average());
        if (driver > seen.High + margin)
        {
            return $"All frequencies are {driver - seen.High:0.0}% above any in the baseline, as in a frost, and no temperature is measured";
        }
        // At the end of the curve the fall is more than heat explains, and is left to count as evidence.
        return driver < seen.Low - margin && driver > vertices[0].Driver + 1e-6
            ? $"All frequencies are {seen.Low - driver:0.0}% below any in the baseline, from heat or an even loss of stiffness, and no temperature is measured"
            : null;
    }

    private static double[] Values(Sample sample, IReadOnlyList<string> modes) =>
        [.. modes.Select(mode => sample.Modes.TryGetValue(mode, out var value) ? value : double.NaN)];

    private static double Noise(double[] values)
    {
        var present = values.Where(double.IsFinite).ToArray();
        return Math.Max(Robust.Scale(present.Zip(present.Skip(1), (a, b) => b - a)) / Math.Sqrt(2), 0.005);
    }

    // A running median takes the outliers out before they can steer the first component.
    private static double[] Standardise(double[] values, double noise)
    {
        var centre = Robust.Median(values);
        return [.. Robust.RunningMedian(values).Select(value => (value - centre) / noise)];
    }

    private static double[]? Scores(List<double[]> standard, double[] noise)
    {
        var filled = Matrix<double>.Build.DenseOfColumnArrays(standard).Map(value => double.IsNaN(value) ? 0 : value);
        var (variances, vectors) = Numerics.Dense.SymmetricEigen(filled.TransposeThisAndMultiply(filled) / filled.RowCount);
        // Many modes over few windows line up by chance.
        if (variances[^1] < LeastCommonVariance * (1 + 3.0 * noise.Length / filled.RowCount))
        {
            return null;
        }
        var loading = vectors.Column(noise.Length - 1);
        var inPercent = loading.PointwiseMultiply(Vector<double>.Build.Dense(noise));
        var unit = Math.CopySign(inPercent.L2Norm() / Math.Sqrt(noise.Length), inPercent.Sum());
        double Weight(int row) => loading.Select((a, i) => double.IsNaN(standard[i][row]) ? 0 : a * a).Sum();
        return [.. (filled * loading).Select((score, row) => unit * score / Math.Max(Weight(row), 1e-9))];
    }

    private static List<Vertex> Vertices(List<double[]> rows, double[] scores)
    {
        var count = Math.Clamp(rows.Count / SamplesPerVertex, 2, MostVertices);
        return
        [
            .. Enumerable.Range(0, rows.Count).OrderBy(row => scores[row]).Chunk((rows.Count + count - 1) / count)
                .Select(group => new Vertex(
                    Robust.Median(group.Select(row => scores[row])),
                    [.. rows[0].Select((_, i) => Robust.Median(group.Select(row => rows[row][i])))]))
                .Where(vertex => vertex.Values.All(double.IsFinite))
                .DistinctBy(vertex => vertex.Driver),
        ];
    }

    private (double Driver, double Misfit) Nearest(double[] values, int without)
    {
        var best = (Driver: 0.0, Misfit: double.PositiveInfinity);
        for (var k = 1; k < vertices.Count; k++)
        {
            var (from, to) = (vertices[k - 1], vertices[k]);
            double along = 0, length = 0, distance = 0;
            for (var i = 0; i < values.Length; i++)
            {
                if (i != without && !double.IsNaN(values[i]))
                {
                    var offset = (values[i] - from.Values[i]) / noise[i];
                    var step = (to.Values[i] - from.Values[i]) / noise[i];
                    along += offset * step;
                    length += step * step;
                    distance += offset * offset;
                }
            }
            var fraction = length > 0 ? Math.Clamp(along / length, 0, 1) : 0;
            var misfit = distance - 2 * fraction * along + fraction * fraction * length;
            if (misfit < best.Misfit)
            {
                best = (from.Driver + fraction * (to.Driver - from.Driver), misfit);
            }
        }
        return best;
    }

    private sealed record Vertex(double Driver, double[] Values)
    {
        /// <summary>The point with the given driver on the line through this vertex and another.</summary>
        public Vertex Towards(Vertex other, double driver) =>
            new(driver, [.. Values.Select((value, i) => value + (other.Values[i] - value) * (driver - Driver) / (other.Driver - Driver))]);
    }
}
