using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;

namespace BridgeMonitor.Processing.Simulation;

/// <summary>The forces that stand on the deck at a time, such as walkers. Time is in seconds from the start of the simulation.</summary>
internal delegate IEnumerable<(double PositionM, double ForceN)> MovingLoads(double timeS);

/// <summary>
/// Streams a model's response to broadband random loads. The same seed gives the same samples, in blocks of any size.
/// Modes above 45% of the rate are left out, as a logger's anti-alias filter would remove them.
/// </summary>
internal sealed class AmbientSimulator
{
    /// <summary>The RMS acceleration of the liveliest sensor at a load level of 1.</summary>
    public const double NominalRmsMs2 = 0.01;

    private readonly StructuralModel model;
    private readonly double rateHz;
    private readonly double startS;
    private readonly Normal gaussian;
    private readonly double nominalLoad;
    private readonly double[] nominalRms;
    private ModalRecursion recursion;
    private double[] values;
    private double[] state;
    private long position;

    /// <param name="values">The true parameters; null for the model's starting values.</param>
    /// <param name="startS">The time of the first sample.</param>
    public AmbientSimulator(StructuralModel model, double rateHz, int seed, double startS = 0, IReadOnlyList<double>? values = null)
    {
        (this.model, this.rateHz, this.startS) = (model, rateHz, startS);
        this.values = [.. values ?? model.StartValues()];
        gaussian = new(new Xoshiro256StarStar(seed, threadSafe: false));
        recursion = new(model, this.values, rateHz);
        Channels = [.. model.Sensors.Select(sensor => new Channel(sensor.Name, sensor.Quantity) { Sensor = "simulated" })];
        var (sensorRms, accelerationRms) = recursion.StationaryRms();
        nominalLoad = NominalRmsMs2 / accelerationRms;
        nominalRms = [.. sensorRms.Select(rms => rms * nominalLoad)];
        state = new double[2 * recursion.Modes];
    }

    public IReadOnlyList<Channel> Channels { get; }

    /// <summary>The size of the random loads. It can change between blocks, and 0 turns them off.</summary>
    public double LoadLevel { get; set; } = 1;

    /// <summary>Each sensor's noise, over its own RMS at a load level of 1. It can change between blocks.</summary>
    public double NoiseRatio { get; set; } = 0.02;

    /// <summary>Further loads, which act along the model's deck.</summary>
    public MovingLoads? Walkers { get; set; }

    /// <summary>The true parameters, in the model's order. The bridge keeps its motion when they change.</summary>
    public IReadOnlyList<double> Values
    {
        get => values;
        set
        {
            if (!values.SequenceEqual(value))
            {
                values = [.. value];
                var next = new ModalRecursion(model, values, rateHz);
                state = next.Adopt(recursion, state);
                recursion = next;
            }
        }
    }

    /// <summary>The time of the next sample.</summary>
    public double TimeS => startS + position / rateHz;

    public SampleBlock Next(int count)
    {
        var block = new SampleBlock(Channels, TimeS, rateHz, [.. Channels.Select(_ => new double[count])]);
        var loads = new double[recursion.Modes];
        var readings = new double[Channels.Count];
        for (var i = 0; i < count; i++, position++)
        {
            DrawLoads(loads);
            recursion.Step(state, loads, readings);
            for (var channel = 0; channel < readings.Length; channel++)
            {
                block.Samples[channel][i] = readings[channel] + NoiseRatio * nominalRms[channel] * gaussian.Sample();
            }
        }
        return block;
    }

    /// <summary>Lets time pass unrecorded, as between hourly files. The motion resumes where it was.</summary>
    public void Skip(double seconds) => position += (long)Math.Round(seconds * rateHz);

    private void DrawLoads(double[] loads)
    {
        for (var mode = 0; mode < loads.Length; mode++)
        {
            loads[mode] = LoadLevel * nominalLoad * gaussian.Sample();
        }
        if (Walkers is not null)
        {
            foreach (var (positionM, forceN) in Walkers(position / rateHz))
            {
                AddDeckForce(loads, positionM, forceN, recursion.DeckShapes);
            }
        }
    }

    private void AddDeckForce(double[] loads, double positionM, double forceN, Matrix<double> shapes)
    {
        var stationsM = model.DeckStationsM;
        if (stationsM.Count < 2)
        {
            throw new InputException("moving loads need a deck: a beam, a frame, or a table of modes whose sensors and points give `at`");
        }
        for (var i = 1; i < stationsM.Count && positionM >= stationsM[0]; i++)
        {
            if (positionM <= stationsM[i])
            {
                var fraction = (positionM - stationsM[i - 1]) / (stationsM[i] - stationsM[i - 1]);
                for (var mode = 0; mode < loads.Length; mode++)
                {
                    loads[mode] += forceN * double.Lerp(shapes.At(i - 1, mode), shapes.At(i, mode), fraction);
                }
                return;
            }
        }
    }
}
