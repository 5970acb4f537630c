using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Baselines.Learning;

/// <summary>
/// How the mean of healthy residuals scatters, for each length of run: a white part that averages out, and a slow part that is
/// measured on the baseline at that length. Beyond the lengths that the baseline can measure, the slow part is taken not to fall.
/// </summary>
internal sealed class NoiseModel
{
    private const int FewestRuns = 12;
    private const double SmallestWhiteVariance = 1e-4;

    // A baseline cannot show wander slower than itself. These floors stand in for it, and fade as the baseline passes a month.
    private const double WanderOverWhite = 0.2;
    private const double OwnWanderPercent = 0.05;
    private const double WanderFadesS = 30 * 86400;

    private readonly int size;
    private readonly double[][,] slow;

    /// <param name="residuals">One series for each feature, outliers clipped, NaN where missing.</param>
    /// <param name="commonWanderPercent">The floor for wander that moves all features together.</param>
    public NoiseModel(IReadOnlyList<double[]> residuals, double spanS, double commonWanderPercent)
    {
        size = residuals.Count;
        var fade = 1 / (1 + spanS / WanderFadesS);
        var longest = Math.Max(1, residuals[0].Length / FewestRuns);
        var white = WhitePart(residuals);
        var floor = Matrix<double>.Build.Dense(size, size, (i, j) => commonWanderPercent * commonWanderPercent + (i == j ? OwnWanderPercent * OwnWanderPercent : 0));
        var measured = Lengths.Select(length => Math.Min(length, longest)).Distinct()
            .ToDictionary(length => length, length => SlowPart(residuals, white, length, WanderOverWhite * fade));
        slow = [.. Lengths.Select(length => (measured[Math.Min(length, longest)] + fade * floor).ToArray())];
        White = white.ToArray();
        var run = Math.Min(longest, Lengths[^1]);
        Redundancy = 1 + run * Robust.Median(measured[run].Diagonal().PointwiseDivide(white.Diagonal()));
    }

    /// <summary>The lengths of run, in windows, over which evidence is summed.</summary>
    public static IReadOnlyList<int> Lengths { get; } = [4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536];

    public double[,] White { get; }

    /// <summary>How many windows are worth one independent window in a long mean.</summary>
    public double Redundancy { get; }

    /// <summary>The covariance that is left in a mean over so many windows once the white part is taken out.</summary>
    public double[,] Slow(int length)
    {
        var index = 0;
        while (index + 1 < Lengths.Count && Lengths[index + 1] <= length)
        {
            index++;
        }
        return slow[index];
    }

    // From successive differences, which the slow part hardly enters. Few windows cannot tell correlations, so those are shrunk.
    private Matrix<double> WhitePart(IReadOnlyList<double[]> residuals)
    {
        var covariance = SecondMoments([.. residuals.Select(Differences)]) / 2;
        var kept = Math.Max(0, 0.95 - 3.0 * size / residuals[0].Length);
        return covariance.MapIndexed((i, j, entry) => i == j ? Math.Max(entry, SmallestWhiteVariance) : kept * entry, Zeros.Include);
    }

    // No direction is allowed less slow variance than the typical one has: a chance low estimate there would raise false alarms.
    private Matrix<double> SlowPart(IReadOnlyList<double[]> residuals, Matrix<double> white, int length, double leastOverWhite)
    {
        var runs = residuals.Select(series => RunMeans(series, length)).ToList();
        var excess = SecondMoments([.. runs.Select(run => run.Means)]) - white.MapIndexed((i, j, entry) => entry * Math.Min(runs[i].WhiteShare, runs[j].WhiteShare));
        var root = white.Cholesky().Factor;
        var whitening = root.Inverse();
        var (variances, directions) = Numerics.Dense.SymmetricEigen(whitening * excess * whitening.Transpose());
        var least = Math.Max(Robust.Median(variances), leastOverWhite);
        var axes = root * directions;
        return axes * Matrix<double>.Build.DenseDiagonal(size, size, k => Math.Max(variances[k], least)) * axes.Transpose();
    }

    private static double[] Differences(double[] series)
    {
        var differences = new double[series.Length];
        var previous = double.NaN;
        for (var k = 0; k < series.Length; k++)
        {
            differences[k] = series[k] - previous;
            previous = double.IsNaN(series[k]) ? previous : series[k];
        }
        return differences;
    }

    /// <summary>The means of overlapping runs, and the share of the white variance that is left in them.</summary>
    private static (double[] Means, double WhiteShare) RunMeans(double[] series, int length)
    {
        var stride = Math.Max(1, length / 3);
        var means = new double[(series.Length - length) / stride + 1];
        double shares = 0, filled = 0;
        for (var run = 0; run < means.Length; run++)
        {
            double sum = 0, count = 0;
            foreach (var value in series.AsSpan(run * stride, length))
            {
                sum += double.IsNaN(value) ? 0 : value;
                count += double.IsNaN(value) ? 0 : 1;
            }
            means[run] = sum / count;
            shares += count > 0 ? 1 / count : 0;
            filled += count > 0 ? 1 : 0;
        }
        return (means, shares / Math.Max(filled, 1));
    }

    // Missing values count as zero and each series is scaled by its own count, which keeps the matrix positive.
    private static Matrix<double> SecondMoments(List<double[]> series)
    {
        var scaled = Matrix<double>.Build.DenseOfColumnArrays(series.Select(values =>
        {
            var root = Math.Sqrt(values.Count(double.IsFinite));
            return Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value / root);
        }));
        return Numerics.Dense.Multiply(scaled, scaled, transposeA: true);
    }
}
