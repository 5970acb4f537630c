using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Numerics;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>Each observation's prediction error and its variance, sample by sample. A gap has the error 0 and the variance 1.</summary>
internal sealed record Innovations(double[] Errors, double[] Variances)
{
    /// <summary>Minus the logarithm of the likelihood, without its constant.</summary>
    public double Cost { get; } = Errors.Zip(Variances, (error, variance) => error * error / variance + Math.Log(variance)).Sum() / 2;
}

/// <summary>The support motions given the whole record, and what the record says about the levels of drive and noise.</summary>
/// <param name="DriveScores">G' r: the estimate of w over its prior variance.</param>
/// <param name="DriveInformation">G' N G: the expected square of that score.</param>
/// <param name="NoiseRatios">The noise found in each observation, over that expected.</param>
internal sealed record SmoothedMotions(double[][] Motions, double[] MotionStds, double[][] DriveScores, double[][] DriveInformation, double[] NoiseRatios);

/// <summary>A Kalman filter and disturbance smoother that take one observation at a time (Durbin and Koopman 2012, sections 4.5 and 6.4).</summary>
internal sealed class MotionFilter(ShakenSystem system, ShakingLevels levels, double[][] observations)
{
    private readonly double[][] rows = system.H.ToRowArrays();
    private readonly int size = system.Size;
    private readonly int length = observations[0].Length;
    private readonly int supports = system.Accelerations.Length;

    public static MotionFilter Typical(EventProblem problem, double[] logs, ShakingLevels levels) =>
        new(ShakenSystem.Typical(problem, logs), levels, ShakenSystem.Observations(problem));

    public Innovations Filter() => Forward(null);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SmoothedMotions Smooth()
    {
        var trail = new Trail(new double[length * rows.Length * size], new double[length * supports * size], PerSupport());
        var innovations = Forward(trail);
        var (scores, information, variances) = (PerSupport(), PerSupport(), new double[supports]);
        var (found, expected) = (new double[rows.Length], new double[rows.Length]);
        var (r, work, n) = (new double[size], new double[size], new StateCovariance(size));
        for (var k = length - 1; k >= 0; k--)
        {
            for (var j = 0; j < supports; j++)
            {
                var drive = Dense.Values(system.G).AsSpan(j * size, size);
                n.Times(drive, work);
                (scores[j][k], information[j][k]) = (Simd.Dot(drive, r), Simd.Dot(drive, work));
            }
            n.Carry(system.A, backwards: true);
            Dense.Multiply(size, 1, size, Operand.Of(system.A, transposed: true), new(r, size), work, size);
            (r, work) = (work, r);
            for (var i = rows.Length - 1; i >= 0; i--)
            {
                if (double.IsNaN(observations[i][k]))
                {
                    continue;
                }
                var at = k * rows.Length + i;
                var gain = trail.Gains.AsSpan(at * size, size);
                n.Times(gain, work);
                var u = innovations.Errors[at] / innovations.Variances[at] - Simd.Dot(gain, r);
                var d = 1 / innovations.Variances[at] + Simd.Dot(gain, work);
                (found[i], expected[i]) = (found[i] + u * u, expected[i] + d);
                Simd.AddScaled(r, u, rows[i]);
                // N = N - h (N K)' - (N K) h' + d h h', as two outer products.
                Simd.AddScaled(work, -d / 2, rows[i]);
                n.AddOuter(-1, rows[i], work);
                n.AddOuter(-1, work, rows[i]);
            }
            for (var j = 0; j < supports; j++)
            {
                var column = trail.Columns.AsSpan((k * supports + j) * size, size);
                n.Times(column, work);
                trail.Motions[j][k] += Simd.Dot(column, r);
                variances[j] += Math.Max(0, column[system.Accelerations[j]] - Simd.Dot(column, work)) / length;
            }
        }
        return new(trail.Motions, Array.ConvertAll(variances, Math.Sqrt), scores, information, [.. found.Zip(expected, (a, b) => b > 0 ? a / b : 1)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Innovations Forward(Trail? trail)
    {
        var (errors, variances) = (new double[length * rows.Length], new double[length * rows.Length]);
        Array.Fill(variances, 1);
        var (x, next, spare, p) = (new double[size], new double[size], new double[size], StateCovariance.AtStart(system, levels));
        for (var k = 0; k < length; k++)
        {
            for (var j = 0; trail is not null && j < supports; j++)
            {
                trail.Motions[j][k] = x[system.Accelerations[j]];
                p.Column(system.Accelerations[j]).CopyTo(trail.Columns.AsSpan((k * supports + j) * size));
            }
            for (var i = 0; i < rows.Length; i++)
            {
                if (!double.IsNaN(observations[i][k]))
                {
                    var at = k * rows.Length + i;
                    var gain = trail is null ? spare : trail.Gains.AsSpan(at * size, size);
                    errors[at] = observations[i][k] - Simd.Dot(rows[i], x);
                    variances[at] = p.Observe(rows[i], levels.Noise[i], gain);
                    Simd.AddScaled(x, errors[at], gain);
                }
            }
            p.Predict(system, levels, k);
            Dense.Multiply(size, 1, size, Operand.Of(system.A), new(x, size), next, size);
            (x, next) = (next, x);
        }
        return new(errors, variances);
    }

    private double[][] PerSupport() => [.. Enumerable.Range(0, supports).Select(_ => new double[length])];

    /// <summary>What the smoother needs of the filter: the gains, and each support's predicted acceleration with its column of the covariance.</summary>
    private sealed record Trail(double[] Gains, double[] Columns, double[][] Motions);
}
