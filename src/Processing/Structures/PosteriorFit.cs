using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Structures;

/// <summary>An independent Gaussian prior on one unknown, with hard bounds.</summary>
internal readonly record struct Prior(double Mean, double Std, double Min = double.NegativeInfinity, double Max = double.PositiveInfinity)
{
    /// <summary>The prior of a parameter's logarithm.</summary>
    public static Prior OfLog(ModelParameter p) => new(Math.Log(p.Start), p.PriorLogStd, Math.Log(p.Min), Math.Log(p.Max));
}

/// <summary>The most probable unknowns, with the covariance of Laplace's approximation there.</summary>
/// <param name="Cost">Minus twice the log posterior, up to a constant.</param>
internal sealed record Posterior(double[] X, Matrix<double> Covariance, double Cost, bool Converged);

/// <summary>Levenberg-Marquardt with priors and bounds. MathNet's has no priors, and its bounds distort the covariance.</summary>
/// <param name="residuals">Each over its standard deviation. An entry that is not finite, or an <see cref="ArithmeticException"/>, rejects the step.</param>
internal sealed class PosteriorFit(IReadOnlyList<Prior> priors, Func<double[], double[]> residuals)
{
    private const double DifferenceStep = 1e-6;

    /// <summary>Kept between iterations: for a long record it takes tens of megabytes.</summary>
    private double[] differences = [];

    /// <summary>Null for forward differences.</summary>
    public Func<double[], Matrix<double>>? Jacobian { get; init; }

    /// <summary>The search ends once a full step promises less than this fall in the cost.</summary>
    public double Tolerance { get; init; } = 1e-3;

    /// <summary>The most by which any unknown moves in one step.</summary>
    public double LongestStep { get; init; } = 1;

    public Posterior Solve(double[] start, int iterations)
    {
        var (x, r, damping) = (start, residuals(start), 0.0);
        var cost = Cost(x, r);
        for (var iteration = 0; ; iteration++)
        {
            var (hessian, gradient) = NormalEquations(x, r);
            var converged = -gradient * Step(x, hessian, gradient, 0) < Tolerance;
            var moved = false;
            for (var attempt = 0; attempt < 12 && !moved && !converged && iteration < iterations; attempt++)
            {
                var step = Step(x, hessian, gradient, damping);
                step /= Math.Max(1, step.AbsoluteMaximum() / LongestStep);
                var trial = x.Select((value, i) => Math.Clamp(value + step[i], priors[i].Min, priors[i].Max)).ToArray();
                var trialResiduals = TryResiduals(trial, r.Length);
                moved = Cost(trial, trialResiduals) < cost;
                (x, r) = moved ? (trial, trialResiduals) : (x, r);
                damping = moved ? damping / 10 : Math.Max(damping * 10, 1e-5);
            }
            if (!moved)
            {
                return new(x, Invert(hessian), cost, converged || iteration < iterations);
            }
            cost = Cost(x, r);
        }
    }

    private double[] TryResiduals(double[] x, int length)
    {
        try
        {
            return residuals(x);
        }
        catch (ArithmeticException)
        {
            return [.. Enumerable.Repeat(double.NaN, length)];
        }
    }

    private double Cost(double[] x, double[] r) => Simd.Dot(r, r) + x.Select((value, i) => Math.Pow((value - priors[i].Mean) / priors[i].Std, 2)).Sum();

    private (Matrix<double> Hessian, Vector<double> Gradient) NormalEquations(double[] x, double[] r)
    {
        var jacobian = Jacobian?.Invoke(x) ?? Differences(x, r);
        var hessian = Dense.Multiply(jacobian, jacobian, transposeA: true);
        var gradient = jacobian.TransposeThisAndMultiply(Vector<double>.Build.Dense(r));
        foreach (var (i, prior) in priors.Index())
        {
            hessian[i, i] += 1 / (prior.Std * prior.Std);
            gradient[i] += (x[i] - prior.Mean) / (prior.Std * prior.Std);
        }
        return (hessian, gradient);
    }

    private Matrix<double> Differences(double[] x, double[] r)
    {
        var columns = differences = differences.Length == r.Length * x.Length ? differences : new double[r.Length * x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            double[] moved = [.. x];
            moved[i] += DifferenceStep;
            var shifted = TryResiduals(moved, r.Length);
            for (var row = 0; row < r.Length; row++)
            {
                columns[i * r.Length + row] = double.IsFinite(shifted[row]) ? (shifted[row] - r[row]) / DifferenceStep : 0;
            }
        }
        return Matrix<double>.Build.Dense(r.Length, x.Length, columns);
    }

    // An unknown that presses against its bound stays there for this step.
    private Vector<double> Step(double[] x, Matrix<double> hessian, Vector<double> gradient, double damping)
    {
        bool Held(int i) => gradient[i] > 0 ? x[i] <= priors[i].Min : x[i] >= priors[i].Max;
        var free = hessian.MapIndexed((i, j, entry) => i == j ? entry * (1 + damping) : Held(i) || Held(j) ? 0 : entry);
        return Invert(free) * gradient.MapIndexed((i, slope) => Held(i) ? 0 : -slope);
    }

    // Scaled to a unit diagonal, with a ridge at the level of rounding, so that sharp data beside a vague prior still factors.
    private static Matrix<double> Invert(Matrix<double> hessian)
    {
        var scale = hessian.Diagonal().PointwiseSqrt();
        var unit = hessian.MapIndexed((i, j, entry) => entry / (scale[i] * scale[j]) + (i == j ? 1e-13 : 0));
        return unit.Cholesky().Solve(Matrix<double>.Build.DenseIdentity(scale.Count)).MapIndexed((i, j, entry) => entry / (scale[i] * scale[j]));
    }
}
