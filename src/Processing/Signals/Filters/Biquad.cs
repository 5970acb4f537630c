namespace BridgeMonitor.Processing.Signals.Filters;

/// <summary>A second-order section: H(z) = (B0 + B1/z + B2/z^2) / (1 + A1/z + A2/z^2).</summary>
internal readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    public double GainAtRest => (B0 + B1 + B2) / (1 + A1 + A2);

    /// <summary>The size of the slower pole: what is left of a transient after one sample.</summary>
    public double PoleRadius => A1 * A1 < 4 * A2 ? Math.Sqrt(A2) : (Math.Abs(A1) + Math.Sqrt(A1 * A1 - 4 * A2)) / 2;
}
