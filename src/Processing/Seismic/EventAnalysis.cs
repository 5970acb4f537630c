using BridgeMonitor.Processing.Seismic.Measures;

namespace BridgeMonitor.Processing.Seismic;

/// <summary>The report that every event gets. It needs no model, and uses whichever channels hold data.</summary>
internal static class EventAnalysis
{
    /// <summary>No part of a bridge moves this much more than every other, but a faulty sensor does.</summary>
    private const double SuspectPeakRatio = 8;
    private const int FewestChannelsToJudge = 6;

    /// <param name="record">One event, on one even grid.</param>
    public static EventReport Analyse(SampleBlock record, EarthquakeSettings settings)
    {
        var notes = new List<string>();
        var usable = Usable(record, notes);
        var accelerations = usable.Where(channel => channel.Quantity != Quantity.Displacement);
        var ground = ChannelRoles.Ground(accelerations.Channels, settings);
        var centred = accelerations with { Samples = [.. accelerations.Samples.Select(Series.Centred)] };
        var channels =
            MarkSuspect([.. centred.Channels.Select((c, row) => ChannelIntensity.Of(c, centred.Samples[row], record.RateHz, ground.Contains(c.Id)))], notes);
        var trusted = channels.Where(channel => !channel.Suspect).ToLookup(channel => channel.OnGround);
        bool IsTrusted(Channel channel) => !channels.Any(other => other.Id == channel.Id && other.Suspect);

        var recordedStructure = trusted[false].Any();
        if (!recordedStructure)
        {
            notes.Add("No channel on the structure holds data, so this record says nothing about the bridge's response.");
        }
        else if (ground.Count == 0)
        {
            notes.Add("No channel is known to be on the ground, so ground motion and input-output modes are missing. Name them in earthquake.ground_channels.");
        }

        return Blank(record) with
        {
            RecordedStructure = recordedStructure,
            PeakGroundAcceleration = trusted[true].Max(channel => (double?)channel.PeakAcceleration),
            PeakStructureAcceleration = trusted[false].Max(channel => (double?)channel.PeakAcceleration),
            AriasIntensity = trusted[true].Max(channel => (double?)channel.AriasIntensity),
            Channels = channels,
            Spectra = channels.Count > 0 ? ResponseSpectra.Of(centred) : null,
            Drifts = recordedStructure ? Drifts(usable.Where(IsTrusted), settings, notes) : [],
            Modes = recordedStructure ? Modes(accelerations.Where(IsTrusted), ground, settings, notes) : [],
            SupportCorrelations = SupportCorrelation.Between(centred.Where(channel => ground.Contains(channel.Id) && IsTrusted(channel))),
            Notes = notes,
        };
    }

    /// <summary>A report that says only which record it is of.</summary>
    public static EventReport Blank(SampleBlock record) => new()
    {
        Id = EventName.Of(record),
        Start = UtcTime.ToDate(record.StartS),
        StartApproximate = record.TimeQuality != TimeQuality.Stamped,
        DurationS = record.EndS - record.StartS,
        SampleRateHz = record.RateHz,
        Station = record.Channels.Select(channel => channel.Station).FirstOrDefault(station => station is not null),
        Source = Path.GetFileName(record.File?.Name),
    };

    private static SampleBlock Usable(SampleBlock record, List<string> notes)
    {
        var motions = record.Where(channel => channel.Quantity is Quantity.Acceleration or Quantity.Displacement or Quantity.Unknown);
        var usable = new HashSet<string>();
        foreach (var (channel, samples) in motions.Channels.Zip(motions.Samples))
        {
            var missing = samples.Count(sample => !double.IsFinite(sample));
            if (record.RateHz <= 0 || !Series.Varies(samples))
            {
                notes.Add($"Channel {channel.Id} holds no signal, and is left out.");
                continue;
            }
            if (missing > record.RateHz)
            {
                notes.Add($"Channel {channel.Id} lacks {missing / record.RateHz:0.#} s, so its peak and intensity may be too low.");
            }
            usable.Add(channel.Id);
        }
        if (motions.Channels.Where(channel => channel.Quantity == Quantity.Unknown).Select(channel => channel.Id).ToList() is [_, ..] unitless)
        {
            notes.Add($"No unit is stated for {string.Join(", ", unitless)}; m/s2 is assumed.");
        }
        return motions.Where(channel => usable.Contains(channel.Id));
    }

    private static List<ChannelIntensity> MarkSuspect(List<ChannelIntensity> channels, List<string> notes)
    {
        if (channels.Count < FewestChannelsToJudge)
        {
            return channels;
        }
        var ranked = channels.OrderByDescending(channel => channel.PeakAcceleration).ToList();
        var (largest, next) = (ranked[0], ranked[1]);
        // A lone channel on the structure may well dwarf those on the ground.
        if (largest.PeakAcceleration > SuspectPeakRatio * next.PeakAcceleration && channels.Count(channel => channel.OnGround == largest.OnGround) > 2)
        {
            notes.Add($"Channel {largest.Id} peaks at {largest.PeakAcceleration:G3} m/s2, {largest.PeakAcceleration / next.PeakAcceleration:0} times any other. "
                + "It is left out of the event's peaks: check the sensor, and look for an impact there.");
            channels[channels.IndexOf(largest)] = largest with { Suspect = true };
        }
        return channels;
    }

    private static List<Drift> Drifts(SampleBlock record, EarthquakeSettings settings, List<string> notes)
    {
        var drifts = new List<Drift>();
        foreach (var drift in settings.Drifts)
        {
            if (Array.Find([drift.Top, drift.Bottom], id => record.IndexOf(id) < 0) is { } missing)
            {
                notes.Add($"The drift '{drift.Name}' is missing, since channel {missing} has no usable data.");
                continue;
            }
            drifts.Add(Drift.Of(record, drift));
        }
        return drifts;
    }

    private static List<ModeHistory> Modes(SampleBlock record, HashSet<string> ground, EarthquakeSettings settings, List<string> notes)
    {
        var histories = new List<ModeHistory>();
        foreach (var mode in settings.Modes.Count > 0 ? settings.Modes : DominantModes.Of(record, ground))
        {
            var inputs = record.Where(channel => mode.Inputs.Contains(channel.Id));
            var outputs = record.Where(channel => mode.Outputs.Contains(channel.Id));
            if (inputs.Length == 0 || outputs.Length == 0)
            {
                notes.Add($"The {mode.Name} mode is missing, since none of its {(inputs.Length == 0 ? "inputs" : "outputs")} has usable data.");
                continue;
            }
            var history = ModeHistory.Follow(mode, inputs, outputs) with { Configured = settings.Modes.Count > 0 };
            if (history.Windows.Count == 0)
            {
                notes.Add($"The {mode.Name} mode is missing, since no single mode between {mode.MinFrequency:G3} and {mode.MaxFrequency:G3} Hz explains the response.");
                continue;
            }
            histories.Add(history);
        }
        return histories;
    }
}
