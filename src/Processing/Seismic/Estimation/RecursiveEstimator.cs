using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>
/// The recursive sum-of-squares estimator of Taciroglu and Ghahari (2016, equations 21 to 39, after Huang, Yang and Zhou 2010):
/// each sample corrects the parameters, the support accelerations and the state, through the state's sensitivity to the parameters.
/// The paper's accelerations are free. They reach a sensor so faintly within one sample that noise swamps them, so here they have a prior.
/// The record is swept again from the last estimate until two sweeps agree.
/// </summary>
internal sealed class RecursiveEstimator(EventProblem problem)
{
    private const int MostSweeps = 12;
    private const double Perturbation = 1e-5;

    /// <summary>The system is discretised again once a parameter has moved this far, in its logarithm.</summary>
    private const double RefreshStep = 0.02;
    private const int RefreshSamples = 10;

    private readonly double[][] observations = ShakenSystem.Observations(problem);
    private readonly int unknowns = problem.Unknowns.Length;
    private ShakingLevels levels = ShakingLevels.Guess(problem);

    public ModelFit Solve()
    {
        var logs = problem.StartLogs;
        for (var sweep = 1; ; sweep++)
        {
            levels = levels.Updated(problem, Smooth(logs));
            var prior = Posterior.Prior(logs, problem.PriorVariances, sweep == 1 ? 1 : Posterior.LaterSweepShare);
            var found = sweep == 1 ? Sweep(prior) : Posterior.AfterLaterSweep(Sweep(prior), prior, problem);
            var agreed = sweep > 2 && Posterior.IsWithin(0.5, logs, found);
            logs = [.. found.Mean];
            if (agreed || sweep == MostSweeps)
            {
                var smoothed = Smooth(logs);
                return new(logs, found.Covariance, smoothed.Motions, smoothed.MotionStds, sweep, agreed);
            }
        }
    }

    private SmoothedMotions Smooth(double[] logs) => MotionFilter.Typical(problem, logs, levels).Smooth();

    private Gaussian Sweep(Gaussian prior)
    {
        var (theta, pTheta) = prior;
        var local = Linearise(theta.ToArray());
        var pState = StateCovariance.AtStart(local.System, levels);
        var state = Vector<double>.Build.Dense(local.System.Size);
        var sensitivity = Matrix<double>.Build.Dense(state.Count, unknowns);
        var stateGain = Vector<double>.Build.Dense(state.Count);
        for (var k = 0; k < problem.Length; k++)
        {
            if (k % RefreshSamples == 0 && (theta - local.Logs).InfinityNorm() > RefreshStep)
            {
                theta.MapIndexedInplace(problem.Bounded, Zeros.Include);
                local = Linearise(theta.ToArray());
            }
            foreach (var i in Enumerable.Range(0, observations.Length).Where(i => !double.IsNaN(observations[i][k])))
            {
                var row = local.System.H.Row(i);
                var direct = local.RowSlopes[i] * state;
                var innovation = observations[i][k] - row * state - direct * (theta - local.Logs);
                var hTheta = direct + sensitivity.TransposeThisAndMultiply(row);
                var variance = pState.Observe(row.AsArray(), levels.Noise[i], stateGain.AsArray());
                var spread = pTheta * hTheta;
                var thetaGain = spread / (variance + hTheta * spread);
                theta += innovation * thetaGain;
                pTheta -= thetaGain.OuterProduct(spread);
                sensitivity -= stateGain.OuterProduct(hTheta);
                state += innovation * (stateGain + sensitivity * thetaGain);
            }
            var pushes = Dense.Multiply(local.StepSlopes, state.ToColumnMatrix());
            var byParameter = Matrix<double>.Build.Dense(state.Count, unknowns, Dense.Values(pushes));
            sensitivity = Dense.Multiply(local.System.A, sensitivity) + byParameter;
            state = local.System.A * state + byParameter * (theta - local.Logs);
            pState.Predict(local.System, levels, k);
        }
        return new(theta.MapIndexed(problem.Bounded, Zeros.Include), pTheta);
    }

    private Linearisation Linearise(double[] logs)
    {
        var systems = new ShakenSystem[unknowns + 1];
        Parallel.For(0, systems.Length, problem.Threads, run =>
            systems[run] = ShakenSystem.Typical(problem, [.. logs.Select((log, i) => i == run ? log + Perturbation : log)]));
        var system = systems[^1];
        var stepSlopes = systems[..^1].Select(moved => (moved.A - system.A) / Perturbation).Aggregate((above, below) => above.Stack(below));
        var rowSlopes = Enumerable.Range(0, observations.Length)
            .Select(i => Matrix<double>.Build.Dense(unknowns, system.Size, (j, column) => (systems[j].H[i, column] - system.H[i, column]) / Perturbation));
        return new(Vector<double>.Build.DenseOfArray(logs), system, stepSlopes, [.. rowSlopes]);
    }

    /// <param name="StepSlopes">dA by each parameter, one below the other.</param>
    /// <param name="RowSlopes">For each observation, its row of dH by each parameter.</param>
    private sealed record Linearisation(Vector<double> Logs, ShakenSystem System, Matrix<double> StepSlopes, Matrix<double>[] RowSlopes);
}
