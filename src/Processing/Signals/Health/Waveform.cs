using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BridgeMonitor.Processing.Baselines;
using BridgeMonitor.Processing.Numerics;

namespace BridgeMonitor.Processing.Signals.Health;

/// <summary>One channel's samples in one window, summed up in short stretches so that a passing truck changes few of them.</summary>
internal sealed class Waveform
{
    private const int StretchLength = 128;
    private const int MostStretchesStepped = 32;
    private const int WanderParts = 16;

    // Resampling leaves this much rounding on a constant.
    private const double RoundingLevel = 1e-11;

    private readonly double[] signal;
    private readonly Stretch[] stretches;
    private readonly Stretch[] whole;
    private readonly double rounding;
    private readonly double burstLevel;

    public Waveform(double[] samples)
    {
        signal = samples;
        stretches = new Stretch[Math.Max(1, samples.Length / StretchLength)];
        var missing = 0;
        for (var s = 0; s < stretches.Length; s++)
        {
            var first = s * StretchLength;
            stretches[s] = Stretch.Of(samples, first, s == stretches.Length - 1 ? samples.Length - first : StretchLength);
            missing += stretches[s].Missing;
        }
        MissingShare = (double)missing / samples.Length;
        whole = Array.FindAll(stretches, stretch => stretch.Missing < stretch.Count / 2.0);
        if (IsEmpty)
        {
            return;
        }
        (Mean, Min, Max) = (whole.Average(stretch => stretch.Mean), whole.Min(stretch => stretch.Min), whole.Max(stretch => stretch.Max));
        Rms = Math.Sqrt(whole.Average(stretch => stretch.Variance + (stretch.Mean - Mean) * (stretch.Mean - Mean)));
        Level = Robust.Median(whole.Select(stretch => stretch.Mean));
        rounding = RoundingLevel * Math.Abs(Level);
        var moving = Array.FindAll(whole, stretch => stretch.Max - stretch.Min > rounding);
        StillShare = 1 - (double)moving.Length / whole.Length;
        if (Moves)
        {
            Vibration = Math.Sqrt(Robust.Median(moving.Select(stretch => stretch.Variance)));
            Resolution = ResolutionOf(moving);
            burstLevel = Math.Max(6 * Math.Sqrt(Robust.Quantile(moving.Select(stretch => stretch.Variance), 0.25)), 8 * Resolution);
        }
    }

    public bool IsEmpty => whole.Length == 0;

    public bool Moves => !IsEmpty && StillShare < 1;

    public double MissingShare { get; }

    /// <summary>The share of the stretches in which the value never changes.</summary>
    public double StillShare { get; }

    public double Mean { get; }

    /// <summary>The mean of a typical stretch, which a glitch leaves alone.</summary>
    public double Level { get; }

    public double Min { get; }

    public double Max { get; }

    /// <summary>About the mean.</summary>
    public double Rms { get; }

    /// <summary>The RMS of a typical stretch that moves, which drift and rare events leave alone.</summary>
    public double Vibration { get; }

    /// <summary>The size of one count, or next to nothing where the samples show none.</summary>
    public double Resolution { get; }

    /// <summary>True while the motion is no more than a few counts.</summary>
    public bool AtFloor => Vibration <= 2 * Resolution;

    /// <summary>How far the level moves within the window, without its highest and lowest part, where a truck may have stood.</summary>
    public double Wander()
    {
        var levels = whole.Chunk((whole.Length + WanderParts - 1) / WanderParts).Select(part => part.Average(stretch => stretch.Mean)).Order().ToArray();
        return levels.Length < WanderParts / 2 ? 0 : levels[^2] - levels[1];
    }

    /// <summary>The share of samples at the end of the range. Where that is unknown, it shows as a pile at the largest or smallest value.</summary>
    public double ClippedShare(double? fullScale)
    {
        var atFullScale = fullScale is { } limit ? CountAbove(0.98 * limit, 1) + CountAbove(0.98 * limit, -1) : 0;
        return (double)Math.Max(atFullScale, Pile(Max, 1) + Pile(-Min, -1)) / signal.Length;
    }

    /// <summary>Samples that stand far out with calm on both sides. A structure that is struck rings on; an electrical fault does not.</summary>
    public List<(int Index, double Size)> Spikes()
    {
        var spikes = new List<(int Index, double Size)>();
        foreach (var stretch in whole.Where(IsBurst))
        {
            var index = IndexOfPeak(stretch);
            if (SizeIfAlone(index) is { } size && (spikes.Count == 0 || index - spikes[^1].Index > 3))
            {
                spikes.Add((index, size));
            }
        }
        return spikes;
    }

    /// <summary>True if the motion around a sample is far above that of the calm stretches.</summary>
    public bool BurstsAt(int index) => IsBurst(stretches[Math.Min(index / StretchLength, stretches.Length - 1)]);

    private bool IsBurst(Stretch stretch) => Moves && stretch.Peak > burstLevel;

    private int IndexOfPeak(Stretch stretch) =>
        Array.IndexOf(signal, stretch.Max - stretch.Mean > stretch.Mean - stretch.Min ? stretch.Max : stretch.Min, stretch.First, stretch.Count);

    // The three samples on each side are passed over, since resampling spreads a spike across them.
    private double? SizeIfAlone(int index)
    {
        const int near = 4, far = 16;
        Span<double> Between(int from, int to) => signal.AsSpan(Math.Clamp(from, 0, signal.Length)..Math.Clamp(to + 1, 0, signal.Length));
        double[] around = [.. Between(index - far, index - near), .. Between(index + near, index + far)];
        if (around.Length <= far - near)
        {
            return null;
        }
        var calm = Stretch.Of(around, 0, around.Length);
        var size = Math.Abs(signal[index] - calm.Mean);
        return calm.Missing == 0 && size > 4 * calm.Peak ? size : null;
    }

    // Motion thins out towards its extremes. Even a sine has fewer samples in the last thousandth of its range than in the fiftieth before.
    private int Pile(double extreme, int sign)
    {
        var range = Max - Min;
        if (range <= 200 * Resolution || range > 100 * Vibration)
        {
            return 0;
        }
        var pile = CountAbove(extreme - range / 1000, sign);
        var below = CountAbove(extreme - range / 50, sign) - pile;
        return below > 0 && pile >= 10 && pile > 1.5 * below ? pile : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountAbove(double level, int sign)
    {
        var count = 0;
        foreach (var stretch in whole)
        {
            foreach (var sample in (sign > 0 ? stretch.Max : -stretch.Min) >= level ? signal.AsSpan(stretch.First, stretch.Count) : [])
            {
                count += sign * sample >= level ? 1 : 0;
            }
        }
        return count;
    }

    // Resampling smooths the counts away. A channel that mostly stands still then shows them as the height of its blips.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ResolutionOf(Stretch[] moving)
    {
        var (smallest, still, steps) = (double.PositiveInfinity, 0, 0);
        for (var s = 0; s < moving.Length; s += 1 + moving.Length / MostStretchesStepped)
        {
            for (var i = moving[s].First + 1; i < moving[s].First + moving[s].Count; i++, steps++)
            {
                var step = Math.Abs(signal[i] - signal[i - 1]);
                still += step <= rounding ? 1 : 0;
                smallest = step > rounding && step < smallest ? step : smallest;
            }
        }
        var blip = Robust.Median(moving.Select(stretch => stretch.Peak));
        var areBlips = still > steps / 10 && smallest < blip / 1000 && blip > 3 * Vibration;
        return areBlips ? blip : double.IsFinite(smallest) ? smallest : 0;
    }

    private readonly record struct Stretch(int First, int Count, int Missing, double Mean, double Variance, double Min, double Max)
    {
        public double Peak => Math.Max(Max - Mean, Mean - Min);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static Stretch Of(double[] samples, int first, int count)
        {
            ReadOnlySpan<double> values = samples.AsSpan(first, count);
            var (mean, variance) = Simd.MeanAndVariance(values);
            if (!double.IsFinite(mean))
            {
                values = Array.FindAll(values.ToArray(), double.IsFinite);
                if (values.IsEmpty)
                {
                    return new(first, count, count, 0, 0, 0, 0);
                }
                (mean, variance) = Simd.MeanAndVariance(values);
            }
            var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
            var (lows, highs) = (new Vector<double>(values[0]), new Vector<double>(values[0]));
            foreach (var vector in vectors)
            {
                (lows, highs) = (Vector.MinNative(lows, vector), Vector.MaxNative(highs, vector));
            }
            var (min, max) = (values[0], values[0]);
            for (var lane = 0; lane < Vector<double>.Count; lane++)
            {
                var last = values[Math.Max(0, values.Length - 1 - lane)];
                (min, max) = (double.MinNative(min, double.MinNative(lows[lane], last)), double.MaxNative(max, double.MaxNative(highs[lane], last)));
            }
            return new(first, count, count - values.Length, mean, variance, min, max);
        }
    }
}
