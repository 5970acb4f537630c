using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace BridgeMonitor.Processing.Structures.Updating;

/// <summary>The complex modes of (Omega^2 + s D + s^2) q = 0, over undamped modes of unit mass, and how they answer to a small change.</summary>
internal sealed class DampedModes
{
    private const double Overdamped = 0.7;
    private readonly Complex[] poles;
    private readonly int[] kept;

    /// <summary>Each q as two columns, its real and its imaginary part, so that real products serve.</summary>
    private readonly Matrix<double> parts;
    private readonly Matrix<double> keptParts;
    private readonly Complex[][] atSensors;

    /// <summary>q' (2 s + D) q, so that the receptance is the sum of q q' / (norm (s - pole)).</summary>
    private readonly Complex[] norms;

    /// <param name="sensorShapes">The undamped modes at the sensors.</param>
    /// <param name="count">How many of the lowest modes that oscillate are wanted.</param>
    public DampedModes(UndampedModes modes, Matrix<double> damping, Matrix<double> sensorShapes, int count)
    {
        var n = damping.RowCount;
        var omega = Matrix<double>.Build.DenseDiagonal(n, n, modes.Omega);
        (poles, var vectors) = Dense.Eigen(Matrix<double>.Build.Dense(n, n).Append(omega).Stack((-omega).Append(-damping)));
        kept = [.. Enumerable.Range(0, 2 * n).Where(k => poles[k].Imaginary > 0 && -poles[k].Real < Overdamped * poles[k].Magnitude).OrderBy(k => poles[k].Magnitude).Take(count)];
        parts = Matrix<double>.Build.Dense(n, 4 * n, (row, column) => Part(vectors[column / 2][n + row], column));
        keptParts = Matrix<double>.Build.Dense(n, 2 * kept.Length, (row, column) => parts.At(row, 2 * kept[column / 2] + column % 2));
        var (readings, damped) = (sensorShapes.Times(parts), damping.Times(parts));
        atSensors = [.. poles.Select((_, k) => Enumerable.Range(0, readings.RowCount).Select(sensor => At(readings, sensor, k)).ToArray())];
        norms = new Complex[2 * n];
        for (var k = 0; k < norms.Length; k++)
        {
            for (var row = 0; row < n; row++)
            {
                norms[k] += At(parts, row, k) * (2 * poles[k] * At(parts, row, k) + At(damped, row, k));
            }
        }
    }

    public PredictedModes Predicted()
    {
        var turns = Array.ConvertAll(kept, k => Turn(atSensors[k]));
        return new(
            [.. kept.Select(k => Math.Log(poles[k].Magnitude / Math.Tau))],
            [.. kept.Select(k => -poles[k].Real / poles[k].Magnitude)],
            Matrix<double>.Build.Dense(atSensors[0].Length, kept.Length, (sensor, i) => (atSensors[kept[i]][sensor] * turns[i]).Real));
    }

    /// <summary>The derivative of <see cref="Predicted"/>, given those of the three matrices over the undamped modes.</summary>
    /// <param name="sensorShapes">The derivative of the undamped shapes at the sensors, from what those modes do not span.</param>
    public PredictedModes Derivative(Matrix<double> stiffness, Matrix<double> damping, Matrix<double> mass, Matrix<double> sensorShapes)
    {
        var (k, c, m, direct) = (stiffness.Times(keptParts), damping.Times(keptParts), mass.Times(keptParts), sensorShapes.Times(keptParts));
        var forces = Matrix<double>.Build.Dense(k.RowCount, k.ColumnCount, (row, column) =>
        {
            var (i, s) = (column / 2, poles[kept[column / 2]]);
            return Part(At(k, row, i) + s * (At(c, row, i) + s * At(m, row, i)), column);
        });
        var work = parts.Transpose().Times(forces);
        var slopes = new PredictedModes(new double[kept.Length], new double[kept.Length], Matrix<double>.Build.Dense(direct.RowCount, kept.Length));
        foreach (var (i, own) in kept.Index())
        {
            Complex Share(int other) => -(At(work, 2 * other, i) + Complex.ImaginaryOne * At(work, 2 * other + 1, i)) / norms[other];
            var (s, shape) = (poles[own], atSensors[own]);
            var logSlope = Share(own) / s;
            (slopes.LogFrequencies[i], slopes.DampingRatios[i]) = (logSlope.Real, logSlope.Imaginary * s.Imaginary / s.Magnitude);

            var change = shape.Select((_, sensor) => At(direct, sensor, i)).ToArray();
            for (var other = 0; other < poles.Length; other++)
            {
                // Two modes of one frequency have no separate shapes. This also leaves out the mode itself.
                var weight = (s - poles[other]).Magnitude > 1e-6 * s.Magnitude ? Share(other) / (s - poles[other]) : 0;
                for (var sensor = 0; sensor < change.Length; sensor++)
                {
                    change[sensor] += weight * atSensors[other][sensor];
                }
            }
            var (turn, turning) = (Turn(shape), Dot(shape, shape) is var square && square != 0 ? -(Dot(shape, change) / square).Imaginary : 0);
            for (var sensor = 0; sensor < change.Length; sensor++)
            {
                slopes.Shapes.At(sensor, i, ((change[sensor] + new Complex(0, turning) * shape[sensor]) * turn).Real);
            }
        }
        return slopes;
    }

    private static double Part(Complex value, int column) => column % 2 == 0 ? value.Real : value.Imaginary;

    private static Complex At(Matrix<double> pairs, int row, int pair) => new(pairs.At(row, 2 * pair), pairs.At(row, 2 * pair + 1));

    private static Complex Dot(Complex[] a, Complex[] b) => a.Zip(b, (x, y) => x * y).Aggregate(Complex.Zero, Complex.Add);

    // Turned so that the real part is as large as it can be.
    private static Complex Turn(Complex[] shape) => Complex.FromPolarCoordinates(1, -Dot(shape, shape).Phase / 2);
}
