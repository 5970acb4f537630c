using BridgeMonitor.Processing.Baselines;

namespace BridgeMonitor.Processing.Signals.Health;

/// <summary>The logarithm of one channel's amplitude over another's at a resonance that they share.</summary>
internal sealed record ModeRatio(double Hz, Learned LogRatio);

/// <summary>A channel's gain against its companions, as natural logarithms: 0 is as learned.</summary>
/// <param name="Agreed">The change that nearly all companions and resonances show at the least.</param>
/// <param name="Witnesses">The companions that had two resonances or more to compare.</param>
internal sealed record GainEstimate(double Median, double Agreed, int Witnesses);

/// <summary>
/// Measures a channel's gain against others. At a resonance the ratio of two amplitudes is that of the mode shape, whatever the traffic.
/// A change of gain moves all those ratios alike, and a change in the structure seldom does.
/// </summary>
internal static class Companions
{
    private const int Wanted = 4;
    private const int MostRatios = 12;
    private const double SameModeWithin = 0.04;
    private const double LeastWindows = 1.5;

    /// <summary>Null where nothing can be compared, as on a quiet night.</summary>
    public static GainEstimate? Gain(Reading reading, IReadOnlyDictionary<string, Reading> sound)
    {
        var changes = reading.Habits.Companions
            .Select(pair => sound.TryGetValue(pair.Key, out var other) && AreComparable(reading, other) ? Changes(reading, other, pair.Value) : [])
            .Where(list => list.Count > 0)
            .ToList();
        return changes.Count == 0
            ? null
            : new(Robust.Median(changes.SelectMany(list => list)), Agreed(changes.ConvertAll(Agreed)), changes.Count(list => list.Count >= 2));
    }

    /// <summary>The ratios with this window taken in, and new companions where some are lacking.</summary>
    public static IReadOnlyDictionary<string, IReadOnlyList<ModeRatio>> Learn(Reading reading, IReadOnlyDictionary<string, Reading> sound, double share)
    {
        var companions = new Dictionary<string, IReadOnlyList<ModeRatio>>(reading.Habits.Companions);
        var lacking = reading.Resonates ? Wanted - companions.Keys.Count(sound.ContainsKey) : 0;
        if (lacking > 0)
        {
            var taken = companions.Keys.Select(Reading.MountOf).Append(reading.Mount).ToHashSet();
            var candidates = sound.Values.Where(other => !taken.Contains(other.Mount) && AreComparable(reading, other))
                .Select(other => (Reading: other, Shared: SharedPeaks(reading, other).Count()))
                .Where(other => other.Shared > 0)
                .OrderByDescending(other => other.Shared).ThenBy(other => other.Reading.Id, StringComparer.Ordinal);
            foreach (var (other, _) in candidates.DistinctBy(other => other.Reading.Mount).Take(lacking))
            {
                companions[other.Id] = [];
            }
        }
        foreach (var id in companions.Keys.ToList())
        {
            if (sound.TryGetValue(id, out var other) && AreComparable(reading, other))
            {
                companions[id] = Updated(companions[id], reading, other, share);
            }
            else if (other is null && companions.Count > 2 * Wanted)
            {
                companions.Remove(id);
            }
        }
        return companions;
    }

    // A gap in one of the two may hide the very truck that the other saw.
    private static bool AreComparable(Reading one, Reading other) =>
        one.Spectrum is not null && other.Resonates && !other.Waveform.AtFloor && Math.Abs(one.Waveform.MissingShare - other.Waveform.MissingShare) < 0.02;

    private static IEnumerable<int> SharedPeaks(Reading one, Reading other) => other.Spectrum!.Peaks.Where(one.Spectrum!.HasPeakAt);

    private static double LogRatio(Reading one, Reading other, int bin) => Math.Log(Math.Max(one.Spectrum!.DensityAt(bin) / other.Spectrum!.DensityAt(bin), 1e-60)) / 2;

    private static ModeRatio? Nearest(IEnumerable<ModeRatio> ratios, double hz) =>
        ratios.Where(ratio => Math.Abs(ratio.Hz / hz - 1) < SameModeWithin).MinBy(ratio => Math.Abs(ratio.Hz - hz));

    private static List<double> Changes(Reading reading, Reading other, IReadOnlyList<ModeRatio> ratios)
    {
        var changes = new List<double>();
        foreach (var bin in other.Spectrum!.Peaks)
        {
            if (Nearest(ratios, other.Spectrum.HzAt(bin)) is not { LogRatio: { Windows: >= LeastWindows } known })
            {
                continue;
            }

            // Motion of less than a count is lost in rounding, and without a peak the level is only an upper bound.
            var change = LogRatio(reading, other, bin) - known.Mean;
            var expectedRms = Math.Sqrt(other.Spectrum.PowerAt(bin)) * Math.Exp(known.Mean);
            if (reading.Spectrum!.HasPeakAt(bin) ? !reading.Waveform.AtFloor : change < 0 && expectedRms > reading.Habits.Resolution)
            {
                changes.Add(change);
            }
        }
        return changes;
    }

    private static List<ModeRatio> Updated(IReadOnlyList<ModeRatio> known, Reading reading, Reading other, double share)
    {
        var ratios = known.ToList();
        foreach (var bin in reading.Waveform.AtFloor ? [] : SharedPeaks(reading, other))
        {
            var (hz, logRatio) = (Math.Round(other.Spectrum!.HzAt(bin), 4), LogRatio(reading, other, bin));
            var old = Nearest(ratios, hz);
            ratios.RemoveAll(ratio => ReferenceEquals(ratio, old));
            ratios.Add(new(hz, (old?.LogRatio ?? default).With(logRatio, share)));
        }
        return [.. ratios.TakeLast(MostRatios)];
    }

    // One in four may dissent.
    private static double Agreed(List<double> changes)
    {
        var sorted = changes.Order().ToList();
        var dissent = sorted.Count / 4;
        return Math.Max(0, sorted[dissent]) + Math.Min(0, sorted[^(dissent + 1)]);
    }
}
