using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Simulation;

/// <summary>
/// A model's modes in discrete time, exact for loads that are constant over each step. The state is (omega q, q') for modes of
/// unit mass, and the whole modal damping matrix is kept, so dashpots need not be classical.
/// </summary>
internal sealed class ModalRecursion
{
    private const double HighestFractionOfRate = 0.45;
    private readonly StructuralSystem system;
    private readonly Matrix<double> shapes;
    private readonly Matrix<double> omega;
    private readonly Matrix<double> advance;
    private readonly Matrix<double> observe;
    private readonly Matrix<double> accelerations;
    private readonly double[] columns;
    private readonly double[] next;

    public ModalRecursion(StructuralModel model, IReadOnlyList<double> values, double rateHz)
    {
        system = model.Assemble(values);
        var modes = system.Modes();
        var n = Modes = Enumerable.Range(0, Math.Min(modes.Count, model.TrustedModes)).Count(mode => modes.FrequencyHz(mode) < HighestFractionOfRate * rateHz);
        if (n == 0 || model.Sensors.Count == 0)
        {
            throw new InputException(n == 0
                ? $"the model's first mode is at {modes.FrequencyHz(0):G4} Hz, which a rate of {rateHz} Hz cannot record; raise the rate"
                : "the model has no sensors to simulate; list them under model.sensors");
        }
        shapes = modes.Shapes(n);
        omega = Matrix<double>.Build.DenseDiagonal(n, n, modes.Omega);
        DeckShapes = system.Deck.Dofs.Times(shapes);

        // d/dt (omega q, q', load) = dynamics (omega q, q', load)
        var dynamics = Matrix<double>.Build.Dense(3 * n, 3 * n);
        dynamics.SetSubMatrix(0, n, omega);
        dynamics.SetSubMatrix(n, 0, -omega);
        dynamics.SetSubMatrix(n, n, -system.Damping.Congruent(shapes));
        dynamics.SetSubMatrix(n, 2 * n, Matrix<double>.Build.DenseIdentity(n));
        advance = MatrixExponential.Of(dynamics / rateHz).SubMatrix(0, 2 * n, 0, 3 * n);

        var sensorShapes = system.Sensors.Dofs * shapes;
        var displacements = (sensorShapes * omega.Inverse()).Append(Matrix<double>.Build.Dense(sensorShapes.RowCount, 2 * n));
        var velocities = displacements * dynamics;
        accelerations = velocities * dynamics;
        observe = Matrix<double>.Build.DenseOfRowVectors(model.Sensors.Select((sensor, row) => sensor.Quantity switch
        {
            Quantity.Acceleration => accelerations.Row(row),
            Quantity.Velocity => velocities.Row(row),
            _ => displacements.Row(row),
        }));
        columns = advance.Stack(observe).ToColumnMajorArray();
        next = new double[2 * n + observe.RowCount];
    }

    public int Modes { get; }

    /// <summary>One row per deck station, one column per mode.</summary>
    public Matrix<double> DeckShapes { get; }

    /// <summary>Reads the sensors, then moves the state on by one sample.</summary>
    public void Step(double[] state, double[] loads, double[] readings)
    {
        Array.Clear(next);
        for (var column = 0; column < 3 * Modes; column++)
        {
            var weight = column < state.Length ? state[column] : loads[column - state.Length];
            Simd.AddScaled(next, weight, columns.AsSpan(column * next.Length, next.Length));
        }
        next.AsSpan(0, state.Length).CopyTo(state);
        next.AsSpan(state.Length).CopyTo(readings);
    }

    /// <summary>The state in these modes that has the displacements and velocities of a state in other modes.</summary>
    public double[] Adopt(ModalRecursion other, double[] state)
    {
        var overlap = shapes.TransposeThisAndMultiply(system.Mass * other.shapes);
        var displacement = other.omega.Inverse() * Vector<double>.Build.Dense(state[..other.Modes]);
        return [.. omega * (overlap * displacement), .. overlap * Vector<double>.Build.Dense(state[other.Modes..])];
    }

    /// <summary>Under unit white loads: each sensor's RMS, and the largest RMS acceleration at any of them.</summary>
    public (double[] Sensors, double Acceleration) StationaryRms()
    {
        // Smith's doubling for P = A P A' + B B'. It spans 2^24 samples, which also bounds an undamped mode.
        var a = advance.SubMatrix(0, 2 * Modes, 0, 2 * Modes);
        var b = advance.SubMatrix(0, 2 * Modes, 2 * Modes, Modes);
        var covariance = b.TransposeAndMultiply(b);
        for (var doubling = 0; doubling < 24 && a.FrobeniusNorm() > 1e-6; doubling++, a *= a)
        {
            covariance += (a * covariance).TransposeAndMultiply(a);
        }
        var joint = covariance.DiagonalStack(Matrix<double>.Build.DenseIdentity(Modes));
        double[] Rms(Matrix<double> rows) => [.. rows.EnumerateRows().Select(row => Math.Sqrt(row * (joint * row)))];
        return Rms(accelerations).Max() is > 0 and var largest
            ? (Rms(observe), largest)
            : throw new InputException("no sensor of the model moves in any mode that this rate can record");
    }
}
