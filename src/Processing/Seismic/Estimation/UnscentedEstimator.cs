using BridgeMonitor.Processing.Seismic.Measures;
using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>
/// The windowed unscented filter of Taciroglu, Ghahari and Ebrahimian (table 4-1 of their report on bridge damping). The unknowns of a window are
/// the parameters and the samples of the unmeasured support motions. The report takes the motions of earlier windows as exact, which locks
/// the parameters to their first guess. Here the structure's state at the window's start is an unknown too, and carries that doubt along.
/// Windows overlap by half, and each takes in the observations of its second half.
/// </summary>
internal sealed class UnscentedEstimator(EventProblem problem, double windowS)
{
    private const int MostSweeps = 14;

    /// <summary>The random walk of each parameter's logarithm in one second of the first sweep, which lets later shaking overrule a poor start.</summary>
    private const double Wander = 0.01;

    private readonly int unknowns = problem.Unknowns.Length;
    private readonly int supports = problem.Measured.Length;
    private readonly int sensors = problem.Sensors.Length;
    private readonly int[] unmeasured = problem.Unmeasured;
    private readonly int step = Math.Max(2, (int)(windowS * problem.RateHz / 2));
    private readonly int stateSize = new NewmarkIntegrator(problem.System(problem.StartLogs), problem.RateHz, 1).AtRest().Flat().Length;
    private readonly double[] responses = Series.Interleaved(problem.Responses);
    private readonly double[] ground = Series.Interleaved([.. problem.Measured.Select(row => row is null ? new double[problem.Length] : Series.Centred(row))]);

    /// <summary>
    /// An unmeasured acceleration moves this share of the way to its white drive at each sample, as in <see cref="ShakenSystem"/>.
    /// With nonlinear springs it stays white: a smooth prior was found to draw the stiffness next to the support up without end.
    /// </summary>
    private readonly double follow = problem.IsNonlinear ? 1 : ShakenSystem.Follow(ShakenSystem.TypicalHighCornerHz, problem.RateHz);
    private ShakingLevels levels = problem.IsNonlinear ? ShakingLevels.Guess(problem, gain: 4) : ShakingLevels.Guess(problem);

    public ModelFit Solve()
    {
        var logs = problem.StartLogs;
        if (unmeasured.Length == 0)
        {
            var (found, motions) = Sweep(Posterior.Prior(logs, problem.PriorVariances, 1), Wander);
            levels = levels.Updated(problem, motions);
            return Refined(found, motions);
        }
        for (var sweep = 1; ; sweep++)
        {
            // A window sees only a moment past each sample. A linear model allows a smoother that sees the whole record.
            levels = problem.IsNonlinear ? levels : levels.Updated(problem, MotionFilter.Typical(problem, logs, levels).Smooth());
            var prior = Posterior.Prior(logs, problem.PriorVariances, sweep == 1 ? 1 : Posterior.LaterSweepShare);
            var (found, motions) = Sweep(prior, sweep == 1 && problem.IsNonlinear ? Wander : 0);
            found = sweep == 1 ? found : Posterior.AfterLaterSweep(found, prior, problem);
            var agreed = sweep > 2 && Posterior.IsWithin(1, logs, found);
            logs = [.. found.Mean];
            if (agreed || sweep == MostSweeps)
            {
                motions = problem.IsNonlinear ? motions : MotionFilter.Typical(problem, logs, levels).Smooth();
                return new(logs, found.Covariance, motions.Motions, motions.MotionStds, sweep, agreed);
            }
            levels = problem.IsNonlinear ? levels.Updated(problem, motions) : levels;
        }
    }

    /// <summary>The belief holds the parameters' logarithms, the state, and the window's unmeasured accelerations, sample by sample.</summary>
    private (Gaussian Parameters, SmoothedMotions Motions) Sweep(Gaussian belief, double wander)
    {
        var (motions, variances) = (PerSupport((j, k) => ground[k * supports + j]), PerSupport((_, _) => 0));
        var (drives, driveVariances) = (PerSupport((_, _) => 0), PerSupport((_, _) => 0));
        var (misfit, counted) = (new double[sensors], new double[sensors]);
        belief = Extended(belief, new double[stateSize]);
        for (var first = 0; first < problem.Length; first += step)
        {
            var (lag, count) = (Math.Min(first, step), Math.Min(step, problem.Length - first));
            for (var i = 0; i < unknowns; i++)
            {
                belief.Covariance[i, i] += Math.Clamp(problem.PriorVariances[i] - belief.Covariance[i, i], 0, wander * wander * step / problem.RateHz);
            }
            var correction = Correct(WithMotions(belief, first, count), null, first, lag, count);
            belief = Bounded(correction.Carried);
            foreach (var (at, value) in correction.Misfits.Index().Where(entry => !double.IsNaN(responses[first * sensors + entry.Index])))
            {
                (misfit[at % sensors], counted[at % sensors]) = (misfit[at % sensors] + value * value, counted[at % sensors] + 1);
            }
            for (var i = unknowns + stateSize; i < belief.Mean.Count; i++)
            {
                var (k, j) = int.DivRem(i - unknowns - stateSize, unmeasured.Length);
                (motions[unmeasured[j]][first - lag + k], variances[unmeasured[j]][first - lag + k]) = (belief.Mean[i], belief.Covariance[i, i]);
                if (k > 0)
                {
                    (drives[unmeasured[j]][first - lag + k], driveVariances[unmeasured[j]][first - lag + k]) = DriveOf(belief, i);
                }
            }
            belief = Picked(belief, i => i < unknowns + stateSize || i >= unknowns + stateSize + lag * unmeasured.Length);
        }

        var scores = PerSupport((j, k) => drives[j][k] / levels.Drive[j][k]);
        var information = PerSupport((j, k) => Math.Max(0, 1 - driveVariances[j][k] / levels.Drive[j][k]) / levels.Drive[j][k]);
        // What the motions have absorbed is missing from the misfit.
        var absorbed = unmeasured.Sum(j => information[j].Zip(levels.Drive[j], (known, prior) => known * prior).Sum());
        var left = Math.Max(0.1, 1 - absorbed / counted.Sum());
        double[] noiseRatios = [.. levels.Noise.Select((_, i) => i < sensors ? misfit[i] / (counted[i] * left) : 1)];
        return (Picked(belief, i => i < unknowns), new(motions, [.. variances.Select(row => Math.Sqrt(row.Average()))], scores, information, noiseRatios));
    }

    /// <summary>The belief with the unmeasured accelerations of some further samples, each following from the one before.</summary>
    private Gaussian WithMotions(Gaussian belief, int first, int count)
    {
        var (mean, covariance) =
            Extended(belief, [.. Enumerable.Range(first, count).SelectMany(k => unmeasured.Select(j => follow * follow * levels.Drive[j][k]))]);
        for (var i = Math.Max(belief.Mean.Count, unknowns + stateSize + unmeasured.Length); i < mean.Count; i++)
        {
            var last = i - unmeasured.Length;
            mean[i] = (1 - follow) * mean[last];
            for (var other = 0; other < i; other++)
            {
                covariance[i, other] = covariance[other, i] = (1 - follow) * covariance[other, last];
            }
            covariance[i, i] += (1 - follow) * covariance[i, last];
        }
        return new(mean, covariance);
    }

    /// <summary>The white drive that an acceleration of the belief calls for.</summary>
    private (double Mean, double Variance) DriveOf(Gaussian belief, int entry)
    {
        var (last, kept, p) = (entry - unmeasured.Length, 1 - follow, belief.Covariance);
        return ((belief.Mean[entry] - kept * belief.Mean[last]) / follow,
            (p[entry, entry] - 2 * kept * p[entry, last] + kept * kept * p[last, last]) / (follow * follow));
    }

    /// <summary>With every support measured, a last window spans the whole record, so that the random walk forgets none of it.</summary>
    private ModelFit Refined(Gaussian found, SmoothedMotions motions)
    {
        var prior = Extended(Posterior.Prior(problem.StartLogs, problem.PriorVariances, 1), new double[stateSize]);
        var scale = Matrix<double>.Build.DenseOfDiagonalArray(Array.ConvertAll(problem.PriorVariances, variance => 1 / Math.Sqrt(variance)));
        for (var round = 1; ; round++)
        {
            var guess = new Gaussian(scale * (found.Mean - prior.Mean.SubVector(0, unknowns)), scale * found.Covariance * scale);
            var correction = Correct(prior, guess, 0, 0, problem.Length);
            var before = found.Mean.ToArray();
            found = Picked(correction.Carried, i => i < unknowns);
            var result = found with { Covariance = Posterior.Covariance(correction.Slopes() * scale, correction.Misfits, problem.PriorVariances) };
            // Impacts make the misfit rough, so the iterations can jitter for ever within what the record leaves uncertain.
            var converged = round > 1 && (correction.Converged || Posterior.IsWithin(1, before, result));
            if (converged || round == MostSweeps)
            {
                result = Bounded(result);
                return new([.. result.Mean], result.Covariance, motions.Motions, motions.MotionStds, round, converged);
            }
            double[] ratios =
                [.. levels.Noise.Select((_, i) => i < sensors ? correction.Misfits.Where((_, at) => at % sensors == i).Average(misfit => misfit * misfit) : 1)];
            levels = levels.Updated(problem, motions with { NoiseRatios = ratios });
        }
    }

    /// <summary>Runs the model over the overlap and the new samples. What is carried on is the point itself, with its state moved past the overlap.</summary>
    private UnscentedCorrection Correct(Gaussian prior, Gaussian? guess, int first, int lag, int count)
    {
        var observed = responses[(first * sensors)..((first + count) * sensors)];
        double[] weights = [.. observed.Select((value, at) => double.IsNaN(value) ? 0 : 1 / Math.Sqrt(levels.Noise[at % sensors]))];
        NewmarkIntegrator IntegratorAt(double[] point) =>
            new(problem.System([.. point[..unknowns].Select((log, i) => problem.Bounded(i, log))]), problem.RateHz, problem.Substeps);
        return UnscentedCorrection.Run(prior, guess, unknowns, observed, weights, problem.Threads, mean =>
        {
            var shared = IntegratorAt(mean);
            return (point, sameParameters) =>
            {
                var integrator = sameParameters ? shared : IntegratorAt(point);
                var window = ground[((first - lag) * supports)..((first + count) * supports)];
                for (var i = 0; i < point.Length - unknowns - stateSize; i++)
                {
                    window[i / unmeasured.Length * supports + unmeasured[i % unmeasured.Length]] = point[unknowns + stateSize + i];
                }
                var state = integrator.AtRest().Load(point.AsSpan(unknowns, stateSize));
                double[] response = [.. observed, .. point];
                integrator.Run(state, window.AsSpan(0, lag * supports), []);
                state.Flat().CopyTo(response, observed.Length + unknowns);
                integrator.Run(state, window.AsSpan(lag * supports), response);
                return response;
            };
        });
    }

    private Gaussian Bounded(Gaussian belief)
    {
        foreach (var (i, parameter) in problem.Parameters.Index())
        {
            Posterior.Truncate(belief.Mean, belief.Covariance, i, Math.Log(parameter.Min), Math.Log(parameter.Max));
        }
        return belief;
    }

    private double[][] PerSupport(Func<int, int, double> value) =>
        [.. Enumerable.Range(0, supports).Select(j => Enumerable.Range(0, problem.Length).Select(k => value(j, k)).ToArray())];

    /// <summary>With further unknowns, each independent and of zero mean.</summary>
    private static Gaussian Extended(Gaussian belief, double[] variances) => variances.Length == 0
        ? belief
        : new(Vector<double>.Build.Dense([.. belief.Mean, .. new double[variances.Length]]),
            belief.Covariance.DiagonalStack(Matrix<double>.Build.DenseOfDiagonalArray(variances)));

    private static Gaussian Picked(Gaussian belief, Func<int, bool> keep)
    {
        int[] kept = [.. Enumerable.Range(0, belief.Mean.Count).Where(keep)];
        return new(Vector<double>.Build.Dense(kept.Length, i => belief.Mean[kept[i]]), belief.Covariance.Pick(kept, kept));
    }
}
