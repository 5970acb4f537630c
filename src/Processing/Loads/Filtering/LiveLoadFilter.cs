using System.Runtime.CompilerServices;

namespace BridgeMonitor.Processing.Loads.Filtering;

/// <summary>
/// The filter on a stream, with a ring of its latest estimates. It first gathers a few seconds to learn the noise, the offsets and the state,
/// and then estimates those seconds too. It does so again after any time in which too few sensors worked. Otherwise it allocates nothing.
/// </summary>
internal sealed class LiveLoadFilter
{
    private const int TallyEvery = 8;
    private const double FadeS = 2;

    private readonly double startS;
    private readonly double rateHz;
    private readonly int[] rows;
    private readonly double[][] samples;
    private readonly SampleBlock gathered;
    private readonly double[][] ring;
    private readonly SettledStep?[] steps;
    private readonly NoiseTally tally;
    private LoadFilter? filter;
    private double[] noise = [];
    private int gatheredCount;
    private long position;
    private (long From, LoadModel Model, double[][] Recent)? retuning;

    /// <param name="first">The stream's first block, which is still to be pushed.</param>
    /// <param name="memoryS">How long estimates are kept.</param>
    public LiveLoadFilter(LoadModel model, SampleBlock first, double memoryS)
    {
        (Model, startS, rateHz) = (model, first.StartS, first.RateHz);
        rows = [.. model.Modal.Sensors.Select(sensor => first.IndexOf(sensor.Name))];
        samples = new double[rows.Length][];
        var length = (int)Math.Clamp(Math.Max(10, 5 / model.Modal.FrequenciesHz.Min()) * rateHz, 256, 1 << 16);
        gathered = new([.. rows.Select(row => first.Channels[row])], 0, rateHz, [.. rows.Select(_ => new double[length])]);
        steps = new SettledStep?[(int)(memoryS * rateHz) + length];
        ring = model.EmptyOutputs(steps.Length);
        tally = new(2 * model.Modal.Count, rows.Length);
    }

    public LoadModel Model { get; private set; }

    public double? FirstRetunedS { get; private set; }

    /// <summary>Blocks must follow each other without a break, with the same channels. NaN marks a gap.</summary>
    public void Push(SampleBlock block)
    {
        for (var sensor = 0; sensor < rows.Length; sensor++)
        {
            samples[sensor] = block.Samples[rows[sensor]];
        }
        for (var index = 0; index < block.Length;)
        {
            if (retuning is { } due && due.From <= position)
            {
                TakeUp(due.Model, due.Recent);
            }
            var end = index + (int)Math.Min(block.Length - index, retuning?.From - position ?? int.MaxValue);
            index = filter is null ? Gather(index, end) : Run(samples, index, end);
        }
    }

    /// <summary>Takes up other frequencies and damping from a time on, and looks again at which sensors work and how noisy they are.</summary>
    /// <param name="latest">Data that ends shortly before that time.</param>
    public void Retune(LoadModel tuned, SampleBlock latest, double fromS)
    {
        var first = Math.Max(0, latest.Length - 20 * gathered.Length);
        double[][] recent = [.. gathered.Channels.Select(channel => latest.IndexOf(channel.Id) is >= 0 and var row ? latest.Samples[row][first..] : [])];

        // Windows that come closer together than the delay must not put it off for ever.
        retuning = (retuning?.From ?? IndexAt(fromS), tuned, recent);
        FirstRetunedS ??= fromS;
    }

    /// <summary>True if the stream has run up to this time, give or take a sample, and still remembers it.</summary>
    public bool Reaches(double timeS) => IndexAt(timeS) >= Math.Max(0, position - steps.Length) && IndexAt(timeS) <= position + 1;

    public bool Covers(SampleBlock data) => data.RateHz == rateHz && Reaches(data.StartS) && Reaches(data.EndS);

    /// <summary>The estimates of a time that is covered. Null if there are none.</summary>
    public LoadEstimate? Between(double fromS, double toS)
    {
        var first = IndexAt(fromS);
        var count = (int)Math.Max(0, Math.Min(IndexAt(toS), position) - first);
        var used = Unroll(steps, first, count);
        if (Array.TrueForAll(used, step => step is null))
        {
            return null;
        }
        var (std, hasStaticPart) = SettledStep.Accuracy(used, smoothed: false);
        return new(Model, new(Model.Outputs, fromS, rateHz, [.. ring.Select(row => Unroll(row, first, count))]), std, hasStaticPart, noise);
    }

    private static T[] Unroll<T>(T[] circle, long first, int count)
    {
        var at = (int)(first % circle.Length);
        var beforeWrap = Math.Min(count, circle.Length - at);
        return [.. circle.AsSpan(at, beforeWrap), .. circle.AsSpan(0, count - beforeWrap)];
    }

    private static bool HasSamples(double[] recent) => recent.Count(double.IsFinite) >= SensorLevels.FewestSamples;

    private bool EndsFlat(double[] recent) => Swing.Of(recent.AsSpan(Math.Max(0, recent.Length - gathered.Length))).Amplitude == 0;

    private long IndexAt(double timeS) => (long)Math.Round((timeS - startS) * rateHz);

    private int Gather(int first, int end)
    {
        var count = Math.Min(gathered.Length - gatheredCount, end - first);
        for (var sensor = 0; sensor < samples.Length; sensor++)
        {
            Array.Copy(samples[sensor], first, gathered.Samples[sensor], gatheredCount, count);
        }
        for (var done = 0; done < count; done++)
        {
            var at = (int)(position++ % steps.Length);
            steps[at] = null;
            foreach (var row in ring)
            {
                row[at] = double.NaN;
            }
        }
        gatheredCount = (gatheredCount + count) % gathered.Length;
        if (gatheredCount == 0 && LoadSmoother.FindStart(Model, gathered) is { } start)
        {
            filter = new(Model, rateHz, noise = start.Noise);
            filter.Begin(start.Offsets, start.State);
            tally.Clear();
            var reached = position;
            position -= gathered.Length - start.First;
            Run(gathered.Samples, start.First, gathered.Length);
            position = reached;
        }
        return first + count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Run(double[][] readings, int index, int end)
    {
        var running = filter!;
        for (var at = (int)(position % steps.Length); index < end; index++, position++, at = at + 1 == steps.Length ? 0 : at + 1)
        {
            if ((steps[at] = running.Read(readings, index)) is not { } step)
            {
                filter = null;
                break;
            }
            if (position % TallyEvery == 0)
            {
                tally.Add(step, running.StateAndReadings);
            }
            running.Advance(ring, at);
        }
        return index;
    }

    private void TakeUp(LoadModel tuned, double[][] recent)
    {
        (Model, retuning) = (tuned, null);
        if (filter is not null)
        {
            var floors = recent.Select((row, sensor) => EndsFlat(row) ? double.NaN : SensorLevels.Noise(tuned, sensor, row, rateHz)).ToList();

            // A sensor that has stuck has spoiled the residuals of all.
            if (Model.AllSensors.Any(sensor => noise[sensor] > 0 && double.IsNaN(floors[sensor]) && HasSamples(recent[sensor])))
            {
                tally.Clear();
            }
            noise = [.. Model.AllSensors.Select(sensor => HasSamples(recent[sensor]) ? Reassess(sensor, recent[sensor], floors[sensor]) : noise[sensor])];
            filter.Retune(tuned, noise, (int)(FadeS * rateHz));
            tally.Clear();
        }
    }

    /// <summary>A sensor's noise from now on. One that is flat is set aside, and one that has come to life joins.</summary>
    private double Reassess(int sensor, double[] recent, double floor)
    {
        if (double.IsNaN(floor))
        {
            return floor;
        }
        if (!filter!.CanUse(sensor))
        {
            filter.SetOffset(sensor, LoadFilter.HasOffset(Model.Modal.Sensors[sensor].Quantity) ? SensorLevels.Offset(recent, recent.Length) : 0);
            return Model.GivenNoise(sensor) ?? floor;
        }
        return Model.GivenNoise(sensor) ?? Math.Max(noise[sensor] * tally.Factor(sensor) ?? floor, SensorLevels.LeastNoise(recent));
    }
}
