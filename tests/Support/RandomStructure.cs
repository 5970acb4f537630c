using System.Numerics;
using BridgeMonitor.Core;
using MathNet.Numerics.Distributions;

namespace BridgeMonitor.Support;

/// <param name="Shape">One entry for each channel, which also sets the mode's size: its coordinate has a variance of one.</param>
internal sealed record TrueMode(double FrequencyHz, double DampingRatio, double[] Shape);

/// <summary>
/// Modes under white load, seen through noisy sensors, with known answers. It shares no code with the product's simulator:
/// each mode is a complex first-order autoregression whose pole is exact.
/// </summary>
/// <param name="Noise">The standard deviation of the sensors' noise, as a fraction of the signal's over all channels.</param>
/// <param name="Tone">A sinusoid, whose damping is ignored.</param>
internal sealed record RandomStructure(IReadOnlyList<TrueMode> Modes, double RateHz, double DurationS, double Noise, TrueMode? Tone = null)
{
    /// <summary>A simply supported deck with evenly spaced sensors and modes of equal size.</summary>
    public static RandomStructure Deck(int channels, double rateHz, double durationS, params double[] frequenciesHz) => new(
        [.. frequenciesHz.Select((hz, k) => new TrueMode(hz, 0.008 + 0.002 * (k % 8), SineShape(k + 1, [.. Enumerable.Range(1, channels).Select(c => c / (channels + 1.0))])))],
        rateHz,
        durationS,
        Noise: 0.05);

    /// <summary>
    /// Ten minutes of 2 to 8 modes, 0.5 to 3% damped and up to tenfold apart in size, at 2 to 16 randomly placed sensors with 2 to 30% noise.
    /// A third have a pair 3 to 6% apart, and those with odd seeds have a tone.
    /// </summary>
    public static RandomStructure Varied(int seed)
    {
        var random = new Random(seed);
        var rateHz = new[] { 25.0, 50, 100 }[random.Next(3)];
        var places = Enumerable.Range(0, random.Next(2, 17)).Select(_ => 0.05 + 0.9 * random.NextDouble()).ToArray();
        var frequencies = new List<double>();
        for (var count = random.Next(2, 9); frequencies.Count < count;)
        {
            frequencies.Add(FreeFrequency(random, frequencies, rateHz, 0.12));
        }
        if (random.Next(3) == 0)
        {
            frequencies[^1] = frequencies[0] * (1.03 + 0.03 * random.NextDouble());
        }
        frequencies.Sort();
        var modes = frequencies.Select((hz, k) => new TrueMode(hz, LogUniform(random, 0.005, 0.03), Sized(SineShape(k + 1, places), LogUniform(random, 0.1, 1))));
        var structure = new RandomStructure([.. modes], rateHz, 600, LogUniform(random, 0.02, 0.3));
        var toneShape = Sized([.. places.Select(_ => Normal.Sample(random, 0, 1))], LogUniform(random, 0.05, 1));
        return seed % 2 == 0 ? structure : structure with { Tone = new(FreeFrequency(random, frequencies, rateHz, 0.03), 0, toneShape) };
    }

    /// <summary>The channels are a1, a2 and so on.</summary>
    public SampleBlock Record(int seed)
    {
        var random = new Random(~seed);
        var length = (int)Math.Round(DurationS * RateHz);
        var samples = Modes[0].Shape.Select(_ => new double[length]).ToArray();
        foreach (var mode in Modes)
        {
            Add(samples, mode.Shape, Coordinate(mode, length, random));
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
        return Block(RateHz, samples);
    }

    public static SampleBlock Block(double rateHz, params double[][] samples) =>
        new([.. samples.Select((_, c) => new Channel($"a{c + 1}", Quantity.Acceleration))], 0, rateHz, samples);

    public static double[] WhiteNoise(int length, Random random)
    {
        var values = new double[length];
        Normal.Samples(random, values, 0, 1);
        return values;
    }

    private double[] Coordinate(TrueMode mode, int length, Random random)
    {
        var pole = Complex.Exp(2 * Math.PI * mode.FrequencyHz / RateHz * new Complex(-mode.DampingRatio, Math.Sqrt(1 - mode.DampingRatio * mode.DampingRatio)));
        var gain = Math.Sqrt(2 * (1 - pole.Magnitude * pole.Magnitude));
        var state = new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1));
        var values = WhiteNoise(length, random);
        for (var t = 0; t < length; t++)
        {
            state = pole * state + gain * values[t];
            values[t] = state.Real;
        }
        return values;
    }

    private static void Add(double[][] samples, double[] shape, double[] coordinate)
    {
        for (var c = 0; c < samples.Length; c++)
        {
            Processing.Numerics.Simd.AddScaled(samples[c], shape[c], coordinate);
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
