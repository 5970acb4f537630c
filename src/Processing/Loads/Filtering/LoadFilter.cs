using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Numerics;

namespace BridgeMonitor.Processing.Loads.Filtering;

/// <summary>Where a pass over some data begins.</summary>
/// <param name="First">The sample to begin with.</param>
/// <param name="Noise">Each sensor's standard deviation; NaN for one that cannot be used.</param>
/// <param name="Offsets">What each sensor reads at rest, such as gravity.</param>
internal sealed record FilterStart(int First, double[] Noise, double[] Offsets, double[] State);

/// <summary>The recursive estimator on settled gains. It carries its state from sample to sample, through lost channels and changes of the model.</summary>
internal sealed class LoadFilter
{
    private const int MostCachedSteps = 64;

    private readonly Dictionary<string, SettledStep?> steps = [];
    private readonly double rateHz;
    private readonly double[] stateAndReadings;
    private readonly double[] nextAndOutputs;
    private readonly double[] fadingOutputs;
    private readonly double[] offsets;
    private readonly double[] offsetSlopes;
    private readonly double[] offsetGains;
    private readonly bool[] isWorking;
    private LoadModel model;
    private double[] noise;
    private SettledStep? step;
    private bool isStale = true;
    private SettledStep? fading;
    private int fadeLength;
    private int fadeLeft;

    public LoadFilter(LoadModel model, double rateHz, double[] noise)
    {
        (this.model, this.rateHz, this.noise) = (model, rateHz, noise);
        States = 2 * model.Modal.Count;
        OutputCount = model.Outputs.Count;
        stateAndReadings = new double[States + noise.Length];
        nextAndOutputs = new double[LinearMap.Padded(States + OutputCount)];
        fadingOutputs = new double[nextAndOutputs.Length];
        offsets = new double[noise.Length];
        offsetSlopes = new double[noise.Length];
        isWorking = new bool[noise.Length];
        offsetGains = [.. model.Modal.Sensors.Select(sensor => HasOffset(sensor.Quantity) ? 1.0 / OffsetMemory(model, rateHz) : 0)];
    }

    public int States { get; }

    public int OutputCount { get; }

    /// <summary>The predicted state and the readings of the sample last read.</summary>
    public ReadOnlySpan<double> StateAndReadings => stateAndReadings;

    /// <summary>A bridge goes nowhere, so the mean of an acceleration or a velocity is the sensor's own. That of a displacement is a load.</summary>
    public static bool HasOffset(Quantity quantity) => quantity is Quantity.Acceleration or Quantity.Velocity;

    /// <summary>The samples over which an offset is averaged: so many that following it hardly turns the phase of any load.</summary>
    public static int OffsetMemory(LoadModel model, double rateHz) =>
        (int)Math.Clamp(50 * rateHz / (Math.Tau * Enumerable.Range(0, model.LoadCount).Min(model.LowestHz)), 10, 1e9);

    public void Begin(double[] startOffsets, double[] state)
    {
        startOffsets.CopyTo(offsets, 0);
        Array.Clear(offsetSlopes);
        state.CopyTo(stateAndReadings, 0);
    }

    /// <summary>Takes up other frequencies, damping or noise. The state is the modes' displacement and velocity, which stay as they are.</summary>
    /// <param name="fadeSamples">How long the old gains take to give way to the new, so that no output jumps.</param>
    public void Retune(LoadModel tuned, double[] tunedNoise, int fadeSamples = 0)
    {
        (model, noise) = (tuned, tunedNoise);
        (fading, fadeLength, fadeLeft) = (step, fadeSamples, step is null ? 0 : fadeSamples);
        steps.Clear();
        isStale = true;
    }

    /// <summary>False for a sensor whose noise or offset could not be measured.</summary>
    public bool CanUse(int sensor) => noise[sensor] > 0 && double.IsFinite(offsets[sensor]);

    /// <summary>Gives a sensor that has had no offset yet, or has been flat, the one that it has now.</summary>
    public void SetOffset(int sensor, double offset) => offsets[sensor] = offset;

    /// <summary>Takes in one sample, and gives the step that suits its working sensors; null if they are too few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SettledStep? Read(double[][] samples, int index)
    {
        for (var sensor = 0; sensor < isWorking.Length; sensor++)
        {
            var reading = samples[sensor][index] - offsets[sensor];
            var works = double.IsFinite(reading) && noise[sensor] > 0;
            reading = works ? reading : 0;
            if (works != isWorking[sensor])
            {
                (isWorking[sensor], isStale, fadeLeft) = (works, true, 0);
            }

            // A zero that follows the day's warmth is a ramp. Any lag behind it would show as a static load.
            var gain = offsetGains[sensor];
            offsetSlopes[sensor] = works ? offsetSlopes[sensor] + gain * gain / 4 * reading : 0;
            offsets[sensor] += gain * reading + offsetSlopes[sensor];
            stateAndReadings[States + sensor] = reading;
        }
        return isStale ? FindStep() : step;
    }

    /// <summary>Estimates the outputs of the sample just read, and predicts the next state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(double[][] outputs, int index)
    {
        step!.Forward.Apply(stateAndReadings, nextAndOutputs);
        if (fadeLeft > 0)
        {
            Fade();
        }
        nextAndOutputs.AsSpan(0, States).CopyTo(stateAndReadings);
        for (var output = 0; output < OutputCount; output++)
        {
            outputs[output][index] = nextAndOutputs[States + output];
        }
    }

    private void Fade()
    {
        var oldShare = (double)fadeLeft-- / fadeLength;
        fading!.Forward.Apply(stateAndReadings, fadingOutputs);
        Simd.Scale(nextAndOutputs, 1 - oldShare);
        Simd.AddScaled(nextAndOutputs, oldShare, fadingOutputs);
    }

    private SettledStep? FindStep()
    {
        int[] sensors = [.. model.AllSensors.Where(sensor => isWorking[sensor])];
        var key = string.Join(',', sensors);
        if (!steps.TryGetValue(key, out step))
        {
            if (steps.Count == MostCachedSteps)
            {
                steps.Clear();
            }
            steps[key] = step = Settle(sensors);
        }
        isStale = false;
        return step;
    }

    private SettledStep? Settle(int[] sensors)
    {
        try
        {
            return model.IsInvertible(sensors) ? new SettledStep(model, rateHz, sensors, noise) : null;
        }
        catch (Exception e) when (e is ArithmeticException or ArgumentException)
        {
            // MathNet reports a covariance that rounding has left indefinite as a bad argument. Either way these sensors give no estimate.
            return null;
        }
    }
}
