using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Support;

/// <param name="Data">The sensors' readings with noise.</param>
/// <param name="Clean">The same without it.</param>
/// <param name="Loads">The true load on each mode.</param>
internal sealed record LoadedRecord(SampleBlock Data, SampleBlock Clean, double[][] Loads);

/// <summary>A span with sine shapes under known loads. It is integrated by Runge-Kutta, and so shares no discretisation with the load filter.</summary>
/// <param name="Sensors">Each with its place as a share of the span.</param>
internal sealed record LoadedSpan((double Hz, double Damping, double MassKg)[] Modes, (string Name, Quantity Quantity, double At)[] Sensors)
{
    /// <summary>The first test case of Cancelinha da Costa (2021).</summary>
    public static LoadedSpan Slab { get; } = new(
        [(6.05, 0.0039, 450)], [.. Enumerable.Range(1, 13).Select(n => ($"a{n}", Quantity.Acceleration, n / 14.0)), ("d1", Quantity.Displacement, 0.5)]);

    /// <summary>The second: the Geierlay footbridge's vertical modes.</summary>
    public static LoadedSpan Geierlay { get; } = new([(0.42, 0.014, 27570), (0.56, 0.014, 37120), (0.63, 0.014, 33370)], Accelerometers(0.13, 0.29, 0.47, 0.78));

    public ModalModel Modal => new(
        [.. Modes.Select(mode => mode.Hz)],
        [.. Modes.Select(mode => mode.Damping)],
        [.. Modes.Select(mode => mode.MassKg)],
        true,
        [.. Sensors.Select(sensor => new ModelPlace(sensor.Name, sensor.Quantity, null))],
        Matrix<double>.Build.Dense(Sensors.Length, Modes.Length, (sensor, mode) =>
            Shape(mode, Sensors[sensor].At) * (Sensors[sensor].Quantity == Quantity.Strain ? 0.01 * (mode + 1) * (mode + 1) : 1)),
        [],
        Matrix<double>.Build.Dense(0, Modes.Length));

    public static (string, Quantity, double)[] Accelerometers(params double[] places) =>
        [.. places.Select((at, index) => ($"a{index + 1}", Quantity.Acceleration, at))];

    public static double Shape(int mode, double at) => double.SinPi((mode + 1) * at);

    /// <summary>The modal loads of one walker with Bachmann's coefficients, who crosses once.</summary>
    /// <param name="staticShare">0 leaves out the walker's weight.</param>
    public static Func<int, double, double> Walker(double crossingS, double pacingHz = 1.98, double staticShare = 1) => (mode, timeS) => timeS > crossingS
        ? 0
        : 600 * Shape(mode, timeS / crossingS)
            * (staticShare + 0.4 * double.SinPi(2 * pacingHz * timeS) - 0.1 * double.CosPi(4 * pacingHz * timeS) - 0.1 * double.CosPi(6 * pacingHz * timeS));

    /// <summary>The root of the squared error over that of the truth, equation (4.11).</summary>
    public static double Error(IEnumerable<double> estimate, IEnumerable<double> truth) =>
        Math.Sqrt(estimate.Zip(truth, (value, right) => Math.Pow(value - right, 2)).Sum() / truth.Sum(right => right * right));

    /// <param name="load">Of a mode at a time.</param>
    /// <param name="noise">Over each sensor's RMS.</param>
    public LoadedRecord Record(Func<int, double, double> load, double rateHz, double durationS, double noise = 0.01, int seed = 1)
    {
        var (count, shapes) = ((int)Math.Round(durationS * rateHz), Modal.SensorShapes);
        double[][] clean = [.. Sensors.Select(_ => new double[count])];
        double[][] loads = [.. Modes.Select(_ => new double[count])];
        for (var mode = 0; mode < Modes.Length; mode++)
        {
            Respond(mode, load, rateHz, shapes.Column(mode).ToArray(), loads[mode], clean);
        }
        var gaussian = new Normal(new Xoshiro256StarStar(seed, threadSafe: false));
        double[][] noisy = [.. clean.Select(row => (Row: row, Std: noise * row.RootMeanSquare()))
            .Select(one => Array.ConvertAll(one.Row, value => value + one.Std * gaussian.Sample()))];
        var block = new SampleBlock([.. Sensors.Select(sensor => new Channel(sensor.Name, sensor.Quantity))], 0, rateHz, noisy);
        return new(block, block with { Samples = clean }, loads);
    }

    private void Respond(int mode, Func<int, double, double> load, double rateHz, double[] shape, double[] loads, double[][] readings)
    {
        var (omega, damping, massKg) = (Math.Tau * Modes[mode].Hz, Modes[mode].Damping, Modes[mode].MassKg);
        var substeps = (int)Math.Ceiling(10 * omega / rateHz);
        var (h, q, v, p) = (1 / rateHz / substeps, 0.0, 0.0, load(mode, 0));
        double Acceleration(double loadN, double displacement, double velocity) => loadN / massKg - 2 * damping * omega * velocity - omega * omega * displacement;
        for (var index = 0; index < loads.Length; index++)
        {
            loads[index] = p;
            for (var sensor = 0; sensor < shape.Length; sensor++)
            {
                readings[sensor][index] += shape[sensor] * Sensors[sensor].Quantity switch
                {
                    Quantity.Acceleration => Acceleration(p, q, v),
                    Quantity.Velocity => v,
                    _ => q
                };
            }
            for (var step = 0; step < substeps; step++)
            {
                var (middle, end) = (load(mode, index / rateHz + (step + 0.5) * h), load(mode, index / rateHz + (step + 1) * h));
                var a1 = Acceleration(p, q, v);
                var a2 = Acceleration(middle, q + h / 2 * v, v + h / 2 * a1);
                var a3 = Acceleration(middle, q + h / 2 * (v + h / 2 * a1), v + h / 2 * a2);
                var a4 = Acceleration(end, q + h * (v + h / 2 * a2), v + h * a3);
                (q, v, p) = (q + h * v + h * h / 6 * (a1 + a2 + a3), v + h / 6 * (a1 + 2 * a2 + 2 * a3 + a4), end);
            }
        }
    }
}
