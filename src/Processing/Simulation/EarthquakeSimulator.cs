using System.Numerics;
using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Processing.Seismic.Measures;
using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Simulation;

/// <summary>Seeded earthquakes and the responses to them. Each is solved by another method than the estimators use.</summary>
internal static class EarthquakeSimulator
{
    /// <summary>Noise from 0.15 Hz up, under an envelope that peaks at <paramref name="peakS"/>.</summary>
    public static double[] GroundMotion(Random random, double rateHz, double durationS, double peakAcceleration, double peakS = 5, double topHz = 7)
    {
        var noise = Series.Filtered(
            [.. Normal.Samples(random, 0, 1).Take((int)(durationS * rateHz))],
            rateHz,
            hz => hz == 0 ? 0 : 1 / Math.Sqrt((1 + Math.Pow(0.15 / hz, 4)) * (1 + Math.Pow(hz / topHz, 6))));
        double[] motion = [.. noise.Select((sample, k) => sample * Math.Pow(k / rateHz / peakS, 2) * Math.Exp(-2 * k / rateHz / peakS))];
        var scale = peakAcceleration / motion.Max(Math.Abs);
        return Array.ConvertAll(motion, sample => scale * sample);
    }

    /// <summary>The accelerations at a linear model's sensors, from the absolute equations of motion solved at each frequency.</summary>
    public static double[][] LinearResponse(StructuralModel model, double[] values, double[][] ground, double rateHz)
    {
        var system = model.Assemble(values);
        Matrix<Complex> At(double omega, Matrix<double> stiffness, Matrix<double> damping, Matrix<double> mass) => Matrix<Complex>.Build.Dense(
            stiffness.RowCount, stiffness.ColumnCount, (i, j) => new(stiffness[i, j] - omega * omega * mass[i, j], omega * damping[i, j]));
        var (dofs, supports) = (system.Sensors.Dofs.ToComplex(), system.Sensors.Supports.ToComplex());
        return Through(ground, rateHz, (hz, motions) =>
        {
            var input = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(motions);
            var force = At(Math.Tau * hz, system.SupportStiffness, system.SupportDamping, system.SupportMass) * input;
            return (dofs * At(Math.Tau * hz, system.Stiffness, system.Damping, system.Mass).LU().Solve(force) + supports * input).ToArray();
        });
    }

    /// <summary>Accelerometer channels, each with white noise of a share of its RMS.</summary>
    public static SampleBlock Recorded(Random random, IEnumerable<string> ids, double[][] accelerations, double rateHz, double noiseShare = 0.02) => new(
        [.. ids.Select(id => new Channel(id, Quantity.Acceleration))],
        0,
        rateHz,
        Array.ConvertAll(accelerations, row => row.Zip(Normal.Samples(random, 0, noiseShare * Series.Rms(row)), (sample, noise) => sample + noise).ToArray()));

    /// <summary>The outputs of a linear system, given what it makes of its inputs at each frequency in Hz.</summary>
    public static double[][] Through(double[][] inputs, double rateHz, Func<double, Complex[], Complex[]> transfer)
    {
        var (length, size) = (inputs[0].Length, Fft.SizeFor(2 * inputs[0].Length));
        var spectra = Array.ConvertAll(inputs, input => Fft.Real(input, size));
        var bins = Enumerable.Range(0, size / 2 + 1).Select(k => transfer(k * rateHz / size, Array.ConvertAll(spectra, spectrum => spectrum[k]))).ToArray();
        return [.. Enumerable.Range(0, bins[0].Length).Select(output => Fft.InverseReal(Array.ConvertAll(bins, bin => bin[output]), size)[..length])];
    }
}
