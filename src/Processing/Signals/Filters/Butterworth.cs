namespace BridgeMonitor.Processing.Signals.Filters;

/// <summary>Maximally flat filters (Butterworth 1930) as second-order sections, by the bilinear transform with the corner prewarped.</summary>
internal static class Butterworth
{
    public static Biquad[] LowPass(int order, double cornerHz, double rateHz) => Design(order, cornerHz, rateHz, highPass: false);

    public static Biquad[] HighPass(int order, double cornerHz, double rateHz) => Design(order, cornerHz, rateHz, highPass: true);

    /// <summary>A high-pass and a low-pass, each of this order. A corner at 0, or at the Nyquist frequency or above, leaves that side open.</summary>
    public static Biquad[] BandPass(int order, double lowHz, double highHz, double rateHz) =>
    [
        .. lowHz > 0 ? HighPass(order, lowHz, rateHz) : [],
        .. highHz < rateHz / 2 ? LowPass(order, highHz, rateHz) : [],
    ];

    private static Biquad[] Design(int order, double cornerHz, double rateHz, bool highPass)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(order, 1);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cornerHz);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(cornerHz, rateHz / 2);
        var k = Math.Tan(Math.PI * cornerHz / rateHz);
        var sign = highPass ? -1 : 1;
        var sections = new Biquad[(order + 1) / 2];
        for (var pair = 0; pair < order / 2; pair++)
        {
            // The analogue section is 1 / (s^2 + 2 zeta s + 1).
            var zeta = Math.Sin(Math.PI * (2 * pair + 1) / (2 * order));
            var a0 = 1 + 2 * zeta * k + k * k;
            var b0 = (highPass ? 1 : k * k) / a0;
            sections[pair] = new(b0, 2 * sign * b0, b0, 2 * (k * k - 1) / a0, (1 - 2 * zeta * k + k * k) / a0);
        }
        if (order % 2 == 1)
        {
            var b0 = (highPass ? 1 : k) / (1 + k);
            sections[^1] = new(b0, sign * b0, 0, (k - 1) / (k + 1), 0);
        }
        return sections;
    }
}
