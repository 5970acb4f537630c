using System.Runtime.CompilerServices;

namespace BridgeMonitor.Processing.Loads;

/// <summary>The range of a stretch of samples. Half of it is an amplitude that an offset such as gravity does not change.</summary>
internal readonly record struct Swing(double Lowest, double Highest)
{
    public static Swing None => new(double.PositiveInfinity, double.NegativeInfinity);

    public bool IsEmpty => Lowest > Highest;

    public double Amplitude => (Highest - Lowest) / 2;

    public double Middle => (Highest + Lowest) / 2;

    /// <summary>The amplitude of each stretch of so many samples, leaving out those that are all gap.</summary>
    public static List<double> Amplitudes(double[] samples, int length)
    {
        var amplitudes = new List<double>();
        for (var first = 0; first < samples.Length; first += length)
        {
            if (Of(samples.AsSpan(first, Math.Min(length, samples.Length - first))) is { IsEmpty: false } swing)
            {
                amplitudes.Add(swing.Amplitude);
            }
        }
        return amplitudes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Swing Of(ReadOnlySpan<double> samples)
    {
        var swing = None;
        foreach (var sample in samples)
        {
            swing = swing.With(sample);
        }
        return swing;
    }

    /// <summary>NaN fails both comparisons, so a gap changes nothing.</summary>
    public Swing With(double sample) => new(sample < Lowest ? sample : Lowest, sample > Highest ? sample : Highest);
}
