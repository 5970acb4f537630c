namespace BridgeMonitor.Acquisition.Formats.Serial;

/// <summary>
/// Times for rows that carry none: the first takes its time of arrival, and the rest are counted from it at the configured rate.
/// Arrival times are too ragged to use one by one, since adapters and the kernel deliver in bursts.
/// </summary>
internal sealed class CountedTimeline(IReadOnlyList<Channel> channels, double rateHz, Action<string> warn) : Timeline(new(channels, rateHz, isEven: true))
{
    private const double RateCheckAfterS = 300;
    private const double RateTolerance = 0.005;

    // The count of rows in a longer stretch of noise is a guess, and the clock is then the better guide.
    private const double LongestCountedLossS = 2;

    private readonly double[] gap = [.. channels.Select(_ => double.NaN)];
    private double startS;
    private double firstArrivalS;
    private long count;
    private bool isRateChecked;

    public override void Add(ReadOnlySpan<double> values, double deviceTimeS, double arrivalS)
    {
        if (count > 0)
        {
            CheckAgainstClock(arrivalS);
        }
        if (count == 0)
        {
            startS = BeginRun(arrivalS);
            firstArrivalS = arrivalS;
            isRateChecked = false;
        }
        Append(values, arrivalS);
    }

    public override void Skip(long lost, double arrivalS)
    {
        if (lost > Math.Max(2, LongestCountedLossS * rateHz))
        {
            NextS += count > 0 ? lost / rateHz : 0;
            Interrupt();
        }
        for (var row = 0; count > 0 && row < lost; row++)
        {
            Append(gap, arrivalS);
        }
    }

    public override void Interrupt() => count = 0;

    private void Append(ReadOnlySpan<double> values, double arrivalS)
    {
        Blocks.Add(values, startS + count / rateHz, TimeQuality.Approximate, arrivalS);
        count++;
        NextS = startS + count / rateHz;
    }

    private void CheckAgainstClock(double arrivalS)
    {
        var elapsedS = arrivalS - firstArrivalS;
        var isFarBehind = arrivalS - NextS > LongestLagS;
        if (isFarBehind || (!isRateChecked && elapsedS > RateCheckAfterS))
        {
            isRateChecked = true;
            if (Math.Abs(count / elapsedS / rateHz - 1) > RateTolerance)
            {
                warn($"rows arrive at {count / elapsedS:0.###} a second but rate is {rateHz}. Frequencies are off in the same ratio; set rate, or send a time column");
            }
        }
        if (isFarBehind)
        {
            Interrupt();
        }
    }
}
