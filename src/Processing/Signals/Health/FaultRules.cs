using BridgeMonitor.Processing.Baselines;

namespace BridgeMonitor.Processing.Signals.Health;

/// <summary>Judges the channels of one window: first by their waveforms, then the sound ones against their habits and each other.</summary>
internal sealed class FaultRules(HealthSettings settings, IReadOnlyList<Reading> readings)
{
    private const double MostClippedShare = 0.005;
    private const int FewestSpikes = 3;
    private const double LeastSpikeEnergy = 0.02;
    private const double MostNoiseGrowth = 3;
    private const int MostWitnesses = 8;
    private const double LargestRms = 1e20;

    // Warming moves a MEMS sensor's offset by a milli-g or two within a window, and a train tilts a deck by as much.
    private const double HarmlessWanderMs2 = 0.05;

    // No bridge in use is at rest for so long.
    private const double LongestCalmS = 2 * 86400;

    private readonly double leastMissing = readings.Count > 0 ? readings.Min(reading => reading.Waveform.MissingShare) : 0;

    /// <summary>Fills in each reading's fault and figures.</summary>
    public void Judge()
    {
        MeasureTilts();
        foreach (var reading in readings)
        {
            reading.Fault = Silent(reading) ?? (reading.Channel.IsResponse && !reading.Waveform.IsEmpty
                ? Absurd(reading) ?? Flat(reading) ?? Tilted(reading) ?? Clipped(reading) ?? Spiking(reading)
                : null);
        }
        var sound = readings.Where(reading => reading.IsSound).ToDictionary(reading => reading.Id);
        foreach (var reading in readings.Where(reading => reading is { Fault: null, Channel.IsResponse: true, Waveform.IsEmpty: false }))
        {
            var resonant = sound.Values.Where(other => other != reading && other.Resonates);
            reading.Gain = Companions.Gain(reading, sound);
            reading.Fault = Wandering(reading) ?? UnlessShared(reading, Noisy(reading, resonant) ?? NoiseOnly(reading)) ?? Rescaled(reading) ?? Shifted(reading);
        }
    }

    // A gap that all channels share is no channel's fault.
    private Fault? Silent(Reading reading)
    {
        var missing = reading.Waveform.MissingShare;
        return 100 * (missing - leastMissing) > settings.MaxMissingPercent * (1 - leastMissing) || missing == 1
            ? new(FaultKind.Silent, $"{100 * missing:0}% of its samples are missing", Certain: missing == 1)
            : null;
    }

    // Bytes that are misread as a number can overflow every sum, and must never be learned.
    private static Fault? Absurd(Reading reading) =>
        reading.Waveform.Rms < LargestRms ? null : new(FaultKind.Spiking, "some of its values are too large to be measurements");

    // A coarse sensor stands still on a quiet night too, but it gets there by way of a few counts, or together with the others.
    private Fault? Flat(Reading reading)
    {
        var (waveform, habits) = (reading.Waveform, reading.Habits);
        if (waveform.StillShare < 0.5 || (waveform.Moves && waveform.AtFloor))
        {
            return null;
        }
        var moving = readings.Where(other => other != reading && other.Channel.IsResponse && other.Waveform.Moves).Select(other => other.Waveform).ToList();
        var allQuiet = moving.Count > 0 && moving.TrueForAll(other => other.AtFloor || other.StillShare >= 0.5);
        var (vibration, resolution) = habits.Vibration is { } last ? (last, habits.Resolution) : (waveform.Vibration, waveform.Resolution);
        return (vibration >= 8 * resolution && !allQuiet) || habits.StillS > LongestCalmS || reading.Known.Alert?.Fault.Kind == FaultKind.Flat
            ? new(FaultKind.Flat, $"its value does not change in {100 * waveform.StillShare:0}% of the window", Certain: true)
            : null;
    }

    private static Fault? Clipped(Reading reading)
    {
        reading.ClippedShare = reading.Waveform.ClippedShare(reading.Channel.FullScale);
        return reading.ClippedShare > reading.Limit(FaultKind.Clipped, MostClippedShare)
            ? new(FaultKind.Clipped, $"{100 * reading.ClippedShare:0.#}% of its samples are at the end of its range", Certain: true)
            : null;
    }

    // An axle shows in strain and displacement as a lone pulse. A blow that other sensors feel too is real.
    private Fault? Spiking(Reading reading)
    {
        if (reading.Channel.Quantity is Quantity.Strain or Quantity.Displacement || reading.Waveform.Spikes() is not { Count: > 0 } spikes)
        {
            return null;
        }
        var others = readings.Where(other => other.Mount != reading.Mount && other.Channel.IsResponse).ToList();
        spikes.RemoveAll(spike => others.Count(other => other.Waveform.BurstsAt(spike.Index)) > others.Count / 4);
        reading.Spikes = spikes.Count;
        var energy = spikes.Sum(spike => Math.Pow(spike.Size / reading.Waveform.Rms, 2)) / reading.Samples.Length;
        var many = spikes.Count >= FewestSpikes;
        return energy > (many ? reading.Limit(FaultKind.Spiking, LeastSpikeEnergy) : 0.5)
            ? new(FaultKind.Spiking, $"lone samples stand up to {spikes.Max(spike => spike.Size) / reading.Waveform.Vibration:0} times above its vibration", many)
            : null;
    }

    // A turn keeps the length of gravity. If that has changed too, an axis is at fault.
    private void MeasureTilts()
    {
        var axes = readings.Where(reading => reading is { Channel.Quantity: Quantity.Acceleration, Waveform.IsEmpty: false, Habits.Offset.Windows: > 0 });
        foreach (var mount in axes.GroupBy(reading => reading.Mount).Where(mount => mount.Count() == 3))
        {
            var now = Math.Sqrt(mount.Sum(axis => axis.Waveform.Level * axis.Waveform.Level));
            var then = Math.Sqrt(mount.Sum(axis => axis.Habits.Offset.Mean * axis.Habits.Offset.Mean));
            if (Math.Abs(then / Units.StandardGravity - 1) < 0.3 && Math.Abs(now / then - 1) < 0.1)
            {
                var cosine = mount.Sum(axis => axis.Waveform.Level * axis.Habits.Offset.Mean) / (now * then);
                mount.ToList().ForEach(axis => axis.TiltDegrees = double.RadiansToDegrees(Math.Acos(Math.Clamp(cosine, -1, 1))));
            }
        }
    }

    private Fault? Tilted(Reading reading) => reading.TiltDegrees > reading.Limit(FaultKind.Tilted, settings.MaxTilt)
        ? new(FaultKind.Tilted, $"gravity has turned by {reading.TiltDegrees:0.#} degrees in its axes", Certain: true)
        : null;

    // Strain and displacement wander with the weather. A channel without a unit may be either, unless it has been seen to vibrate.
    private static Fault? Wandering(Reading reading)
    {
        var harmless = reading.Channel.Quantity switch
        {
            Quantity.Acceleration => HarmlessWanderMs2,
            Quantity.Velocity or Quantity.Unknown when reading.Habits.Resonant.Mean > 0.5 => 10 * Math.Sqrt(Math.Exp(reading.Habits.LogTop.Mean)),
            _ => double.PositiveInfinity,
        };
        var (waveform, wander) = (reading.Waveform, reading.Waveform.Wander());

        // A sensor that is being turned wanders too, and should raise one alert, as tilted.
        var mayBeTurning = reading.Mount != reading.Id && reading.Habits.Offset.Windows > 0;
        return wander > reading.Limit(FaultKind.Drifting, Math.Max(harmless, 5 * Math.Max(waveform.Vibration, waveform.Resolution)))
            ? new(FaultKind.Drifting, $"its level moves by {wander:G2} within a window, far more than it vibrates", Certain: !mayBeTurning)
            : null;
    }

    // The limit is the offset that the largest tilt would give.
    private Fault? Shifted(Reading reading)
    {
        var shift = reading.Waveform.Level - reading.Habits.Offset.Mean;
        var limit = 2 * Units.StandardGravity * double.SinPi(settings.MaxTilt / 360);
        return reading is { Channel.Quantity: Quantity.Acceleration, Habits.Offset.Windows: > 0 }
            && Math.Abs(shift) > reading.Limit(FaultKind.Drifting, Math.Max(limit, reading.Waveform.Vibration))
            ? new(FaultKind.Drifting, $"its offset has moved by {shift:G2} m/s2")
            : null;
    }

    private static Fault? Noisy(Reading reading, IEnumerable<Reading> resonant) =>
        reading.Spectrum is null ? null : reading.Habits.LogFloor.Windows > 0 ? NoisierThanItWas(reading, resonant) : NoisierThanOthers(reading, resonant);

    // What looks like noise is real, such as ground motion or machinery, if another channel has it too.
    private Fault? UnlessShared(Reading reading, Fault? fault)
    {
        var witnesses = readings.Where(other => other != reading && other.Spectrum is not null)
            .OrderByDescending(other => reading.Habits.Companions.ContainsKey(other.Id)).Take(MostWitnesses);
        return fault is null || Resonances.IsShared(reading.Samples, witnesses.Select(other => other.Samples)) ? null : fault;
    }

    // Traffic lifts the floor about as far as it lifts the peaks, here or on the other channels. Without those, other loads may do more.
    private static Fault? NoisierThanItWas(Reading reading, IEnumerable<Reading> resonant)
    {
        var (growth, limit) = (FloorGrowth(reading), reading.Limit(FaultKind.Noisy, MostNoiseGrowth));
        if (!(growth > limit))
        {
            return null;
        }
        var others = resonant.Where(other => other.Habits.LogFloor.Windows > 0).Select(TopGrowth).ToList();
        var traffic = others.Count > 0 ? Robust.Median(others) : reading.Habits.Resonant.Mean > 0 ? 2 : double.PositiveInfinity;
        return growth > limit * Math.Max(traffic, reading.Resonates ? (others.Count > 0 ? 1 : 2) * TopGrowth(reading) : 0)
            ? new(FaultKind.Noisy, $"its noise is {growth:0} times what it was, and traffic does not explain it")
            : null;
    }

    private static Fault? NoisierThanOthers(Reading reading, IEnumerable<Reading> resonant)
    {
        var others = resonant.Where(other => !reading.Resonates && other.Channel.Quantity == reading.Channel.Quantity).ToList();
        return others.Count >= 2 && others.TrueForAll(other => reading.Waveform.Vibration > other.Waveform.Vibration
            && Math.Sqrt(reading.Floor / other.Floor) > reading.Limit(FaultKind.Noisy, MostNoiseGrowth))
            ? new(FaultKind.Noisy, "it shows no resonance, and more noise than the other channels show motion", Certain: true)
            : null;
    }

    private static double FloorGrowth(Reading reading) => Math.Sqrt(reading.Floor / Math.Exp(reading.Habits.LogFloor.Mean));

    private static double TopGrowth(Reading reading) => Math.Sqrt(reading.Spectrum!.Top / Math.Exp(reading.Habits.LogTop.Mean));

    private static Fault? NoiseOnly(Reading reading) => reading switch
    {
        { Spectrum: null } or { Resonates: true } => null,
        { Gain.Agreed: < -0.7 } => new(FaultKind.NoiseOnly, "it no longer shows the resonances that the other channels do"),
        { Habits: { DullS: > LongestCalmS, Resonant.Mean: > 0.5 } } => new(FaultKind.NoiseOnly, "it has shown no resonance for two days or more"),
        _ => null,
    };

    // Against one other channel alone, either may be the one that changed.
    private Fault? Rescaled(Reading reading) =>
        reading.Gain is { Witnesses: >= 2 } gain && Math.Abs(gain.Median) > reading.Limit(FaultKind.Rescaled, Math.Log(settings.MaxGainChange))
        && gain.Agreed / gain.Median > 0.6
            ? new(FaultKind.Rescaled, $"it reads {Math.Exp(gain.Median):G2} times what it did against the other channels")
            : null;
}
