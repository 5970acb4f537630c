using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Processing.Seismic.Measures;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>
/// The windowed unscented filter of Taciroglu, Ghahari and Ebrahimian (table 4-1 of their report on bridge damping). In each window the unknowns
/// are the parameters and the samples of the unmeasured support motions; earlier samples stay as they were estimated.
/// Each iteration draws its sigma points from the latest posterior but corrects the window's prior, so that no sample is counted twice.
/// </summary>
internal sealed class UnscentedEstimator(EventProblem problem, double windowS)
{
    private const int MostIterations = 10;
    private const double Tolerance = 0.02;
    private const double FirstNoiseShare = 0.05;
    private const double LeastNoiseShare = 0.005;

    /// <summary>The random walk of each parameter's logarithm in one second, which lets later shaking overrule a poor start.</summary>
    private const double Wander = 0.01;

    private readonly int unknowns = problem.Unknowns.Length;
    private readonly int supports = problem.Measured.Length;
    private readonly int sensors = problem.Sensors.Length;
    private readonly int[] unmeasured = problem.Unmeasured;
    private readonly double[] responses = Interleaved(problem.Responses);
    private readonly double[] responseRms = [.. problem.Responses.Select(row => Series.Rms(Series.Centred(row)))];

    /// <summary>Sample by sample, each support's acceleration as measured or as estimated so far.</summary>
    private readonly double[] ground = Interleaved([.. problem.Measured.Select(row => row is null ? new double[problem.Length] : Series.Centred(row))]);

    /// <summary>The parameters' logarithms, then the window's unmeasured accelerations, sample by sample.</summary>
    private sealed record Belief(Vector<double> Mean, Matrix<double> Covariance);

    /// <summary>The whitened problem of a window's last iteration, in units of the root of the covariance that its sigma points came from.</summary>
    private sealed record Correction(Belief Belief, double[] Noise, Matrix<double> Slopes, double[] Residuals, Matrix<double> Root, bool Converged);

    public ModelFit Solve()
    {
        var step = Math.Max(2, (int)(windowS * problem.RateHz / 2));
        var belief = new Belief(Vector<double>.Build.DenseOfArray(problem.StartLogs), Matrix<double>.Build.DenseOfDiagonalArray(problem.PriorVariances));
        var prior = belief;
        var noise = Array.ConvertAll(responseRms, rms => Math.Pow(FirstNoiseShare * rms, 2));
        var (variances, windows, converged) = (new double[supports], 0, 0);
        for (var first = 0; first < problem.Length; first += step, windows++)
        {
            var count = Math.Min(2 * step, problem.Length - first);
            // Windows overlap by half, so each takes half of a sample's weight.
            var correction = Correct(Advanced(belief, first, count, step), null, first, count, Array.ConvertAll(noise, variance => 2 * variance));
            belief = Bounded(correction.Belief);
            noise = [.. noise.Zip(correction.Noise, (old, found) => (old + found) / 2)];
            converged += correction.Converged ? 1 : 0;
            for (var i = unknowns; i < belief.Mean.Count; i++)
            {
                var (k, support) = ((i - unknowns) / unmeasured.Length, unmeasured[(i - unknowns) % unmeasured.Length]);
                ground[(first + k) * supports + support] = belief.Mean[i];
                variances[support] += k < step ? belief.Covariance[i, i] / problem.Length : 0;
            }
        }
        var found = new Belief(belief.Mean.SubVector(0, unknowns), belief.Covariance.SubMatrix(0, unknowns, 0, unknowns));
        var (final, settled) = unmeasured.Length == 0 ? Refined(prior, found, noise) : (found, converged >= 0.8 * windows);
        double[][] motions = [.. Enumerable.Range(0, supports).Select(j => Enumerable.Range(0, problem.Length).Select(k => ground[k * supports + j]).ToArray())];
        return new([.. final.Mean.Select((log, i) => problem.Bounded(i, log))], final.Covariance, motions, Array.ConvertAll(variances, Math.Sqrt), windows, settled);
    }

    public static double[] Interleaved(double[][] rows) => [.. Enumerable.Range(0, rows[0].Length).SelectMany(k => rows.Select(row => row[k]))];

    /// <summary>With every support measured, a last window spans the whole record, so that the random walk forgets none of it.</summary>
    private (Belief Belief, bool Converged) Refined(Belief prior, Belief found, double[] noise)
    {
        var rough = Correct(prior, found, 0, problem.Length, [.. noise.Zip(responseRms, (variance, rms) => Math.Max(variance, Math.Pow(FirstNoiseShare * rms, 2)))]);
        var last = Correct(prior, rough.Belief, 0, problem.Length, rough.Noise);
        var covariance = Posterior.Covariance(Dense.Multiply(last.Slopes, last.Root.Inverse()), last.Residuals, problem.PriorVariances);
        return (Bounded(last.Belief with { Covariance = covariance }), last.Converged);
    }

    /// <summary>The prior of the next window: what is known of the overlap carries over, and new samples are about as large as the response.</summary>
    private Belief Advanced(Belief belief, int first, int count, int step)
    {
        int[] kept = [.. Enumerable.Range(0, belief.Mean.Count).Where(i => i < unknowns || i >= unknowns + step * unmeasured.Length)];
        var size = unknowns + count * unmeasured.Length;
        var ahead = responses[(first * sensors)..(Math.Min(problem.Length, first + 2 * count) * sensors)];
        var inputVariance = Math.Pow(2 * Series.Rms(Series.Centred(ahead)) + LeastNoiseShare * responseRms.Max(), 2);
        var covariance = Matrix<double>.Build.Dense(
            size, size, (i, j) => i < kept.Length && j < kept.Length ? belief.Covariance.At(kept[i], kept[j]) : (i == j ? inputVariance : 0));
        for (var i = 0; i < unknowns; i++)
        {
            covariance[i, i] += Math.Clamp(problem.PriorVariances[i] - covariance[i, i], 0, Wander * Wander * step / problem.RateHz);
        }
        return new(Vector<double>.Build.Dense(size, i => i < kept.Length ? belief.Mean[kept[i]] : 0), covariance);
    }

    private Correction Correct(Belief prior, Belief? guess, int first, int count, double[] noise)
    {
        var precision = prior.Covariance.Inverse();
        var observed = responses[(first * sensors)..((first + count) * sensors)];
        double[] weights = [.. observed.Select((value, at) => double.IsNaN(value) ? 0 : 1 / Math.Sqrt(noise[at % sensors]))];
        var belief = guess ?? prior;
        for (var iteration = 1; ; iteration++)
        {
            var (size, root) = (belief.Mean.Count, belief.Covariance.Cholesky().Factor);
            var points = Respond(belief.Mean, root, first, count);
            double[] residuals = [.. observed.Select((value, at) => weights[at] == 0 ? 0 : weights[at] * (value - points.Mean[at]))];

            // The Kalman gain in information form. The parameters' bends enter as further unknowns of unit variance, which widens Pyy as (4-6) does.
            double[][] columns = [.. points.Slopes, .. points.Bends[..unknowns]];
            var slopes = Matrix<double>.Build.Dense(observed.Length, columns.Length, (at, column) => weights[at] * columns[column][at]);
            var pull = Dense.Multiply(root, precision, transposeA: true);
            var normal = Matrix<double>.Build.DenseIdentity(columns.Length);
            normal.SetSubMatrix(0, 0, Dense.Multiply(pull, root));
            var inverse = (normal + Dense.Multiply(slopes, slopes, transposeA: true)).Inverse().SubMatrix(0, size, 0, columns.Length);
            var gradient = slopes.TransposeThisAndMultiply(Vector<double>.Build.Dense(residuals));
            gradient.SetSubVector(0, size, gradient.SubVector(0, size) + pull * (prior.Mean - belief.Mean));
            var move = root * (inverse * gradient);
            var covariance = Dense.Multiply(Dense.Multiply(root, inverse.SubMatrix(0, size, 0, size)), root, transposeB: true);
            belief = new(belief.Mean + move, (covariance + covariance.Transpose()) / 2);

            var converged = iteration > 1 && IsSmall(move, belief);
            if (converged || iteration == MostIterations)
            {
                return new(belief, NoiseOf(observed, points.Centre, noise), slopes.SubMatrix(0, observed.Length, 0, size), residuals, root, converged);
            }
        }
    }

    private bool IsSmall(Vector<double> move, Belief belief) =>
        move.Select((change, i) => Math.Abs(change) <= Math.Max(i < unknowns ? Tolerance / 20 : 0, 0.3 * Math.Sqrt(belief.Covariance[i, i]))).All(small => small);

    /// <summary>The misfit of each sensor, allowing for what the estimated motions have absorbed.</summary>
    private double[] NoiseOf(double[] observed, double[] predicted, double[] otherwise) => [.. Enumerable.Range(0, sensors).Select(i =>
    {
        var misfits = Enumerable.Range(0, observed.Length / sensors).Select(k => observed[k * sensors + i] - predicted[k * sensors + i]).Where(double.IsFinite).ToArray();
        var variance = misfits.Length == 0 ? otherwise[i] : Math.Pow(Series.Rms(misfits), 2) * sensors / (sensors - unmeasured.Length);
        return Math.Max(variance, Math.Pow(LeastNoiseShare * responseRms[i], 2));
    })];

    /// <summary>
    /// A point that moves a parameter is run from the start of the record. The root is triangular with the parameters first,
    /// so all other points share the mean's past, and only run the window.
    /// </summary>
    private SigmaPoints Respond(Vector<double> mean, Matrix<double> root, int first, int count)
    {
        (NewmarkIntegrator Integrator, MotionState State) UpToWindow(double[] point)
        {
            var integrator = new NewmarkIntegrator(problem.System([.. point[..unknowns].Select((log, i) => problem.Bounded(i, log))]), problem.RateHz);
            var state = integrator.AtRest();
            integrator.Run(state, ground.AsSpan(0, first * supports), []);
            return (integrator, state);
        }

        var shared = UpToWindow(mean.ToArray());
        return SigmaPoints.Run(mean, root, (point, column) =>
        {
            var (integrator, state) = column >= 0 && column < unknowns ? UpToWindow(point) : shared;
            var window = ground[(first * supports)..((first + count) * supports)];
            for (var i = 0; i < point.Length - unknowns; i++)
            {
                window[i / unmeasured.Length * supports + unmeasured[i % unmeasured.Length]] = point[unknowns + i];
            }
            var response = new double[count * sensors];
            integrator.Run(state.Copy(), window, response);
            return response;
        });
    }

    private Belief Bounded(Belief belief)
    {
        foreach (var (i, parameter) in problem.Parameters.Index())
        {
            Posterior.Truncate(belief.Mean, belief.Covariance, i, Math.Log(parameter.Min), Math.Log(parameter.Max));
        }
        return belief;
    }
}
