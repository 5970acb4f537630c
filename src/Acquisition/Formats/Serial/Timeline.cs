namespace BridgeMonitor.Acquisition.Formats.Serial;

/// <summary>Gives a serial device's rows their times.</summary>
internal abstract class Timeline(BlockBuilder blocks)
{
    // A lead beyond this comes from a gateway clock that was wrong and has been set, and is not worth keeping.
    private const double LongestLeadS = 24 * 3600;

    /// <summary>Stamps may trail the gateway's clock this far before they are tied to it again.</summary>
    protected const double LongestLagS = 60;

    /// <summary>The earliest time that a new row may take.</summary>
    public double NextS { get; set; }

    public BlockBuilder Blocks => blocks;

    public abstract void Add(ReadOnlySpan<double> values, double deviceTimeS, double arrivalS);

    /// <summary>Some rows were destroyed.</summary>
    public abstract void Skip(long lost, double arrivalS);

    /// <summary>The device fell silent or the port was opened again, so an unknown number of rows is missing.</summary>
    public abstract void Interrupt();

    /// <summary>Begins a new run at the time of arrival, but never before the end of the last, where it would pass for a duplicate.</summary>
    protected double BeginRun(double arrivalS)
    {
        blocks.EndBlock();
        return NextS > arrivalS && NextS < arrivalS + LongestLeadS ? NextS : arrivalS;
    }
}
