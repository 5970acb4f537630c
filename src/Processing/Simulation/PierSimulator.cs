using System.Numerics;
using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Processing.Physical.Piers;
using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Processing.Simulation;

/// <summary>
/// Records of a pier with its measured input, which is random and flat up to 30% of the rate. They are made in the frequency domain:
/// an input held over each step would lag the response by half a sample, which a fit would take for damping.
/// </summary>
internal sealed class PierSimulator(StructuralModel model, Channel input, double rateHz, int seed)
{
    private const double NominalForceN = 5000;
    private const double NominalGroundMs2 = 0.001;
    private readonly Normal gaussian = new(new Xoshiro256StarStar(seed, threadSafe: false));

    /// <summary>The channel that the settings name as the pier's input, the force before the ground; null if there is none.</summary>
    public static Channel? InputOf(PierSettings pier) =>
        pier.Channels.Force is { } force ? new(force, Quantity.Force) : pier.Channels.Ground is { } ground ? new(ground, Quantity.Acceleration) : null;

    /// <summary>One record, cut from a longer steady motion. It does not continue the last.</summary>
    /// <param name="noiseRatio">Each response's noise over its RMS. The input has a quarter of that.</param>
    public SampleBlock Record(IReadOnlyList<double> values, double startS, int count, double loadLevel = 1, double noiseRatio = 0.02)
    {
        var isForce = input.Quantity == Quantity.Force;
        var system = new DrivenSystem(model.Assemble(values), isForce ? PierInput.Force : PierInput.Ground, [.. Enumerable.Range(0, model.Sensors.Count)]);
        var size = Fft.SizeFor(count + count / 8);
        var lines = (int)(0.3 * size);
        var amplitude = loadLevel * (isForce ? NominalForceN : NominalGroundMs2) * size / (2 * Math.Sqrt(lines));
        var spectra = Enumerable.Range(0, 1 + model.Sensors.Count).Select(_ => new Complex[size / 2 + 1]).ToArray();
        var line = new Complex[spectra.Length];
        for (var k = 1; k <= lines; k++)
        {
            line[0] = amplitude * new Complex(gaussian.Sample(), gaussian.Sample());
            system.Respond(Math.Tau * k * rateHz / size, line[0], line.AsSpan(1));
            for (var channel = 0; channel < line.Length; channel++)
            {
                spectra[channel][k] = line[channel];
            }
        }
        Channel[] channels = [input, .. model.Sensors.Select(sensor => new Channel(sensor.Name, sensor.Quantity))];
        return new([.. channels.Select(channel => channel with { Sensor = "simulated" })], startS, rateHz,
            [.. spectra.Select((bins, channel) => WithNoise(Fft.InverseReal(bins, size)[..count], channel == 0 ? noiseRatio / 4 : noiseRatio))]);
    }

    private double[] WithNoise(double[] samples, double ratio)
    {
        var std = ratio * samples.RootMeanSquare();
        return Array.ConvertAll(samples, sample => sample + std * gaussian.Sample());
    }
}
