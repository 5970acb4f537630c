namespace BridgeMonitor.Processing.Seismic;

/// <summary>The start of an earthquake, with its finding, or its end, with its raw record.</summary>
/// <param name="StartS">The start of the record, which names the event.</param>
/// <param name="EndS">The end of the record; while the shaking lasts, the latest that it can be.</param>
internal sealed record TriggerSignal(double StartS, double EndS, Finding? Finding, SampleBlock? Record);

/// <summary>
/// An STA/LTA trigger with channel voting and pre-event memory. It decides at the end of each half second of data time,
/// so neither the size of the packets nor a restart changes what it finds.
/// </summary>
internal sealed class EarthquakeTrigger(EarthquakeSettings settings)
{
    private const double FrameS = TriggerChannel.FrameS;
    private const double LowestRateHz = 8;
    private const double LongestGapS = 10;

    /// <summary>Far more than the rounding of a date, and far less than a sample.</summary>
    private const double SlackS = 2e-5;

    private readonly TriggerSettings trigger = settings.Trigger;
    private readonly Dictionary<string, TriggerChannel> channels = [];
    private readonly RecentBlocks recent = new();
    private long frame;
    private double eventStartS;
    private double lastShakingS;
    private bool shaking;

    /// <summary>Data from this time on lets a fresh trigger carry on where this one stands. Null before any data.</summary>
    public double? NeededFromS => recent.IsEmpty ? null : (shaking ? eventStartS : recent.EndS - trigger.PreEvent - trigger.ShortWindow);

    /// <param name="block">Samples on an even grid.</param>
    public IReadOnlyList<TriggerSignal> Push(SampleBlock block)
    {
        if (!trigger.Enabled || block.Length == 0 || block.RateHz < LowestRateHz)
        {
            return [];
        }
        List<TriggerSignal>? signals = null;
        if (!recent.IsContinuedBy(block, LongestGapS))
        {
            signals = [.. Flush()];
            frame = FrameOf(block.StartS);
        }
        recent.Add(block);
        for (var first = 0; first < block.Length;)
        {
            for (var next = FrameOf(block.TimeAt(first)); frame < next; frame++)
            {
                if (EndFrame((frame + 1) * FrameS) is { } signal)
                {
                    (signals ??= []).Add(signal);
                }
            }
            var end = Math.Clamp((int)Math.Ceiling(((frame + 1) * FrameS - SlackS - block.StartS) * block.RateHz), first + 1, block.Length);
            Feed(block, first, end - first);
            first = end;
        }
        recent.DropBefore(NeededFromS!.Value - 2 * FrameS);
        return signals is null ? Array.Empty<TriggerSignal>() : signals;
    }

    /// <summary>Ends the data: gives the record of an event that is still going on, and starts afresh.</summary>
    public IReadOnlyList<TriggerSignal> Flush()
    {
        IReadOnlyList<TriggerSignal> signals = shaking ? [Finish(recent.EndS)] : [];
        channels.Clear();
        recent.Clear();
        return signals;
    }

    private static long FrameOf(double timeS) => (long)Math.Floor((timeS + SlackS) / FrameS);

    private void Feed(SampleBlock block, int first, int count)
    {
        for (var row = 0; row < block.Channels.Count; row++)
        {
            var channel = block.Channels[row];
            if (channel.Quantity != Quantity.Acceleration)
            {
                continue;
            }
            if (!channels.TryGetValue(channel.Id, out var detector))
            {
                channels[channel.Id] = detector = new(channel, settings.IsGround(channel.Id), block.RateHz, trigger);
            }
            detector.Add(block.Samples[row].AsSpan(first, count));
        }
    }

    private TriggerSignal? EndFrame(double nowS)
    {
        var (groundAlive, anyLoud) = (false, false);
        foreach (var channel in channels.Values)
        {
            channel.EndFrame(learn: !shaking);
            groundAlive |= channel is { OnGround: true, IsAlive: true };
            anyLoud |= shaking ? channel.IsStillShaking : channel.Votes;
        }
        var voters = anyLoud ? Voters(groundAlive) : null;
        if (!shaking)
        {
            return voters is null ? null : Begin(nowS, voters);
        }
        lastShakingS = voters is null ? lastShakingS : nowS;
        if (nowS - eventStartS >= trigger.MaxLength)
        {
            // What goes on this long is the new background, and must not trigger again.
            channels.Clear();
            return Finish(nowS);
        }
        return nowS - lastShakingS >= trigger.PostEvent ? Finish(nowS) : null;
    }

    /// <summary>The channels that vote, or null if they are too few.</summary>
    private List<TriggerChannel>? Voters(bool groundAlive)
    {
        var electorate = channels.Values.Where(channel => channel.IsAlive && channel.OnGround == groundAlive).ToList();
        var voters = electorate.FindAll(channel => shaking ? channel.IsStillShaking : channel.Votes);
        var sensors = channels.Values.Where(channel => channel.IsAlive).DistinctBy(channel => channel.Sensor).Count();
        var needed = Math.Max(1, Math.Min(electorate.Count, trigger.Votes ?? Math.Max(2, (electorate.Count + 2) / 3)));
        if (voters.Count < needed || shaking)
        {
            return voters.Count < needed ? null : voters;
        }
        // One faulty sensor can outvote nobody: some other sensor, on the ground or not, must feel the shaking too.
        var witnesses = channels.Values.Where(channel => channel.IsStillShaking).ToList();
        var witnessed = trigger.Votes is not null || (witnesses.DistinctBy(channel => channel.Sensor).Count() >= Math.Min(2, sensors)
            && witnesses.Count >= Math.Min(2, channels.Values.Count(channel => channel.IsAlive)));
        return witnessed && 2 * voters.Count(channel => channel.LooksSeismic) >= needed ? voters : null;
    }

    private TriggerSignal Begin(double nowS, List<TriggerChannel> voters)
    {
        var onsetS = nowS - trigger.ShortWindow / 2;
        (shaking, lastShakingS, eventStartS) = (true, nowS, recent.SampleTimeFrom(nowS - trigger.ShortWindow - trigger.PreEvent));
        var name = EventName.Of(eventStartS);
        var message = $"Earthquake: {voters.Count} channels {(voters[0].OnGround ? "on the ground" : "on the structure")} are shaking, "
            + $"at up to {voters.Max(channel => channel.ShortRms):G2} m/s2 RMS. A report follows when it ends.";
        var finding = new Finding(EventName.Cause(name), AlertKind.Earthquake, AlertSeverity.Warning, nowS, message)
        {
            OnsetS = onsetS,
            Evidence = new() { ["event"] = name, ["channels"] = string.Join(", ", voters.Select(channel => channel.Id)) },
        };
        return new(eventStartS, eventStartS + trigger.MaxLength + FrameS, finding, null);
    }

    private TriggerSignal Finish(double nowS)
    {
        shaking = false;
        var record = recent.Cut(eventStartS, nowS);
        // The next record must not hold this one's shaking.
        recent.DropBefore(record.EndS);
        return new(record.StartS, record.EndS, null, record);
    }
}
