namespace BridgeMonitor.Processing.Signals.Health;

/// <summary>Raises a finding for each battery that is low, and clears it once the battery is well above that again.</summary>
internal sealed class BatteryWatch(HealthSettings settings, IEnumerable<string>? saved)
{
    private const string CutoffSuffix = "_cutoff";
    private const double LowLithiumV = 3.55;
    private const double LowSingleCellV = 1.1;
    private const double HighestSingleCellV = 2;
    private const double AboveCutoff = 1.02;
    private const double Hysteresis = 1.04;

    private readonly SortedSet<string> lowBatteries = new(saved ?? [], StringComparer.Ordinal);

    public List<string> Save() => [.. lowBatteries];

    public IEnumerable<Finding> Observe(SampleBlock block)
    {
        foreach (var (channel, volts) in block.Channels.Zip(block.Samples, (channel, samples) => (channel, samples[^1])))
        {
            if (channel.Quantity != Quantity.Voltage || channel.Id.EndsWith(CutoffSuffix, StringComparison.Ordinal) || settings.Ignores(channel.Id))
            {
                continue;
            }
            var lowV = settings.LowBattery ?? (block.IndexOf(channel.Id + CutoffSuffix) is >= 0 and var row
                ? AboveCutoff * block.Samples[row][^1]
                : volts < HighestSingleCellV ? LowSingleCellV : LowLithiumV);
            var cause = $"sensor-fault/{channel.Id}";
            if (volts <= lowV && lowBatteries.Count < settings.MaxSensors && (lowBatteries.Add(channel.Id) || volts == 0))
            {
                var message = volts == 0 ? $"{channel.Id} is empty, and its logger has stopped." : $"{channel.Id} is low, at {volts:0.00} V.";
                yield return new(cause, AlertKind.SensorFault, AlertSeverity.Warning, block.EndS, $"{message} Charge or replace the battery.")
                {
                    Channel = channel.Id,
                    Evidence = new() { ["fault"] = "low-battery", ["volts"] = volts, ["low_volts"] = lowV },
                };
            }
            else if (volts > Hysteresis * lowV && lowBatteries.Remove(channel.Id))
            {
                yield return Finding.Over(cause, AlertKind.SensorFault, block.EndS);
            }
        }
    }
}
