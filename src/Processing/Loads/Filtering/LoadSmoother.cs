using System.Runtime.CompilerServices;

namespace BridgeMonitor.Processing.Loads.Filtering;

/// <summary>
/// Estimates loads over a whole recording or window. The filter runs forward and its corrections run back, which takes out its lag.
/// The first passes find what a recording does not state: the state that it starts in, and each sensor's noise.
/// </summary>
internal sealed class LoadSmoother
{
    private const int NoisePasses = 2;

    private readonly LoadModel model;
    private readonly double[][] samples;
    private readonly double[] noise;
    private readonly LoadFilter filter;
    private readonly double[][] outputs;
    private readonly SettledStep?[] steps;
    private readonly double[] evidence;
    private readonly NoiseTally tally;

    private LoadSmoother(LoadModel model, SampleBlock data)
    {
        this.model = model;
        samples = data.Select(model.Modal.Sensors.Select(sensor => sensor.Name)).Samples;
        noise = [.. model.AllSensors.Select(sensor => FirstNoise(sensor, data.RateHz))];
        filter = new(model, data.RateHz, noise);
        outputs = model.EmptyOutputs(data.Length);
        steps = new SettledStep?[data.Length];
        evidence = new double[data.Length * filter.States];
        tally = new(filter.States, noise.Length);
    }

    private sealed record Run(int First, int Count, double[] Offsets, double[] State);

    /// <summary>Null where the data has no stretch in which enough sensors work.</summary>
    /// <param name="smooth">False for the forward filter's own estimates, which use no later sample.</param>
    public static LoadEstimate? Estimate(LoadModel model, SampleBlock data, bool smooth = true)
    {
        var smoother = new LoadSmoother(model, data);
        if (smoother.Calibrate(data) is not { } runs || !smoother.Pass(runs, smooth))
        {
            return null;
        }
        var steps = runs.SelectMany(run => new ArraySegment<SettledStep?>(smoother.steps, run.First, run.Count));
        var (std, hasStaticPart) = SettledStep.Accuracy(steps, smooth);
        var block = new SampleBlock(model.Outputs, data.StartS, data.RateHz, smoother.outputs) { TimeQuality = data.TimeQuality };
        return new(model, block, std, hasStaticPart, smoother.noise);
    }

    /// <summary>What a filter needs to go through the last stretch of the data and on beyond it. Null if that stretch does not reach the end.</summary>
    public static FilterStart? FindStart(LoadModel model, SampleBlock data)
    {
        var smoother = new LoadSmoother(model, data);
        return smoother.Calibrate(data) is [.., var last] && last.First + last.Count == data.Length
            ? new(last.First, smoother.noise, last.Offsets, last.State)
            : null;
    }

    private List<Run>? Calibrate(SampleBlock data)
    {
        var runs = Runs(data).ToList();
        var isComplete = runs.Count > 0 && Pass(runs, smooth: false);
        for (var pass = 0; isComplete && pass < NoisePasses; pass++)
        {
            isComplete = Pass(runs, smooth: false);
            RefineNoise();
        }
        return isComplete ? runs : null;
    }

    private double FirstNoise(int sensor, double rateHz) =>
        SensorLevels.Noise(model, sensor, samples[sensor], rateHz) is > 0 and var floor ? model.GivenNoise(sensor) ?? floor : double.NaN;

    /// <summary>
    /// The stretches in which the same sensors work, and enough of them. Each starts from a state of its own: nothing is known of the loads
    /// in a gap, and corrections weighed with one set of settled gains would be far too large under another.
    /// </summary>
    private IEnumerable<Run> Runs(SampleBlock data)
    {
        var memory = LoadFilter.OffsetMemory(model, data.RateHz);
        var (first, current) = (0, (SettledStep?)null);
        for (var end = 0; end <= data.Length; end++)
        {
            var step = end < data.Length ? filter.Read(samples, end) : null;
            if (step == current)
            {
                continue;
            }
            if (current is not null && end - first >= SensorLevels.FewestSamples)
            {
                var from = Math.Max(0, Math.Min(first, data.Length - memory));
                var offsets = model.AllSensors.Select(sensor =>
                    LoadFilter.HasOffset(model.Modal.Sensors[sensor].Quantity) ? SensorLevels.Offset(samples[sensor].Skip(from), memory) : 0);
                yield return new(first, end - first, [.. offsets], new double[filter.States]);
            }
            (first, current) = (end, step);
        }
    }

    private bool Pass(List<Run> runs, bool smooth)
    {
        tally.Clear();
        foreach (var run in runs)
        {
            if (!Forward(run))
            {
                return false;
            }
            var error = steps[run.First]!.StartError(Backward(run, smooth), run.Count);
            for (var state = 0; state < run.State.Length; state++)
            {
                run.State[state] += error[state];
            }
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Forward(Run run)
    {
        var states = filter.States;
        filter.Begin(run.Offsets, run.State);
        for (var index = run.First; index < run.First + run.Count; index++)
        {
            if ((steps[index] = filter.Read(samples, index)) is not { } step)
            {
                return false;
            }
            tally.Add(step, filter.StateAndReadings).CopyTo(evidence.AsSpan(index * states));
            filter.Advance(outputs, index);
        }
        return true;
    }

    /// <summary>Gathers what the run says of the error in its first state, correcting the outputs on the way if asked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Backward(Run run, bool smooth)
    {
        var states = filter.States;
        var later = new double[states];
        var mapped = new double[LinearMap.Padded(states + outputs.Length)];
        for (var index = run.First + run.Count - 1; index >= run.First; index--)
        {
            steps[index]!.Backward.Apply(later, mapped);
            for (var state = 0; state < states; state++)
            {
                later[state] = mapped[state] + evidence[index * states + state];
            }
            for (var output = 0; smooth && output < outputs.Length; output++)
            {
                outputs[output][index] += mapped[states + output];
            }
        }
        return later;
    }

    private void RefineNoise()
    {
        foreach (var sensor in model.AllSensors.Where(sensor => noise[sensor] > 0 && model.GivenNoise(sensor) is null))
        {
            noise[sensor] = Math.Max(noise[sensor] * (tally.Factor(sensor) ?? 1), SensorLevels.LeastNoise(samples[sensor]));
        }
        filter.Retune(model, noise);
    }
}
