namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>Evenly spaced instants, numbered from an origin.</summary>
internal sealed record Grid(double OriginS, double RateHz)
{
    /// <summary>Samples this close to the instants, in intervals, are on the grid. At 0.4 of the rate that is 3 degrees of phase.</summary>
    public const double Tolerance = 0.02;

    private const double SameRateWithin = 0.05;

    public double TimeAt(long index) => OriginS + index / RateHz;

    public long Nearest(double timeS) => (long)Math.Round((timeS - OriginS) * RateHz);

    public bool Holds(double timeS) => Math.Abs(timeS - TimeAt(Nearest(timeS))) * RateHz <= Tolerance;

    /// <summary>The grid of the rate that most channels have, or the higher of two such, carried back to the earliest start.</summary>
    public static Grid For(IReadOnlyList<(double StartS, double RateHz, int Channels)> series)
    {
        static bool Alike(double aHz, double bHz) => Math.Abs(aHz / bHz - 1) < SameRateWithin;
        var commonHz = series.MaxBy(one => (series.Where(other => Alike(one.RateHz, other.RateHz)).Sum(other => other.Channels), one.RateHz)).RateHz;
        var leader = series.Where(one => Alike(one.RateHz, commonHz)).MinBy(one => one.StartS);
        var grid = new Grid(leader.StartS, leader.RateHz);
        return grid with { OriginS = grid.TimeAt(grid.Nearest(series.Min(one => one.StartS))) };
    }
}
