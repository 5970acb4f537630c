using System.Numerics;
using BridgeMonitor.Core;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace BridgeMonitor.Support;

/// <param name="Shape">One entry for each channel, which also sets the mode's size: its coordinate has a variance of one.</param>
internal sealed record TrueMode(double FrequencyHz, double DampingRatio, double[] Shape)
{
    /// <summary>In discrete time.</summary>
    public Complex Pole(double rateHz) => Complex.Exp(2 * Math.PI * FrequencyHz / rateHz * new Complex(-DampingRatio, Math.Sqrt(1 - DampingRatio * DampingRatio)));
}

/// <summary>
/// Modes under white load, seen through noisy sensors, with known answers. It shares no code with the product's simulator:
/// each mode is a complex first-order autoregression whose pole is exact.
/// </summary>
/// <param name="Noise">The standard deviation of the sensors' noise, as a fraction of the signal's over all channels.</param>
/// <param name="Tone">A sinusoid, whose damping is ignored.</param>
internal sealed record RandomStructure(IReadOnlyList<TrueMode> Modes, double RateHz, double DurationS, double Noise, TrueMode? Tone = null)
{
    // A windowed sinc that halves the amplitude at 0.44 of the rate.
    private static readonly double[] AntiAlias = [.. MathNet.Numerics.Window.Hamming(31).Select((weight, k) => weight * 0.88 * Trig.Sinc(0.88 * (k - 15)))];

    /// <summary>True to record accelerations through an anti-alias filter, as a logger does, rather than the bare autoregressions.</summary>
    public bool Filtered { get; init; }

    /// <summary>True to drive all the modes by two shared loads that come in bursts and fall with frequency, rather than each by its own white noise.</summary>
    public bool Traffic { get; init; }

    /// <summary>True to round the samples to steps as large as the noise, about an offset a thousand times that, as a cheap logger under gravity does.</summary>
    public bool Quantised { get; init; }

    /// <summary>A simply supported deck with evenly spaced sensors and modes of equal size.</summary>
    public static RandomStructure Deck(int channels, double rateHz, double durationS, params double[] frequenciesHz) => new(
        [.. frequenciesHz.Select((hz, k) => new TrueMode(hz, 0.008 + 0.002 * (k % 8), SineShape(k + 1, [.. Enumerable.Range(1, channels).Select(c => c / (channels + 1.0))])))],
        rateHz,
        durationS,
        Noise: 0.05);

    /// <summary>
    /// Ten minutes of 2 to 8 modes, 0.5 to 3% damped and up to tenfold apart in size, at 2 to 16 randomly placed sensors with 2 to 30% noise.
    /// A third have a pair 3 to 6% apart, half are filtered, and those with odd seeds have a tone.
    /// </summary>
    public static RandomStructure Varied(int seed, int fewestSensors = 2, int mostSensors = 16, double? rateHz = null)
    {
        var random = new Xoshiro256StarStar(seed);
        var rate = rateHz ?? new[] { 25.0, 50, 100 }[random.Next(3)];
        var places = Enumerable.Range(0, random.Next(fewestSensors, mostSensors + 1)).Select(_ => 0.05 + 0.9 * random.NextDouble()).ToArray();
        var frequencies = new List<double>();
        for (var count = random.Next(2, 9); frequencies.Count < count;)
        {
            frequencies.Add(FreeFrequency(random, frequencies, rate, 0.12));
        }
        if (random.Next(3) == 0)
        {
            frequencies[^1] = frequencies[0] * (1.03 + 0.03 * random.NextDouble());
        }
        frequencies.Sort();
        var modes = frequencies.Select((hz, k) => new TrueMode(hz, LogUniform(random, 0.005, 0.03), Sized(SineShape(k + 1, places), LogUniform(random, 0.1, 1))));
        var structure = new RandomStructure([.. modes], rate, 600, LogUniform(random, 0.02, 0.3)) { Filtered = seed % 4 >= 2 };
        var toneShape = Sized([.. places.Select(_ => Normal.Sample(random, 0, 1))], LogUniform(random, 0.05, 1));
        return seed % 2 == 0 ? structure : structure with { Tone = new(FreeFrequency(random, frequencies, rate, 0.03), 0, toneShape) };
    }

    /// <summary>The channels are a1, a2 and so on.</summary>
    public SampleBlock Record(int seed)
    {
        var random = new Xoshiro256StarStar(~seed);
        var length = (int)Math.Round(DurationS * RateHz);
        var samples = Modes[0].Shape.Select(_ => new double[length]).ToArray();
        double[][] traffic = Traffic ? [Bursts(length + AntiAlias.Length, random), Bursts(length + AntiAlias.Length, random)] : [];
        foreach (var mode in Modes)
        {
            Add(samples, mode.Shape, Coordinate(mode, traffic, length, random));
        }
        if (Tone is not null)
        {
            Add(samples, Tone.Shape, [.. Enumerable.Range(0, length).Select(t => Math.Sqrt(2) * Math.Sin(2 * Math.PI * Tone.FrequencyHz * t / RateHz + seed))]);
        }
        var noise = Noise * Math.Sqrt(Modes.Sum(mode => mode.Shape.Average(entry => entry * entry)));
        foreach (var channel in samples)
        {
            Add([channel], [noise], WhiteNoise(length, random));
        }
        return Block(RateHz, Quantised ? Array.ConvertAll(samples, channel => Array.ConvertAll(channel, value => noise * Math.Round(1000 + value / noise))) : samples);
    }

    public static SampleBlock Block(double rateHz, params double[][] samples) =>
        new([.. samples.Select((_, c) => new Channel($"a{c + 1}", Quantity.Acceleration))], 0, rateHz, samples);

    public static double[] WhiteNoise(int length, Random random)
    {
        var values = new double[length];
        Normal.Samples(random, values, 0, 1);
        return values;
    }

    // Noise that falls above a tenth of the rate, and swells up to tenfold for a few seconds about once a minute.
    private double[] Bursts(int length, Random random)
    {
        var (values, swell) = (WhiteNoise(length, random), 0.0);
        for (var t = 1; t < length; t++)
        {
            swell = swell * (1 - 1 / (3 * RateHz)) + (random.NextDouble() < 1 / (60 * RateHz) ? 10 * random.NextDouble() : 0);
            values[t] = 0.5 * values[t - 1] + 0.7 * (1 + swell) * values[t];
        }
        return values;
    }

    private double[] Coordinate(TrueMode mode, double[][] traffic, int length, Random random)
    {
        var pole = mode.Pole(RateHz);
        var gain = Math.Sqrt(2 * (1 - pole.Magnitude * pole.Magnitude));
        var state = new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1));
        var values = Traffic ? new double[traffic[0].Length] : WhiteNoise(length + AntiAlias.Length, random);
        if (Traffic)
        {
            var (sin, cos) = double.SinCosPi(2 * random.NextDouble());
            Add([values], [cos], traffic[0]);
            Add([values], [sin], traffic[1]);
        }
        for (var t = 0; t < values.Length; t++)
        {
            var next = pole * state + gain * values[t];
            // The real part is like a velocity, so its step is like an acceleration.
            values[t] = Filtered ? (next - state).Real / (pole - 1).Magnitude : next.Real;
            state = next;
        }
        return Filtered ? Generate.LinearRangeMap(0, 1, length - 1, t => Simd.Dot(AntiAlias, values.AsSpan((int)t))) : values[..length];
    }

    private static void Add(double[][] samples, double[] shape, double[] coordinate)
    {
        for (var c = 0; c < samples.Length; c++)
        {
            Simd.AddScaled(samples[c], shape[c], coordinate);
        }
    }

    private static double FreeFrequency(Random random, List<double> taken, double rateHz, double clearance)
    {
        while (true)
        {
            var hz = LogUniform(random, 0.015 * rateHz, 0.38 * rateHz);
            if (taken.TrueForAll(other => Math.Abs(Math.Log(hz / other)) > clearance))
            {
                return hz;
            }
        }
    }

    private static double[] SineShape(int halfWaves, double[] places) => Array.ConvertAll(places, place => Math.Sin(halfWaves * Math.PI * place));

    private static double[] Sized(double[] shape, double rms) => Array.ConvertAll(shape, entry => entry * rms / Math.Sqrt(shape.Average(other => other * other)));

    private static double LogUniform(Random random, double low, double high) => low * Math.Pow(high / low, random.NextDouble());
}
