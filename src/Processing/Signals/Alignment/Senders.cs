namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>Who sends data, when each was last heard, and whose clock is wrong.</summary>
internal sealed class Senders(AlignmentOptions options, SensorMap map, Senders.State? saved)
{
    private const string SilenceCause = "sensor-fault/no-data";
    private const string CapCause = "gateway/too-many-sensors";
    private const int SendersPerSensor = 16;
    private const int MostFileSenders = 1024;
    private const double LongestTickS = 30;
    private const double ForgottenAfterS = 86400;
    private const double RightAgainShare = 0.8;

    private readonly Dictionary<string, Sender> byKey = saved?.All.ToDictionary(sender => sender.Key, sender => sender with { }) ?? [];
    private int streamCount = saved?.All.Count(sender => !sender.IsFile) ?? 0;
    private double? lastArrivalS = saved?.LastArrivalS;
    private double heardAtS = saved?.HeardAtS ?? 0;
    private bool allSilent = saved?.Silent ?? false;
    private double? refusedAtS = saved?.RefusedAtS;

    internal sealed record State(
        IReadOnlyList<Sender> All, double ElapsedS, double ProgressS, double? LastArrivalS, double HeardAtS, bool Silent, double? RefusedAtS);

    /// <summary>Seconds gone by at the gateway, summed from arrivals in short steps, so that setting its clock changes nothing.</summary>
    public double ElapsedS { get; private set; } = saved?.ElapsedS ?? 0;

    /// <summary>Seconds of live data taken in, averaged over the streams. It stands still in an outage and races in a backlog.</summary>
    public double ProgressS { get; private set; } = saved?.ProgressS ?? 0;

    public IEnumerable<Sender> All => byKey.Values;

    public Sender? this[string key] => byKey.GetValueOrDefault(key);

    // Tables without a time all start at one instant, and are different recordings for all that.
    public static string KeyOf(SampleBlock block) => block.File is null
        ? Series.KeyOf(block.Channels)
        : $"file {(block.TimeQuality == TimeQuality.Absent ? block.File.Name : "")}\n{Series.KeyOf(block.Channels)}";

    public State Save() => new([.. All.Select(sender => sender with { })], ElapsedS, ProgressS, lastArrivalS, heardAtS, allSilent, refusedAtS);

    /// <summary>Lets time pass up to the arrival of a live block or a tick.</summary>
    public void Tick(SampleBlock block, IAlignedSink sink)
    {
        var durationS = block.RateHz > 0 ? block.Length / block.RateHz : 0;
        ProgressS += durationS / Math.Max(1, streamCount);
        if (block.ArrivalS is not { } nowS)
        {
            ElapsedS += durationS / Math.Max(1, streamCount);
            return;
        }
        ElapsedS += Math.Clamp(nowS - (lastArrivalS ?? nowS), 0, Math.Max(LongestTickS, durationS));
        lastArrivalS = nowS;
        if (!allSilent && streamCount > 0 && block.Length == 0 && ElapsedS - heardAtS > options.Health.MaxSilence)
        {
            allSilent = true;
            var message = $"No live sensor has sent samples for {(ElapsedS - heardAtS) / 60:0} minutes. Check their power and the link.";
            sink.OnFinding(new(SilenceCause, AlertKind.SensorFault, AlertSeverity.Critical, nowS, message) { OnsetS = nowS - (ElapsedS - heardAtS) });
        }
        if (ElapsedS - refusedAtS > ForgottenAfterS)
        {
            refusedAtS = null;
            sink.OnFinding(Finding.Over(CapCause, AlertKind.Gateway, nowS));
        }
    }

    /// <summary>The sender of a block, or null if there are too many already.</summary>
    public Sender? Hear(SampleBlock block, IAlignedSink sink)
    {
        var key = KeyOf(block);
        if ((this[key] ?? Admit(key, block, sink)) is not { } sender)
        {
            return null;
        }
        sender.HeardAtS = ElapsedS;
        if (!sender.IsFile)
        {
            heardAtS = ElapsedS;
            if (allSilent)
            {
                allSilent = false;
                sink.OnFinding(Finding.Over(SilenceCause, AlertKind.SensorFault, block.ArrivalS ?? block.EndS));
            }
            WatchClock(sender, block, sink);
        }
        return sender;
    }

    /// <summary>True for a wrong clock while some other sensor's is right. The only source is never outvoted.</summary>
    public bool IsOutvoted(Sender sender) =>
        sender.WrongClock && All.Any(other => AgreesWithGateway(other.LagS) && ElapsedS - other.HeardAtS <= options.Window.Wait);

    public bool AgreesWithGateway(double? lagS) => lagS is { } known && Math.Abs(known) <= options.Clock.Tolerance;

    private Sender? Admit(string key, SampleBlock block, IAlignedSink sink)
    {
        var sender = new Sender(key, block.Channels[0].Sensor, block.File is not null);
        if (sender.IsFile && byKey.Count - streamCount >= MostFileSenders)
        {
            byKey.Remove(All.Where(other => other.IsFile).MinBy(other => (other.PositionS, other.Key.Length))!.Key);
        }
        if (!sender.IsFile && !HasRoomFor(block) && !(ForgetSilent() && HasRoomFor(block)))
        {
            if (refusedAtS is null)
            {
                var message = $"More than {options.Health.MaxSensors} sensors are sending, so '{sender.Sensor}' and further ones are not analysed. "
                    + "Narrow the topic, name the wanted ones under sensors, or raise health.max_sensors.";
                sink.OnFinding(new(CapCause, AlertKind.Gateway, AlertSeverity.Warning, block.ArrivalS ?? block.EndS, message));
            }
            refusedAtS = ElapsedS;
            return null;
        }
        streamCount += sender.IsFile ? 0 : 1;
        return byKey[key] = sender;
    }

    private bool HasRoomFor(SampleBlock block)
    {
        var sensors = All.Where(sender => !sender.IsFile).CountBy(sender => sender.Sensor).ToDictionary();
        return sensors.TryGetValue(block.Channels[0].Sensor, out var streams)
            ? streams < SendersPerSensor * SendersPerSensor && streamCount < SendersPerSensor * options.Health.MaxSensors + options.Sensors.Count
            : sensors.Count < options.Health.MaxSensors || block.Channels.Any(map.Knows);
    }

    private bool ForgetSilent()
    {
        var silent = All.Where(sender => !sender.IsFile && ElapsedS - sender.HeardAtS > ForgottenAfterS).ToList();
        silent.ForEach(sender => byKey.Remove(sender.Key));
        streamCount -= silent.Count;
        return silent.Count > 0;
    }

    private void WatchClock(Sender sender, SampleBlock block, IAlignedSink sink)
    {
        if (block.ArrivalS is not { } nowS || block.TimeQuality == TimeQuality.Absent)
        {
            return;
        }
        var lagS = nowS - block.EndS;
        sender.NoteLag(lagS, block.Length / block.RateHz, ElapsedS);
        var wrong = sender.WrongClock ? !AgreesWithGateway(lagS / RightAgainShare) : sender.Paced && !AgreesWithGateway(lagS);
        if (wrong == sender.WrongClock)
        {
            return;
        }
        sender.WrongClock = wrong;
        var name = sender.Sensor.Length > 0 ? sender.Sensor : block.Channels[0].Id;
        var message = $"The clock of {name} is {Math.Abs(lagS):0} s {(lagS > 0 ? "behind" : "ahead of")} the gateway's. Set whichever is wrong.";
        var finding = new Finding($"sensor-fault/{name}/clock", AlertKind.SensorFault, AlertSeverity.Warning, nowS, message)
        {
            Active = wrong,
            Channel = name,
            OnsetS = nowS - (ElapsedS - sender.SteadySinceS),
            Evidence = new() { ["fault"] = "clock", ["behind_s"] = Math.Round(lagS, 3) },
        };
        sink.OnFinding(finding);
        if (wrong)
        {
            sink.OnWarning(message);
        }
    }
}
