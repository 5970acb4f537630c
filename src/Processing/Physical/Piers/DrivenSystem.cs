using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace BridgeMonitor.Processing.Physical.Piers;

/// <summary>What shakes a pier.</summary>
internal enum PierInput
{
    Force,
    Ground,
}

/// <summary>A small model under one input, M u'' + C u' + K u = b f, whose sensors read S u'' + e f. Not for two threads at once.</summary>
internal sealed class DrivenSystem
{
    private readonly int size;
    private readonly double[] mass;
    private readonly double[] damping;
    private readonly double[] stiffness;
    private readonly double[] sensors;
    private readonly double[] load;
    private readonly double[] feedthrough;
    private readonly Complex[] z;
    private readonly Complex[] x;
    private double[] freeConstant;
    private double[] freeSlope;

    /// <param name="rows">The sensors that are read, by their index in the model.</param>
    public DrivenSystem(StructuralSystem system, PierInput input, IReadOnlyList<int> rows)
    {
        (System, size) = (system, system.Size);
        (mass, damping, stiffness) = (system.Mass.ToRowMajorArray(), system.Damping.ToRowMajorArray(), system.Stiffness.ToRowMajorArray());
        Sensors = system.Sensors.Dofs.Pick(rows, [.. Enumerable.Range(0, size)]);
        Load = input == PierInput.Force ? system.Points.Dofs.Row(0) : (system.SupportMass - system.Mass * system.Influence).Column(0);
        Feedthrough = input == PierInput.Force ? Vector<double>.Build.Dense(rows.Count) : Sensors * system.Influence.Column(0);
        (sensors, load, feedthrough) = (Sensors.ToRowMajorArray(), Load.ToArray(), Feedthrough.ToArray());
        (z, x, freeConstant, freeSlope) = (new Complex[size * size], new Complex[size], new double[size], new double[size]);
    }

    public StructuralSystem System { get; }

    public Matrix<double> Sensors { get; }

    public Vector<double> Load { get; }

    public Vector<double> Feedthrough { get; }

    /// <summary>Adds the free vibration that starts with these accelerations and their rates to every response.</summary>
    public void SetFreeVibration(Vector<double> acceleration, Vector<double> jerk) =>
        (freeConstant, freeSlope) = ((System.Mass * jerk + System.Damping * acceleration).ToArray(), (System.Mass * acceleration).ToArray());

    /// <summary>The sensors' spectra at one frequency, given the input's.</summary>
    public void Respond(double omega, Complex input, Span<Complex> readings)
    {
        for (var i = 0; i < z.Length; i++)
        {
            z[i] = new(stiffness[i] - omega * omega * mass[i], omega * damping[i]);
        }
        for (var i = 0; i < size; i++)
        {
            x[i] = -omega * omega * load[i] * input + new Complex(freeConstant[i], omega * freeSlope[i]);
        }
        Solve();
        for (var row = 0; row < readings.Length; row++)
        {
            var sum = feedthrough[row] * input;
            for (var i = 0; i < size; i++)
            {
                sum += sensors[row * size + i] * x[i];
            }
            readings[row] = sum;
        }
    }

    // Symmetric elimination in place. Damping keeps the pivots from zero, and this runs a million times a fit, so it allocates nothing.
    private void Solve()
    {
        for (var k = 0; k < size; k++)
        {
            var pivot = z[k * size + k];
            var inverse = z[k * size + k] = Complex.Conjugate(pivot) * (1 / (pivot.Real * pivot.Real + pivot.Imaginary * pivot.Imaginary));
            for (var i = k + 1; i < size; i++)
            {
                var factor = z[k * size + i] * inverse;
                x[i] -= factor * x[k];
                for (var j = i; j < size; j++)
                {
                    z[i * size + j] -= factor * z[k * size + j];
                }
            }
        }
        for (var k = size - 1; k >= 0; k--)
        {
            for (var j = k + 1; j < size; j++)
            {
                x[k] -= z[k * size + j] * x[j];
            }
            x[k] *= z[k * size + k];
        }
    }
}
