using BridgeMonitor.Processing.Signals.Alignment;

namespace BridgeMonitor.Processing.Signals.Health;

/// <summary>A channel's present state, for people.</summary>
/// <param name="State"><c>ok</c>, a <see cref="FaultKind"/> as a word, <c>wrong-clock</c> or <c>low-battery</c>.</param>
/// <param name="Used">False while it is left out of the analysis.</param>
/// <param name="LastSeen">The end of the last window that held it.</param>
internal sealed record ChannelStatus(string Channel, string State, string Text, bool Used, DateTime? Since, DateTime LastSeen)
{
    /// <param name="aligner">Knows the batteries and the clocks.</param>
    public static List<ChannelStatus> List(SensorHealthState? health, AlignerState? aligner = null) =>
        [.. (health?.Channels.ToList() ?? []).OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => Of(pair.Key, pair.Value, aligner))];

    private static ChannelStatus Of(string id, ChannelHealth health, AlignerState? aligner)
    {
        var wrongClock = aligner?.Senders.All.FirstOrDefault(sender => sender.WrongClock && sender.Sensor == health.Sensor);
        var lowBattery = aligner?.LowBatteries.Any(battery => SensorMap.Names(Reading.MountOf(id), battery) || SensorMap.Names(health.Sensor, battery)) == true;
        var (state, text) = (health.Fault, health.Alert?.Fault) switch
        {
            (null or { Kind: FaultKind.Silent }, _) when wrongClock is { LagS: { } lagS } =>
                ("wrong-clock", $"Its clock is {Math.Abs(lagS):0} s {(lagS > 0 ? "behind" : "ahead of")} the gateway's."),
            ({ } fault, _) => (Json.Word(fault.Kind), $"It is {fault.Words()}: {fault.Detail}."),
            (null, { } open) => (Json.Word(open.Kind), $"It was {open.Words()}, and seems to be recovering."),
            _ when lowBattery => ("low-battery", "Its battery is low."),
            _ => ("ok", "Healthy."),
        };
        var since = (health.Fault ?? health.Alert?.Fault) is not null && health.OnsetS is { } onsetS ? UtcTime.ToDate(onsetS) : (DateTime?)null;
        return new(id, state, text, !health.LeftOut, since, UtcTime.ToDate(health.LastS));
    }
}
