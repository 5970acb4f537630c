namespace BridgeMonitor.Acquisition.Formats.Serial;

/// <summary>
/// Times from a device's own time column. Unix time is kept as sent; a counter since boot is tied to the gateway's clock at its first row.
/// A row whose time jumps is believed only if the next one follows on from it, since one wrong digit looks just like a jump.
/// </summary>
/// <param name="tickS">The column's unit.</param>
internal sealed class DeviceTimeline(IReadOnlyList<Channel> channels, double rateHz, double tickS, Action<string> warn)
    : Timeline(new(channels, rateHz, isEven: false))
{
    private const double EarliestUnixS = 1e9;

    // Arduino's millis() and micros() start again after 2^32 ticks.
    private readonly double rolloverS = tickS * Math.Pow(2, 32);
    private readonly double longestStepS = 1.5 / rateHz + Math.Min(tickS, 1e-3);
    private (double DeviceS, double TimeS, double ArrivalS)? last;
    private (double DeviceS, double[] Values, double ArrivalS)? doubted;
    private double offsetS;
    private long dropped;

    public override void Add(ReadOnlySpan<double> values, double deviceTimeS, double arrivalS)
    {
        if (doubted is { } held)
        {
            doubted = null;
            if (Confirms(held.DeviceS, deviceTimeS))
            {
                Append(held.Values, held.DeviceS, held.ArrivalS);
                Append(values, deviceTimeS, arrivalS);
                return;
            }
            NoteDropped(held.DeviceS);
        }
        if (last is { } previous && Step(previous.DeviceS, deviceTimeS) is >= 0 and var stepS && stepS <= longestStepS)
        {
            Append(values, deviceTimeS, arrivalS);
        }
        else
        {
            doubted = (deviceTimeS, values.ToArray(), arrivalS);
        }
    }

    // The time column itself shows what is missing.
    public override void Skip(long lost, double arrivalS) => Blocks.EndBlock();

    public override void Interrupt() => Blocks.EndBlock();

    /// <summary>True if the next row follows the doubted one closely, and does not just take up again from the row before it.</summary>
    private bool Confirms(double doubtedS, double nextS)
    {
        var stepS = Step(doubtedS, nextS);
        var isBackwards = last is { } previous && Step(previous.DeviceS, doubtedS) < 0 && Step(previous.DeviceS, nextS) > 0;
        return stepS >= 0 && stepS <= Math.Max(1, 10 * longestStepS) && !isBackwards;
    }

    private double Step(double fromS, double toS) => fromS - toS > 0.99 * rolloverS && fromS < rolloverS ? toS - fromS + rolloverS : toS - fromS;

    private void Append(ReadOnlySpan<double> values, double deviceS, double arrivalS)
    {
        var isUnix = deviceS >= EarliestUnixS;
        var timeS = isUnix ? deviceS : Continued(deviceS, arrivalS) ?? BeginRun(arrivalS);
        if (isUnix && (timeS < last?.TimeS || last?.DeviceS < EarliestUnixS))
        {
            Blocks.EndBlock();
        }
        Blocks.Add(values, timeS, isUnix ? TimeQuality.Stamped : TimeQuality.Approximate, arrivalS);
        last = (deviceS, timeS, arrivalS);
        // Rounding must not creep into the offset, so it moves only when the run or the counter starts again.
        offsetS = Math.Abs(timeS - deviceS - offsetS) > 1e-6 ? timeS - deviceS : offsetS;
        NextS = timeS + 1 / rateHz;
    }

    /// <summary>The time of a row on the present run, or null if the counter has restarted, leapt or fallen far behind.</summary>
    private double? Continued(double deviceS, double arrivalS)
    {
        if (last is not { } previous)
        {
            return null;
        }
        var stepS = Step(previous.DeviceS, deviceS);
        var timeS = offsetS + deviceS + (deviceS < previous.DeviceS ? rolloverS : 0);
        return stepS >= 0 && stepS < arrivalS - previous.ArrivalS + LongestLagS && timeS > arrivalS - LongestLagS ? timeS : null;
    }

    // Warns at 1, 10, 100 and so on, so that a column that is no time at all is noticed without flooding the log.
    private void NoteDropped(double deviceS)
    {
        if (double.IsInteger(Math.Log10(++dropped)))
        {
            warn($"a row is left out because its time, {deviceS / tickS:0.###}, does not fit its neighbours' ({dropped} so far); check time_unit and rate");
        }
    }
}
