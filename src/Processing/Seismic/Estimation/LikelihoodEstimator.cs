using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>
/// Maximises the posterior of the parameters with the support motions integrated out, by Fisher scoring on a Kalman filter's innovations.
/// Free motions can mimic almost any spring. What rules that out is that a ground motion has a smooth spectrum and a smooth envelope,
/// and so cannot ring on at the bridge's own frequencies. The spectrum's two corners and the envelopes are learned along the way.
/// </summary>
internal sealed class LikelihoodEstimator(EventProblem problem)
{
    private const int MostIterations = 40;
    private const double Perturbation = 1e-4;
    private const double CornerLogVariance = 2;

    /// <summary>Converged once no parameter moves by this share of its standard deviation, twice running.</summary>
    private const double Tolerance = 0.15;

    private readonly double[][] observations = ShakenSystem.Observations(problem);
    private readonly double[] start = [.. problem.StartLogs, Math.Log(ShakenSystem.TypicalLowCornerHz), Math.Log(ShakenSystem.TypicalHighCornerHz)];
    private readonly double[] priorVariances = [.. problem.PriorVariances, CornerLogVariance, CornerLogVariance];
    private readonly int unknowns = problem.Unknowns.Length;
    private ShakingLevels levels = ShakingLevels.Guess(problem);

    public ModelFit Solve()
    {
        var logs = start;
        var (iteration, calm) = (0, 0);
        Matrix<double> covariance;
        do
        {
            levels = levels.Updated(problem, FilterAt(logs).Smooth());
            var (slopes, residuals, cost) = Linearise(logs);
            covariance = Posterior.Covariance(slopes, residuals, priorVariances);
            var next = Descend(logs, slopes, residuals, cost);
            var moved = Enumerable.Range(0, unknowns).Any(i => Math.Abs(next[i] - logs[i]) > Tolerance * Math.Sqrt(covariance[i, i]));
            (logs, calm) = (next, moved ? 0 : calm + 1);
        }
        while (++iteration < MostIterations && (calm < 2 || iteration < 5));

        var smoothed = FilterAt(logs).Smooth();
        var own = Matrix<double>.Build.Dense(unknowns, unknowns, covariance.At);
        return new(logs[..unknowns], own, smoothed.Motions, smoothed.MotionStds, iteration, calm >= 2);
    }

    private MotionFilter FilterAt(double[] logs) => new(ShakenSystem.Of(problem, logs, Math.Exp(logs[^2]), Math.Exp(logs[^1])), levels, observations);

    /// <summary>
    /// Each innovation gives two rows, one for its size and one for its variance, such that J'J is the Fisher information
    /// and J'r the gradient of the log likelihood.
    /// </summary>
    private (Matrix<double> Slopes, double[] Residuals, double Cost) Linearise(double[] logs)
    {
        var runs = new Innovations[logs.Length + 1];
        Parallel.For(0, runs.Length, problem.Threads, run => runs[run] = FilterAt([.. logs.Select((log, i) => i == run ? log + Perturbation : log)]).Filter());
        var (errors, variances) = runs[^1];
        var slopes = Matrix<double>.Build.Dense(2 * errors.Length, logs.Length);
        var residuals = new double[slopes.RowCount];
        for (var at = 0; at < errors.Length; at++)
        {
            var std = Math.Sqrt(variances[at]);
            (residuals[2 * at], residuals[2 * at + 1]) = (errors[at] / std, (errors[at] * errors[at] / variances[at] - 1) / Math.Sqrt(2));
            for (var i = 0; i < logs.Length; i++)
            {
                slopes.At(2 * at, i, (errors[at] - runs[i].Errors[at]) / (std * Perturbation));
                slopes.At(2 * at + 1, i, (runs[i].Variances[at] / variances[at] - 1) / (Math.Sqrt(2) * Perturbation));
            }
        }
        return (slopes, residuals, runs[^1].Cost + PriorCost(logs));
    }

    private double[] Descend(double[] logs, Matrix<double> slopes, double[] residuals, double cost)
    {
        var curvature = Dense.Multiply(slopes, slopes, transposeA: true);
        var gradient = slopes.TransposeThisAndMultiply(Vector<double>.Build.Dense(residuals));
        for (var i = 0; i < logs.Length; i++)
        {
            curvature[i, i] += 1 / priorVariances[i];
            gradient[i] -= (logs[i] - start[i]) / priorVariances[i];
            if (i < unknowns && problem.Bounded(i, logs[i] + Math.CopySign(Perturbation, gradient[i])) == logs[i])
            {
                // Pressed against a bound: it stays there, and the others move without it.
                curvature[i, i] *= 1e12;
            }
        }
        var step = curvature.Cholesky().Solve(gradient);
        // A vague unknown, such as a corner, asks for a huge step. It is reined in by itself, or it would hold back all the others.
        for (var round = 0; round < 2 * logs.Length && step.InfinityNorm() > 1.01 * Posterior.LargestStep; round++)
        {
            var worst = step.AbsoluteMaximumIndex();
            curvature[worst, worst] += (Math.Abs(step[worst]) / Posterior.LargestStep - 1) / curvature.Inverse()[worst, worst];
            step = curvature.Cholesky().Solve(gradient);
        }
        var share = Math.Min(1, Posterior.LargestStep / step.InfinityNorm());
        for (var attempt = 0; attempt < 5; attempt++, share /= 3)
        {
            double[] trial = [.. logs.Select((log, i) => i < unknowns ? problem.Bounded(i, log + share * step[i]) : log + share * step[i])];
            if (FilterAt(trial).Filter().Cost + PriorCost(trial) < cost)
            {
                return trial;
            }
        }
        return logs;
    }

    private double PriorCost(double[] logs) => logs.Select((log, i) => Math.Pow(log - start[i], 2) / priorVariances[i]).Sum() / 2;
}
