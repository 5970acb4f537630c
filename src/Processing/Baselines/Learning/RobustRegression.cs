using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Baselines.Learning;

/// <summary>
/// Bayesian linear regression by iteratively reweighted least squares. The priors keep a short baseline from fitting its noise,
/// and make the prediction as uncertain as it should be in weather that the baseline has not seen.
/// </summary>
internal sealed class RobustRegression
{
    /// <summary>In percent. Keeps noise-free data from making every rounding error significant.</summary>
    private const double SmallestScale = 0.005;
    private const double OutlierScales = 2.5;

    /// <summary>How many correlated windows are worth one independent window, until the residuals tell.</summary>
    private const double AssumedRedundancy = 3;

    private readonly double[] priorStd;
    private readonly double[] coefficients;
    private readonly Matrix<double> gram;
    private double[] covariance = [];

    /// <param name="values">NaN where missing; at least one is not.</param>
    public RobustRegression(IReadOnlyList<double[]> terms, double[] values, double[] priorStd, int iterations)
    {
        this.priorStd = priorStd;
        Centre = Robust.Median(values);
        Count = values.Count(double.IsFinite);
        coefficients = new double[priorStd.Length];
        gram = Matrix<double>.Build.Dense(priorStd.Length, priorStd.Length);
        Residuals = Array.ConvertAll(values, value => value - Centre);
        Scale = Math.Max(Robust.Scale(Residuals), SmallestScale);
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            Refit(terms, values, iteration);
        }
        var fitted = (Posterior(AssumedRedundancy) * gram).Trace() / (AssumedRedundancy * Scale * Scale);
        var shrinkage = Math.Sqrt(Count / Math.Max(Count - fitted, 1));
        Residuals = Array.ConvertAll(Residuals, residual => residual * shrinkage);
        Scale *= shrinkage;
    }

    /// <summary>The median of the values.</summary>
    public double Centre { get; }

    public int Count { get; }

    /// <summary>The standard deviation of the residuals, outliers apart.</summary>
    public double Scale { get; private set; }

    /// <summary>Widened for the freedom that the fit took, so that they scatter as new residuals will.</summary>
    public double[] Residuals { get; }

    public double Predict(ReadOnlySpan<double> terms) => Centre + Numerics.Simd.Dot(terms, coefficients);

    /// <summary>Sets how many windows are worth one independent window, which <see cref="PredictionVariance"/> needs.</summary>
    public void AllowFor(double redundancy) => covariance = Posterior(Math.Max(redundancy, 1)).ToColumnMajorArray();

    public double PredictionVariance(ReadOnlySpan<double> terms)
    {
        var variance = 0.0;
        for (var j = 0; j < terms.Length; j++)
        {
            if (terms[j] != 0)
            {
                variance += terms[j] * Numerics.Simd.Dot(terms, covariance.AsSpan(j * terms.Length, terms.Length));
            }
        }
        return Math.Max(variance, 0);
    }

    private void Refit(IReadOnlyList<double[]> terms, double[] values, int iteration)
    {
        var size = priorStd.Length;
        var products = gram.AsColumnMajorArray();
        var moments = new double[size];
        Array.Clear(products);
        for (var row = 0; row < values.Length; row++)
        {
            if (double.IsNaN(values[row]))
            {
                continue;
            }
            // Huber's weights find the bulk of the data; their square then takes gross outliers out altogether.
            var huber = Math.Min(1, OutlierScales * Scale / Math.Abs(Residuals[row]));
            var weight = iteration < 3 ? huber : huber * huber;
            var x = terms[row];
            Numerics.Simd.AddScaled(moments, weight * (values[row] - Centre), x);
            for (var j = 0; j < size; j++)
            {
                if (x[j] != 0)
                {
                    Numerics.Simd.AddScaled(products.AsSpan(j * size, size), weight * x[j], x);
                }
            }
        }
        var solution = Posterior(AssumedRedundancy) * Vector<double>.Build.Dense(moments) / (AssumedRedundancy * Scale * Scale);
        solution.AsArray().CopyTo(coefficients, 0);
        for (var row = 0; row < values.Length; row++)
        {
            Residuals[row] = values[row] - Predict(terms[row]);
        }
        Scale = Math.Max(Robust.Scale(Residuals), SmallestScale);
    }

    // Inverted in units of the priors, where the matrix is at least the identity however alike the terms are.
    private Matrix<double> Posterior(double redundancy)
    {
        var noise = redundancy * Scale * Scale;
        var precision = gram.MapIndexed((i, j, product) => priorStd[i] * priorStd[j] * product / noise + (i == j ? 1 : 0), Zeros.Include);
        return precision.Inverse().MapIndexed((i, j, entry) => priorStd[i] * priorStd[j] * entry);
    }
}
