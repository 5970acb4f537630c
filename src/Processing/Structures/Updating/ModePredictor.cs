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

    /// <summary>Null for a model with no dashpots.</summary>
    public DampedModes? Damped { get; init; }

    /// <summary>Where each mode of an earlier prediction now stands. Modes are in order of frequency, so two that cross change places.</summary>
    public int[] PlacesOf(PredictedModes earlier)
    {
        var places = Enumerable.Range(0, earlier.Count).ToArray();
        var (then, now) = (earlier.Shapes.EnumerateColumns().ToList(), Shapes.EnumerateColumns().ToList());
        double Mac(int i, int j) => Math.Pow(then[i] * now[j], 2) / (then[i] * then[i] * (now[j] * now[j]));
        for (var i = 0; i + 1 < Math.Min(Count, earlier.Count); i++)
        {
            if (places[i] == i && Mac(i, i + 1) + Mac(i + 1, i) > Mac(i, i) + Mac(i + 1, i + 1) + 1)
            {
                (places[i], places[i + 1]) = (i + 1, i);
            }
        }
        return places;
    }
}

/// <summary>Predicts the modes for given parameters. Dashpots shift the frequencies, so a model that has them is solved with its damping.</summary>
internal sealed class ModePredictor(StructuralModel model)
{
    private const int MostModes = 60;

    /// <summary>Modes just above the wanted ones are too near for a static correction.</summary>
    private const int SpareModes = 2;
    private readonly Matrix<double> sensors = model.Rows.Block(0, model.Sensors.Count, 0, model.Size);
    private readonly (ModelTerm Term, Matrix<double> Own)[] terms = [.. model.Terms.Select(term => (term, term.Matrix.Block(0, model.Size, 0, model.Size)))];

    private bool HasDashpots { get; } = !model.IsModeTable && model.Terms.Any(term => term.Kind == MatrixKind.Damping);

    public PredictedModes Predict(IReadOnlyList<double> values)
    {
        Matrix<double> Own(MatrixKind kind) => model.Sum(values, term => term.Kind == kind).Block(0, model.Size, 0, model.Size);
        var modes = UndampedModes.Solve(Own(MatrixKind.Stiffness), Own(MatrixKind.Mass));
        var count = Math.Min(modes.Count, Math.Min(model.TrustedModes, MostModes));
        var dashpots = Own(MatrixKind.Damping);
        modes = HasDashpots ? modes.Truncated(count + SpareModes, dashpots) : modes;
        var shapes = modes.Shapes(HasDashpots ? Math.Min(modes.Count, MostModes) : count);
        var damping = dashpots.Congruent(shapes);
        var (alpha, beta, ratio) = (model.Damping.Alpha.At(values), model.Damping.Beta.At(values), model.Damping.Ratio.At(values));
        for (var i = 0; i < damping.RowCount; i++)
        {
            damping[i, i] += alpha + beta / modes.Flexibilities[i] + 2 * ratio * modes.Omega(i);
        }
        if (HasDashpots)
        {
            var damped = new DampedModes(modes, damping, sensors.Times(shapes), count);
            return damped.Predicted() with { Source = modes, Damped = damped };
        }
        var indices = Enumerable.Range(0, count);
        return new([.. indices.Select(i => Math.Log(modes.FrequencyHz(i)))], [.. indices.Select(i => damping[i, i] / (2 * modes.Omega(i)))], sensors.Times(shapes))
        {
            Source = modes,
        };
    }

    /// <summary>With respect to the logarithm of each parameter, by Fox and Kapoor (1968).</summary>
    public PredictedModes[] Derivatives(IReadOnlyList<double> values, PredictedModes at)
    {
        var modes = at.Source!;
        if (at.Damped is not null)
        {
            return DampedDerivatives(values, modes, at.Damped);
        }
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

    private PredictedModes[] DampedDerivatives(IReadOnlyList<double> values, UndampedModes modes, DampedModes damped)
    {
        var n = Math.Min(modes.Count, MostModes);
        var (shapes, rest) = (modes.Shapes(n), modes.Vectors.Block(0, model.Size, n, model.Size - n));
        var restFlexibility = sensors.Times(rest).Times(rest.Transpose());
        var omega = Enumerable.Range(0, n).Select(modes.Omega).ToArray();
        var (alpha, beta, ratio) = model.Damping;
        var (a, b, r) = (alpha.At(values), beta.At(values), ratio.At(values));
        return [.. model.Parameters.Select((_, parameter) =>
        {
            Matrix<double> Forces(MatrixKind kind) => terms
                .Where(part => part.Term.Kind == kind && part.Term.Scale.PowerOf(parameter) > 0)
                .Select(part => part.Own.Times(shapes) * (part.Term.Scale.At(values) * part.Term.Scale.PowerOf(parameter)))
                .Aggregate(Matrix<double>.Build.Dense(model.Size, n), (sum, forces) => sum + forces);
            Matrix<double> Modal(Matrix<double> forces) => Dense.Multiply(shapes, forces, transposeA: true);
            var elastic = Forces(MatrixKind.Stiffness);
            var (k, m) = (Modal(elastic), Modal(Forces(MatrixKind.Mass)));
            var (da, db, dr) = (a * alpha.PowerOf(parameter), b * beta.PowerOf(parameter), r * ratio.PowerOf(parameter));
            // The inherent damping is alpha M + beta K + 2 ratio M sqrt(inverse(M) K), and so follows both matrices.
            var c = Modal(Forces(MatrixKind.Damping)).MapIndexed((i, j, dashpots) => dashpots + a * m.At(i, j) + b * k.At(i, j)
                + 2 * r * (k.At(i, j) + omega[i] * omega[j] * m.At(i, j)) / (omega[i] + omega[j])
                + (i == j ? da + db * omega[i] * omega[i] + 2 * dr * omega[i] : 0));
            return damped.Derivative(k, c, m, -restFlexibility.Times(elastic));
        })];
    }
}
