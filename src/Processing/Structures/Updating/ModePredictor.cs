using System.Numerics;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Structures.Updating;

/// <summary>A model's modes as an identification would report them, or their derivatives with respect to one unknown.</summary>
/// <param name="Shapes">One row per sensor and one column per mode, each on any scale.</param>
internal sealed record PredictedModes(double[] LogFrequencies, double[] DampingRatios, Matrix<double> Shapes)
{
    public int Count => LogFrequencies.Length;

    /// <summary>The undamped modes from which these come.</summary>
    public UndampedModes? Source { get; init; }
}

/// <summary>Predicts the modes for given parameters. Dashpots shift the frequencies, so a model that has them is solved with its damping.</summary>
internal sealed class ModePredictor(StructuralModel model)
{
    private const int MostModes = 60;
    private const double Overdamped = 0.7;
    private readonly Matrix<double> sensors = model.Rows.Block(0, model.Sensors.Count, 0, model.Size);
    private readonly (ModelTerm Term, Matrix<double> Own)[] terms = [.. model.Terms.Select(term => (term, term.Matrix.Block(0, model.Size, 0, model.Size)))];

    /// <summary>If true, <see cref="Derivatives"/> does not hold.</summary>
    public bool HasDashpots { get; } = !model.IsModeTable && model.Terms.Any(term => term.Kind == MatrixKind.Damping);

    public PredictedModes Predict(IReadOnlyList<double> values)
    {
        Matrix<double> Own(MatrixKind kind) => model.Sum(values, term => term.Kind == kind).Block(0, model.Size, 0, model.Size);
        var modes = UndampedModes.Solve(Own(MatrixKind.Stiffness), Own(MatrixKind.Mass));
        var count = Math.Min(modes.Count, Math.Min(model.TrustedModes, MostModes));
        var shapes = modes.Shapes(HasDashpots ? Math.Min(modes.Count, MostModes) : count);
        var damping = Own(MatrixKind.Damping).Congruent(shapes);
        var (alpha, beta, ratio) = (model.Damping.Alpha.At(values), model.Damping.Beta.At(values), model.Damping.Ratio.At(values));
        for (var i = 0; i < damping.RowCount; i++)
        {
            damping[i, i] += alpha + beta / modes.Flexibilities[i] + 2 * ratio * modes.Omega(i);
        }
        var indices = Enumerable.Range(0, count);
        return HasDashpots
            ? Damped(modes, damping, sensors.Times(shapes), count)
            : new([.. indices.Select(i => Math.Log(modes.FrequencyHz(i)))], [.. indices.Select(i => damping[i, i] / (2 * modes.Omega(i)))], sensors.Times(shapes))
            {
                Source = modes,
            };
    }

    /// <summary>With respect to the logarithm of each parameter, by Fox and Kapoor (1968).</summary>
    public PredictedModes[] Derivatives(IReadOnlyList<double> values, PredictedModes at)
    {
        var modes = at.Source!;
        var mu = modes.Flexibilities;
        var kept = modes.Vectors.Block(0, model.Size, 0, at.Count);
        var sensorVectors = sensors.Times(modes.Vectors);
        var projected = terms
            .Where(part => part.Term.Scale.Parameters.Length > 0)
            .Select(part => (part.Term, Matrix: Dense.Multiply(modes.Vectors, part.Own.Times(kept), transposeA: true)))
            .ToList();
        return [.. model.Parameters.Select((_, parameter) =>
        {
            // change[j, i] = v_j' (dM - mu_i dK) v_i
            var change = Matrix<double>.Build.Dense(model.Size, at.Count);
            foreach (var (term, matrix) in projected.Where(part => part.Term.Scale.PowerOf(parameter) > 0))
            {
                var scale = term.Scale.At(values) * term.Scale.PowerOf(parameter);
                change += matrix.MapIndexed((_, i, entry) => entry * scale * (term.Kind == MatrixKind.Mass ? 1 : -mu[i]));
            }
            var logFrequencies = Enumerable.Range(0, at.Count).Select(i => -change[i, i] / (2 * mu[i])).ToArray();
            // Two modes of one frequency have no separate shapes, so the gap is kept from reaching zero.
            var mixing = change.MapIndexed((j, i, entry) => entry * modes.Omega(i) * (mu[i] - mu[j]) / (Math.Pow(mu[i] - mu[j], 2) + 1e-12 * mu[i] * mu[i]));
            var ratios = logFrequencies.Select((slope, i) => RatioSlope(values, parameter, modes.Omega(i), at.DampingRatios[i], slope));
            return new PredictedModes(logFrequencies, [.. ratios], sensorVectors.Times(mixing));
        })];
    }

    private double RatioSlope(IReadOnlyList<double> values, int parameter, double omega, double ratio, double logFrequencySlope)
    {
        var (alpha, beta, uniform) = model.Damping;
        var (byMass, byStiffness, flat) = (alpha.At(values) / (2 * omega), beta.At(values) * omega / 2, uniform.At(values));
        var direct = byMass * alpha.PowerOf(parameter) + byStiffness * beta.PowerOf(parameter) + flat * uniform.PowerOf(parameter);
        return direct + (2 * byStiffness + flat - ratio) * logFrequencySlope;
    }

    private static PredictedModes Damped(UndampedModes modes, Matrix<double> damping, Matrix<double> sensorShapes, int count)
    {
        var n = damping.RowCount;
        var omega = Matrix<double>.Build.DenseDiagonal(n, n, modes.Omega);
        var (poles, vectors) = Dense.Eigen(Matrix<double>.Build.Dense(n, n).Append(omega).Stack((-omega).Append(-damping)));
        var kept = Enumerable.Range(0, poles.Length)
            .Where(k => poles[k].Imaginary > 0 && -poles[k].Real < Overdamped * poles[k].Magnitude)
            .OrderBy(k => poles[k].Magnitude)
            .Take(count)
            .ToList();
        var shapes = kept.Select(k => RealPart([.. sensorShapes.EnumerateRows().Select(row => Combine(row, vectors[k].AsSpan(n)))])).ToList();
        return new(
            [.. kept.Select(k => Math.Log(poles[k].Magnitude / Math.Tau))],
            [.. kept.Select(k => -poles[k].Real / poles[k].Magnitude)],
            Matrix<double>.Build.Dense(sensorShapes.RowCount, kept.Count, (sensor, mode) => shapes[mode][sensor]));
    }

    private static Complex Combine(MathNet.Numerics.LinearAlgebra.Vector<double> weights, ReadOnlySpan<Complex> coordinates)
    {
        var sum = Complex.Zero;
        for (var i = 0; i < weights.Count; i++)
        {
            sum += weights[i] * coordinates[i];
        }
        return sum;
    }

    // Turned so that the real part is as large as it can be.
    private static double[] RealPart(Complex[] shape)
    {
        var turn = Complex.FromPolarCoordinates(1, -shape.Aggregate(Complex.Zero, (sum, entry) => sum + entry * entry).Phase / 2);
        return [.. shape.Select(entry => (entry * turn).Real)];
    }
}
