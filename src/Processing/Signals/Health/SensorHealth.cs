namespace BridgeMonitor.Processing.Signals.Health;

/// <param name="Window">Without the channels that are left out. It may hold none.</param>
internal sealed record HealthReport(Window Window, IReadOnlyList<TrendPoint> Points, IReadOnlyList<Finding> Findings);

/// <summary>Judges every channel of every window, leaves the bad ones out at once, and raises and clears a sensor-fault for those that stay bad.</summary>
internal sealed class SensorHealth(HealthSettings settings, SensorHealthState? saved)
{
    private const int MostChannels = 4096;

    // Data that is older than this against a channel's last window means that the last window was misdated.
    private const double OldestBacklogS = 366 * 86400;
    private const double LongestCountedGapS = 3600;

    private static readonly Fault Absent = new(FaultKind.Silent, "it has no usable samples while other sensors do");

    private readonly SortedDictionary<string, ChannelHealth> channels = new(saved?.Channels.ToDictionary() ?? [], StringComparer.Ordinal);
    private double? lastEndS = saved?.LastS;

    public SensorHealthState Save() => new(lastEndS, channels.ToDictionary());

    public HealthReport Assess(Window window)
    {
        var (data, before) = (window.Data, OpenFaults());
        if (data.Length == 0)
        {
            return new(window, [], []);
        }
        Forget([.. channels.Keys.Where(settings.Ignores)]);
        var readings = data.Channels.Zip(data.Samples)
            .Where(row => row.First.IsFast && !settings.Ignores(row.First.Id))
            .Select(row => new Reading(row.First, row.Second, data.RateHz, Recall(row.First, window)))
            .ToList();
        new FaultRules(settings, readings).Judge();

        var sound = readings.Where(reading => reading.IsSound).ToDictionary(reading => reading.Id);
        var leftOut = LeftOut(readings, window);
        foreach (var reading in readings.Where(reading => !IsPast(reading.Id, window)))
        {
            var wholeMount = reading.Fault?.Kind is FaultKind.Silent or FaultKind.Tilted
                && readings.Count(other => other.Mount == reading.Mount && other.Fault?.Kind == reading.Fault.Kind) > 1;
            channels[reading.Id] = Weigh(reading, wholeMount ? reading.Mount : reading.Id, sound, window) with { LeftOut = leftOut.Contains(reading.Id) };
        }
        var missed = Miss(window);
        lastEndS = window.Late ? lastEndS : window.EndS;
        Forget(channels.Count > MostChannels ? [.. channels.OrderByDescending(pair => pair.Value.LastS).Skip(MostChannels).Select(pair => pair.Key)] : []);
        return new(
            leftOut.Count == 0 ? window : Without(leftOut, window),
            [.. readings.Select(reading => HealthTrends.Of(reading, leftOut.Contains(reading.Id), window.EndS)), .. missed.Select(id => HealthTrends.OfAbsent(id, window.EndS))],
            News(before, window.EndS));
    }

    /// <summary>Takes the sensors as they now are for healthy, as after a repair. Gives the findings that clear their alerts.</summary>
    public IReadOnlyList<Finding> Relearn(double timeS)
    {
        var before = OpenFaults();
        channels.Clear();
        return News(before, timeS);
    }

    /// <summary>Takes dates after this one as wrong, so that what follows it does not pass for a backlog.</summary>
    public void SetBack(double timeS)
    {
        foreach (var (id, health) in channels.ToList())
        {
            channels[id] = health with { FirstS = Math.Min(health.FirstS, timeS), LastS = Math.Min(health.LastS, timeS) };
        }
    }

    // Neither a quiet night nor the loss of its companions shows that a channel has recovered.
    private static bool IsUndecided(Reading reading) => reading is { Fault: null } && reading.Known.Alert?.Fault.Kind switch
    {
        FaultKind.Rescaled => reading.Gain is not { Witnesses: >= 2 },
        FaultKind.NoiseOnly => !reading.Resonates,
        FaultKind.Noisy => reading.Spectrum is null,
        _ => false,
    };

    // The clock of a dead sensor cannot be found, and no longer matters once the sensor is left out.
    private static Window Without(HashSet<string> channelIds, Window window)
    {
        var data = window.Data.Where(channel => !channelIds.Contains(channel.Id));
        var sensors = data.Channels.Where(channel => channel.IsResponse).Select(channel => channel.Sensor).ToHashSet();
        var outOfPhase = window.OutOfPhase.Where(sensor => sensors.Count > 1 && sensors.Contains(sensor)).ToList();
        return window with { Data = data, OutOfPhase = outOfPhase, ShapesReliable = window.ShapesReliable || (window.OutOfPhase.Count > 0 && outOfPhase.Count == 0) };
    }

    private static double NewShare(Window window, double? lastS) =>
        lastS is { } known && window.EndS > known ? Math.Min(1, (window.EndS - known) / (window.EndS - window.StartS)) : 1;

    private HashSet<string> LeftOut(List<Reading> readings, Window window)
    {
        Fault? FaultOf(Reading reading) =>
            reading.Fault ?? (reading.Known.Alert?.Fault is { Kind: not FaultKind.Silent } open && !IsPast(reading.Id, window) ? open : null);

        var bad = readings.FindAll(reading => FaultOf(reading) is not null);
        var noneLeft = bad.Count(reading => reading.Channel.IsResponse) == window.Data.Channels.Count(channel => channel.IsResponse);
        return [.. bad.Where(reading => !(noneLeft && FaultOf(reading)!.KeepsFrequencies())).Select(reading => reading.Id)];
    }

    private ChannelHealth Weigh(Reading reading, string subject, Dictionary<string, Reading> sound, Window window)
    {
        var known = reading.Known;
        var share = NewShare(window, known.LastS);
        var habits = known.Habits.After(reading, Math.Clamp(window.EndS - known.LastS, 0, Math.Max(LongestCountedGapS, window.EndS - window.StartS)));
        if (reading.IsSound && !reading.Waveform.IsEmpty)
        {
            // A gain that is on its way out is not learned.
            var steady = Math.Abs(reading.Gain?.Agreed ?? 0) < Math.Log(settings.MaxGainChange) / 3;
            habits = habits.With(reading, share) with { Companions = steady ? Companions.Learn(reading, sound, share) : habits.Companions };
        }
        return (IsUndecided(reading) ? known : known.After(reading.Fault, subject, window, share)) with { Habits = habits, LastS = window.EndS };
    }

    // A backlog or a late card is judged, but says nothing of how the sensor is now.
    private bool IsPast(string channelId, Window window) =>
        (window.Late || window.Data is { File: not null, TimeQuality: not TimeQuality.Absent })
        && channels.GetValueOrDefault(channelId)?.LastS - window.EndS is >= 0 and < OldestBacklogS;

    private ChannelHealth Recall(Channel channel, Window window)
    {
        var known = channels.GetValueOrDefault(channel.Id);
        if (known?.Sensor == channel.Sensor)
        {
            return known;
        }
        if (known is not null && !IsPast(channel.Id, window))
        {
            Forget([channel.Id]);
        }
        return new(channel.Sensor, window.EndS, window.EndS);
    }

    private void Forget(List<string> channelIds)
    {
        foreach (var gone in channelIds)
        {
            channels.Remove(gone);
            foreach (var (id, health) in channels.Where(pair => pair.Value.Habits.Companions.ContainsKey(gone)).ToList())
            {
                channels[id] = health with { Habits = health.Habits with { Companions = health.Habits.Companions.Where(pair => pair.Key != gone).ToDictionary() } };
            }
        }
    }

    // A channel is missed only beside one that was there in its time, since a folder may hold recordings that have nothing to do with each other.
    private List<string> Miss(Window window)
    {
        var present = window.Data.Channels.Select(channel => channel.Id).ToHashSet();
        var sinceS = present.Min(id => channels.GetValueOrDefault(id)?.FirstS);
        var missed = window.Late ? [] : channels.Keys.Where(id => !present.Contains(id) && sinceS <= channels[id].LastS && !IsPast(id, window)).ToList();
        foreach (var mount in missed.GroupBy(Reading.MountOf))
        {
            foreach (var id in mount)
            {
                channels[id] = channels[id].After(Absent, mount.Count() > 1 ? mount.Key : id, window, NewShare(window, lastEndS)) with { LeftOut = true };
            }
        }
        return missed;
    }

    private Dictionary<string, ChannelHealth> OpenFaults() =>
        channels.Values.Where(health => health.Alert is not null).DistinctBy(health => health.Alert!.Subject).ToDictionary(health => health.Alert!.Subject);

    // The time never precedes the alert, or a late card that brings the missing samples would be too stale to clear it.
    private List<Finding> News(Dictionary<string, ChannelHealth> before, double timeS)
    {
        var now = OpenFaults();
        var findings = before.Where(pair => !now.ContainsKey(pair.Key))
            .Select(pair => Finding.Over($"sensor-fault/{pair.Key}", AlertKind.SensorFault, Math.Max(timeS, pair.Value.Alert!.RaisedS)))
            .ToList();
        foreach (var (subject, health) in now.Where(pair => before.GetValueOrDefault(pair.Key)?.Alert!.Fault.Kind != pair.Value.Alert!.Fault.Kind))
        {
            var fault = health.Alert!.Fault;
            var use = health.LeftOut ? "It is left out of the analysis." : "It stays in the analysis, as there is no other.";
            var message = $"{subject} is {fault.Words()}: {fault.Detail}. {use} {fault.Advice()}";
            findings.Add(new($"sensor-fault/{subject}", AlertKind.SensorFault, AlertSeverity.Warning, timeS, message)
            {
                Channel = subject,
                OnsetS = health.OnsetS,
                Evidence = new() { ["fault"] = Json.Word(fault.Kind) },
            });
        }
        return findings;
    }
}
