using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Estimation;

internal sealed record Gaussian(Vector<double> Mean, Matrix<double> Covariance);

/// <summary>
/// One window's iterated correction. Each iteration draws its sigma points from the latest posterior but corrects the window's prior,
/// so that no sample is counted twice (Garcia-Fernandez and others 2015). It works in units of the prior's root, which may be singular.
/// </summary>
/// <param name="Carried">The posterior of the part of the response that follows the observations.</param>
/// <param name="Misfits">Each observation less its prediction at the posterior mean, in standard deviations of the noise.</param>
/// <param name="Slopes">The change of each prediction, in the same unit, by each of the prior's standard deviations.</param>
internal sealed record UnscentedCorrection(Gaussian Carried, double[] Misfits, Func<Matrix<double>> Slopes, bool Converged)
{
    private const int MostIterations = 10;

    /// <summary>Converged once no unknown moves by more than this many of the standard deviations that its sigma points had.</summary>
    private const double Tolerance = 0.5;

    /// <param name="guess">Where the first sigma points are drawn, in units of the prior's root; null for the prior itself.</param>
    /// <param name="parameters">How many of the first unknowns are the model's parameters.</param>
    /// <param name="weights">One over each observation's standard deviation; zero in a gap.</param>
    /// <param name="responder">Given the mean, the response to any point, told whether it has the mean's parameters.</param>
    public static UnscentedCorrection Run(
        Gaussian prior, Gaussian? guess, int parameters, double[] observed, double[] weights, ParallelOptions threads,
        Func<double[], Func<double[], bool, double[]>> responder)
    {
        var priorRoot = Posterior.Root(prior.Covariance);
        var size = priorRoot.ColumnCount;
        var belief = guess ?? new(Vector<double>.Build.Dense(size), Matrix<double>.Build.DenseIdentity(size));
        for (var iteration = 1; ; iteration++)
        {
            var root = Posterior.Root(belief.Covariance);
            var centre = prior.Mean + priorRoot * belief.Mean;
            var respond = responder(centre.ToArray());
            // Both roots are triangular with the parameters first, so only their first columns move a parameter.
            var points = SigmaPoints.Run(centre, Dense.Multiply(priorRoot, root), threads, (point, column) => respond(point, column < 0 || column >= parameters));

            // The Kalman gain in information form. The parameters' bends enter as further unknowns of unit variance, which widens Pyy as (4-6) does.
            var all = Matrix<double>.Build.DenseOfColumnArrays([.. points.Slopes, .. points.Bends[..parameters]]);
            var slopes = all.SubMatrix(0, observed.Length, 0, all.ColumnCount);
            slopes.MapIndexedInplace((at, _, slope) => weights[at] * slope, Zeros.Include);
            var residuals = Vector<double>.Build.Dense(observed.Length, at => weights[at] == 0 ? 0 : weights[at] * (observed[at] - points.Mean[at]));
            var own = root.ColumnCount;
            var normal = Matrix<double>.Build.DenseIdentity(all.ColumnCount);
            normal.SetSubMatrix(0, 0, Dense.Multiply(root, root, transposeA: true));
            var gradient = slopes.TransposeThisAndMultiply(residuals);
            gradient.SetSubVector(0, own, gradient.SubVector(0, own) - root.TransposeThisAndMultiply(belief.Mean));
            var spread = Whitening.Of(normal + Dense.Multiply(slopes, slopes, transposeA: true), 0).Transpose();
            var move = spread * spread.TransposeThisAndMultiply(gradient);

            var converged = move.SubVector(0, own).InfinityNorm() < Tolerance;
            if (converged || iteration == MostIterations)
            {
                var rest = all.SubMatrix(observed.Length, all.RowCount - observed.Length, 0, all.ColumnCount);
                var carried = new Gaussian(Vector<double>.Build.Dense(points.Mean[observed.Length..]) + rest * move, Square(Dense.Multiply(rest, spread)));
                return new(carried, (residuals - slopes * move).ToArray(), () => slopes.SubMatrix(0, slopes.RowCount, 0, own) * root.PseudoInverse(), converged);
            }
            belief = new(belief.Mean + root * move.SubVector(0, own), Square(Dense.Multiply(root, spread.SubMatrix(0, own, 0, spread.ColumnCount))));
        }
    }

    private static Matrix<double> Square(Matrix<double> root) => Dense.Multiply(root, root, transposeB: true);
}
