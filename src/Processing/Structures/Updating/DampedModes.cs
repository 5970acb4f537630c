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

    /// <summary>Only derivatives need it, and then each parameter needs the same.</summary>
    private readonly Lazy<(Complex[] InverseNorms, Complex[][] Residues)> receptance;

    /// <param name="sensorShapes">The undamped modes at the sensors.</param>
    /// <param name="count">How many of the lowest modes that oscillate are wanted.</param>
    public DampedModes(UndampedModes modes, Matrix<double> damping, Matrix<double> sensorShapes, int count)
    {
        var n = damping.RowCount;
        var state = Matrix<double>.Build.Dense(2 * n, 2 * n);
        state.SetSubMatrix(n, n, -damping);
        for (var i = 0; i < n; i++)
        {
            (state[i, n + i], state[n + i, i]) = (modes.Omega(i), -modes.Omega(i));
        }
        (poles, var vectors) = Dense.Eigen(state);
        kept = [.. Enumerable.Range(0, 2 * n).Where(k => poles[k].Imaginary > 0 && -poles[k].Real < Overdamped * poles[k].Magnitude).OrderBy(k => poles[k].Magnitude).Take(count)];
        parts = Matrix<double>.Build.Dense(n, 4 * n, (row, column) => Part(vectors[column / 2][n + row], column));
        keptParts = Matrix<double>.Build.Dense(n, 2 * kept.Length, (row, column) => parts.At(row, 2 * kept[column / 2] + column % 2));
        var readings = sensorShapes.Times(parts);
        atSensors = [.. poles.Select((_, k) => Enumerable.Range(0, readings.RowCount).Select(sensor => At(readings, sensor, k)).ToArray())];
        receptance = new(() => Receptance(damping));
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
        var work = Dense.Multiply(parts, forces, transposeA: true);
        var (inverseNorms, residues) = receptance.Value;
        var slopes = new PredictedModes(new double[kept.Length], new double[kept.Length], Matrix<double>.Build.Dense(direct.RowCount, kept.Length));
        foreach (var (i, own) in kept.Index())
        {
            Complex Work(int other) => At(work, 2 * other, i) + Complex.ImaginaryOne * At(work, 2 * other + 1, i);
            var (s, shape) = (poles[own], atSensors[own]);
            var logSlope = -Work(own) * inverseNorms[own] / s;
            (slopes.LogFrequencies[i], slopes.DampingRatios[i]) = (logSlope.Real, logSlope.Imaginary * s.Imaginary / s.Magnitude);

            var change = shape.Select((_, sensor) => At(direct, sensor, i)).ToArray();
            for (var other = 0; other < poles.Length; other++)
            {
                var (weight, reading) = (-Work(other) * residues[i][other], atSensors[other]);
                for (var sensor = 0; sensor < change.Length; sensor++)
                {
                    change[sensor] += weight * reading[sensor];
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

    // The receptance is the sum of q q' / (norm (s - pole)), with norm = q' (2 pole + D) q. A residue is one term's factor at a kept pole.
    private (Complex[] InverseNorms, Complex[][] Residues) Receptance(Matrix<double> damping)
    {
        var damped = damping.Times(parts);
        var inverseNorms = new Complex[poles.Length];
        for (var k = 0; k < poles.Length; k++)
        {
            var norm = Complex.Zero;
            for (var row = 0; row < parts.RowCount; row++)
            {
                norm += At(parts, row, k) * (2 * poles[k] * At(parts, row, k) + At(damped, row, k));
            }
            inverseNorms[k] = 1 / norm;
        }
        // Two modes of one frequency have no separate shapes. This also leaves out the mode itself.
        Complex[] ResiduesAt(Complex s) => [.. poles.Select((pole, k) => (s - pole).Magnitude > 1e-6 * s.Magnitude ? inverseNorms[k] / (s - pole) : 0)];
        return (inverseNorms, Array.ConvertAll(kept, own => ResiduesAt(poles[own])));
    }

    private static double Part(Complex value, int column) => column % 2 == 0 ? value.Real : value.Imaginary;

    private static Complex At(Matrix<double> pairs, int row, int pair) => new(pairs.At(row, 2 * pair), pairs.At(row, 2 * pair + 1));

    private static Complex Dot(Complex[] a, Complex[] b) => a.Zip(b, (x, y) => x * y).Aggregate(Complex.Zero, Complex.Add);

    // Turned so that the real part is as large as it can be.
    private static Complex Turn(Complex[] shape) => Complex.FromPolarCoordinates(1, -Dot(shape, shape).Phase / 2);
}
