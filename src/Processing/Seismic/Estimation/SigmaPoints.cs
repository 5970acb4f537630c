using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>The scaled unscented transform (Julier 2002) of a response, kept as factors of its covariance, which is too large to form.</summary>
/// <param name="Mean">The mean response.</param>
/// <param name="Slopes">The response to one standard deviation along each column of the covariance's root.</param>
/// <param name="Bends">What a straight line misses along each.</param>
internal sealed record SigmaPoints(double[] Mean, double[][] Slopes, double[][] Bends)
{
    /// <summary>alpha^2 (n + kappa). Three matches a Gaussian's fourth moment, and keeps the points near whatever the size.</summary>
    private const double Spread = 3;

    /// <summary>Runs the 2n + 1 points in parallel.</summary>
    /// <param name="respond">The response to a point, given also the column that it lies along, or -1 for the mean.</param>
    public static SigmaPoints Run(Vector<double> mean, Matrix<double> root, ParallelOptions threads, Func<double[], int, double[]> respond)
    {
        var centre = respond(mean.ToArray(), -1);
        var (slopes, bends) = (new double[root.ColumnCount][], new double[root.ColumnCount][]);
        Parallel.For(0, root.ColumnCount, threads, column =>
        {
            var offset = Math.Sqrt(Spread) * root.Column(column);
            var (above, below) = (respond((mean + offset).AsArray(), column), respond((mean - offset).AsArray(), column));
            for (var i = 0; i < centre.Length; i++)
            {
                (above[i], below[i]) = ((above[i] - below[i]) / (2 * Math.Sqrt(Spread)), (above[i] + below[i] - 2 * centre[i]) / (2 * Math.Sqrt(Spread)));
            }
            (slopes[column], bends[column]) = (above, below);
        });
        double[] response = [.. centre];
        Array.ForEach(bends, bend => Numerics.Simd.AddScaled(response, 1 / Math.Sqrt(Spread), bend));
        return new(response, slopes, bends);
    }
}
