using BridgeMonitor.Processing.Numerics;

namespace BridgeMonitor.Processing.Modal.Covariances;

/// <summary>The channels of a record that can be analysed together, with their gaps bridged.</summary>
/// <param name="Rms">Each channel's root mean square about its mean.</param>
internal sealed record UsableRecord(IReadOnlyList<Channel> Channels, double[] Rms, BandSignal Signal)
{
    public const int FewestSamples = 200;

    // An instant counts only when every channel has it, so a channel that is absent for long costs more than it brings.
    // The most channels are kept that have, between them, this part of the samples that the best choice would have.
    private const double LeastSharedFraction = 0.7;

    // Resampling leaves this much rounding on a constant.
    private const double RoundingLevel = 1e-12;

    /// <summary>Says in <paramref name="notes"/> which channels were left out, and why.</summary>
    /// <param name="keepPatchy">True where the answer would mean something else without a channel, as with measured inputs.</param>
    public static UsableRecord From(SampleBlock block, List<string> notes, bool keepPatchy = false)
    {
        RequireLength(block);
        var series = new List<Series>();
        for (var row = 0; row < block.Channels.Count; row++)
        {
            var candidate = Series.Of(block.Channels[row], block.Samples[row]);
            if (candidate.Fault is null)
            {
                series.Add(candidate);
            }
            else
            {
                notes.Add($"channel {candidate.Channel.Id} is left out: {candidate.Fault}");
            }
        }
        if (series.Count == 0)
        {
            throw new InputException(block.File?.Name, $"every channel is constant or empty; modes need a channel that varies over at least {FewestSamples} samples");
        }
        if (!keepPatchy)
        {
            DropPatchyChannels(series, block.Length, notes);
        }
        var gaps = Union(series);
        var shared = SharedSpan(gaps, block.Length);
        if (shared.Count >= FewestSamples && shared.Count < block.Length - block.Length / Timeline.Blocks)
        {
            // Blocks of time that hold nothing would leave too few for the standard deviations.
            notes.Add($"only the {shared.Count / block.RateHz:G4} s that all the channels share are analysed, of {block.Length / block.RateHz:G4} s");
            return From(block.Select(series.Select(one => one.Channel.Id)).Slice(shared.Start, shared.Count), notes, keepPatchy);
        }
        var signal = new BandSignal([.. series.Select(one => one.Samples)], new(block.Length, block.RateHz, gaps, (double)block.Length / Timeline.Blocks));
        return new([.. series.Select(one => one.Channel)], [.. series.Select(one => one.Rms)], signal);
    }

    private static void RequireLength(SampleBlock block)
    {
        if (block.Length < FewestSamples || !(block.RateHz > 0))
        {
            var duration = block.RateHz > 0 ? $" ({FewestSamples / block.RateHz:G3} s at this rate)" : "";
            throw new InputException(block.File?.Name,
                $"the record is too short: it has {block.Length} samples, and modes need at least {FewestSamples}{duration}, " +
                "or better some hundreds of periods of the lowest mode");
        }
    }

    private static void DropPatchyChannels(List<Series> series, int length, List<string> notes)
    {
        if (series.TrueForAll(one => one.Gaps.Count == 0))
        {
            return;
        }
        var fullestFirst = series.OrderBy(one => Missing(one.Gaps)).ToList();
        var samples = fullestFirst.Select((_, last) => (last + 1.0) * (length - Missing(Union(fullestFirst[..(last + 1)])))).ToList();
        var enough = LeastSharedFraction * samples.Max();
        foreach (var patchy in fullestFirst.Skip(samples.FindLastIndex(count => count >= enough) + 1))
        {
            series.Remove(patchy);
            notes.Add($"channel {patchy.Channel.Id} is left out: {100.0 * Missing(patchy.Gaps) / length:F0}% of its samples are missing");
        }
    }

    private static Stretch SharedSpan(List<Gap> gaps, int length) =>
        new(gaps.Count > 0 && gaps[0].Start == 0 ? (int)gaps[0].End : 0, gaps.Count > 0 && gaps[^1].End == length ? (int)gaps[^1].Start : length);

    private static int Missing(List<Gap> gaps) => gaps.Sum(gap => (int)(gap.End - gap.Start));

    private static List<Gap> Union(List<Series> series)
    {
        var (all, union) = (series.SelectMany(one => one.Gaps).ToList(), new List<Gap>());
        all.Sort((first, second) => first.Start.CompareTo(second.Start));
        foreach (var gap in all)
        {
            if (union.Count > 0 && gap.Start <= union[^1].End)
            {
                union[^1] = union[^1] with { End = Math.Max(gap.End, union[^1].End) };
            }
            else
            {
                union.Add(gap);
            }
        }
        return union;
    }

    private sealed record Series(Channel Channel, double[] Samples, List<Gap> Gaps, double Rms, string? Fault)
    {
        public static Series Of(Channel channel, double[] samples)
        {
            var gaps = new List<Gap>();
            var (mean, variance) = Simd.MeanAndVariance(samples);
            if (!double.IsFinite(mean))
            {
                samples = Bridged(samples, gaps);
                (mean, variance) = Simd.MeanAndVariance(samples);
            }
            var fault = samples.Length - Missing(gaps) < FewestSamples ? "it has too few samples"
                : !double.IsFinite(variance * variance) ? "its values are too large to be measurements"
                : Math.Sqrt(variance) <= RoundingLevel * Math.Abs(mean) || variance * variance == 0 ? "it is constant"
                : null;
            return new(channel, samples, gaps, Math.Sqrt(variance), fault);
        }

        private static double[] Bridged(double[] samples, List<Gap> gaps)
        {
            var bridged = (double[])samples.Clone();
            for (var end = 0; end < samples.Length; end++)
            {
                var start = end;
                while (end < samples.Length && !double.IsFinite(samples[end]))
                {
                    end++;
                }
                if (end > start)
                {
                    gaps.Add(new(start, end));
                    var before = start > 0 ? samples[start - 1] : end < samples.Length ? samples[end] : 0;
                    var slope = end < samples.Length ? (samples[end] - before) / (end - start + 1) : 0;
                    for (var t = start; t < end; t++)
                    {
                        bridged[t] = before + slope * (t - start + 1);
                    }
                }
            }
            return bridged;
        }
    }
}
