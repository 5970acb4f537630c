using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Processing.Structures.Updating;

/// <summary>
/// One attempt to fit a model to measured modes. It pairs and fits by turns, trusting the model a little more each time, so that
/// a far start pairs loosely and the end rejects what does not belong. Student's t weights keep one bad entry from pulling the rest.
/// </summary>
internal sealed class ModeFit
{
    private const int Rounds = 7;
    private const double StudentDegrees = 4;

    /// <summary>What it costs to leave a mode unpaired: a frequency five deviations out, or a shape that is out by four all over.</summary>
    private const double Gate = 25;
    private static readonly ModelError Loosest = new(0.12, 0.25);
    private readonly StructuralModel model;
    private readonly ModePredictor predictor;
    private readonly IReadOnlyList<MeasuredMode> measured;
    private readonly ModelError tightest;
    private (double[] X, PredictedModes Modes)? latest;

    public ModeFit(StructuralModel model, ModePredictor predictor, IReadOnlyList<MeasuredMode> measured, ModelError tightest, double[] start)
    {
        (this.model, this.predictor, this.measured, this.tightest) = (model, predictor, measured, tightest);
        Posterior = new(start, Matrix<double>.Build.DenseOfDiagonalArray([.. model.Parameters.Select(p => p.PriorLogStd * p.PriorLogStd)]), 0, true);
        for (var round = 0; round < Rounds; round++)
        {
            Pairs = Pair();
            if (Pairs.Count == 0)
            {
                return;
            }
            Posterior = start.Length == 0 ? Posterior : Fit(round < Rounds - 1 ? 2 : 20);
            Error = new(Tighten(error => error.Frequency, stds => stds[..1]), Tighten(error => error.Shape, stds => stds[MeasuredMode.FirstShapeEntry..]));
        }
    }

    /// <summary>Over the logarithms of the parameters.</summary>
    public Posterior Posterior { get; private set; }

    public List<(int Measured, int Model)> Pairs { get; private set; } = [];

    /// <summary>The model error that the residuals call for.</summary>
    public ModelError Error { get; private set; } = Loosest;

    public PredictedModes Predicted => Predict(Posterior.X);

    /// <summary>Lower for the better of two attempts. It judges both at the same tight error.</summary>
    public double Score => Pairs.Sum(pair => Math.Min(Gate, Distance(pair.Measured, pair.Model, new(0.01, 0.05)))) + Gate * (measured.Count - Pairs.Count);

    /// <summary>d ln(frequency) of every mode, for each parameter.</summary>
    public double[][] Sensitivities() => [.. predictor.Derivatives(Exp(Posterior.X), Predicted).Select(derivative => derivative.LogFrequencies)];

    private static double[] Exp(double[] x) => [.. x.Select(Math.Exp)];

    private PredictedModes Predict(double[] x)
    {
        if (latest?.X != x)
        {
            latest = (x, predictor.Predict(Exp(x)));
        }
        return latest.Value.Modes;
    }

    private double Distance(int mode, int candidate, ModelError error)
    {
        var z = measured[mode].Residuals(Predicted, candidate).Zip(measured[mode].Stds(error), (r, std) => r * r / (std * std)).ToArray();
        var shape = z[MeasuredMode.FirstShapeEntry..];
        // With three entries or more, the worst is capped, so that one faulty sensor does not unpair every mode.
        var forgiven = shape.Length > 2 ? Math.Max(0, shape.Max() - Gate) : 0;
        return z[0] + 1.5 * (shape.Sum() - forgiven) / Math.Max(1, shape.Length - 1);
    }

    // The closest pair is taken first, and each mode is used once.
    private List<(int Measured, int Model)> Pair()
    {
        var error = Error with { Shape = Math.Max(Error.Shape / 2, Math.Max(0.04, tightest.Shape)) };
        var candidates =
            from mode in Enumerable.Range(0, measured.Count)
            let reach = Math.Sqrt(Gate) * measured[mode].Stds(error)[0]
            from candidate in Enumerable.Range(0, Predicted.Count)
            where Math.Abs(Predicted.LogFrequencies[candidate] - measured[mode].LogFrequency) < reach
            let distance = Distance(mode, candidate, error)
            where distance < Gate
            orderby distance
            select (Measured: mode, Model: candidate);
        var pairs = new List<(int Measured, int Model)>();
        foreach (var candidate in candidates)
        {
            if (pairs.All(pair => pair.Measured != candidate.Measured && pair.Model != candidate.Model))
            {
                pairs.Add(candidate);
            }
        }
        return [.. pairs.Order()];
    }

    private Posterior Fit(int iterations)
    {
        var weights = Pairs.SelectMany(Weights).ToArray();
        var paired = Predicted;
        double[] Weighted(int[] places, Func<MeasuredMode, int, double[]> entries) =>
            [.. Pairs.SelectMany(pair => entries(measured[pair.Measured], places[pair.Model])).Zip(weights, (entry, weight) => entry * weight)];
        double[] Residuals(double[] x) => Predict(x) is var at && Pairs.All(pair => pair.Model < at.Count)
            ? Weighted(at.PlacesOf(paired), (mode, index) => mode.Residuals(at, index))
            : [.. weights.Select(_ => double.NaN)];
        Matrix<double> Jacobian(double[] x)
        {
            var (at, places) = (Predict(x), Predict(x).PlacesOf(paired));
            return Matrix<double>.Build.DenseOfColumnArrays(
                predictor.Derivatives(Exp(x), at).Select(derivative => Weighted(places, (mode, index) => mode.Slopes(at, derivative, index))));
        }
        var fit = new PosteriorFit([.. model.Parameters.Select(Prior.OfLog)], Residuals) { Jacobian = Jacobian, Tolerance = 0.01 };
        var posterior = fit.Solve(Posterior.X, iterations);
        var moved = Predict(posterior.X).PlacesOf(paired);
        Pairs = Pairs.ConvertAll(pair => (pair.Measured, moved[pair.Model]));
        return posterior;
    }

    private IEnumerable<double> Weights((int Measured, int Model) pair)
    {
        var mode = measured[pair.Measured];
        var weights = mode.Residuals(Predicted, pair.Model)
            .Zip(mode.Stds(Error), (r, std) => Math.Sqrt(Math.Min(1, (StudentDegrees + 1) / (StudentDegrees + r * r / (std * std)))) / std);
        // Damping that the settings state as a plain number is a guess, and must not move the stiffnesses.
        var fitsDamping = model.Parameters.Any(parameter => parameter.Kind == ParameterKind.Damping);
        return weights.Select((weight, entry) => entry == 1 && !fitsDamping ? 0 : weight);
    }

    // The smallest error at which two thirds of the residuals lie within a deviation. It falls by at most a factor of 3 a round.
    private double Tighten(Func<ModelError, double> part, Func<double[], double[]> entries)
    {
        var needed = Pairs.SelectMany(pair => entries(measured[pair.Measured].Residuals(Predicted, pair.Model))
            .Zip(entries(measured[pair.Measured].Stds(default)), (r, std) => Math.Sqrt(Math.Max(0, r * r - std * std))));
        return Math.Max(Math.Max(part(tightest), part(Error) / 3), Math.Min(part(Loosest), needed.DefaultIfEmpty().Quantile(2 / 3.0)));
    }
}
