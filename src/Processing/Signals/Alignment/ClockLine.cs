namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>How far a sensor's clock is ahead of the reference: an offset at one time, and seconds gained per second. The default is in step.</summary>
internal readonly record struct ClockLine(double AtS, double OffsetS, double Drift)
{
    public double OffsetAt(double timeS) => OffsetS + Drift * (timeS - AtS);

    /// <summary>What the sensor's clock shows at a time of the reference.</summary>
    public double StampAt(double timeS) => timeS + OffsetAt(timeS);

    public double TimeOf(double stampS) => stampS - OffsetAt(stampS) / (1 + Drift);
}
