namespace BridgeMonitor.Processing.Signals.Filters;

/// <summary>Filters a whole record forwards and backwards, which squares the gain and cancels the delay.</summary>
internal static class ZeroPhase
{
    private const double TransientLeft = 1e-4;

    public static double[] BandPass(ReadOnlySpan<double> samples, double rateHz, double lowHz, double highHz, int order = 4) =>
        Apply(Butterworth.BandPass(order, lowHz, highHz, rateHz), samples);

    /// <summary>Each stretch between gaps is filtered by itself, and the gaps stay.</summary>
    public static double[] Apply(Biquad[] sections, ReadOnlySpan<double> samples)
    {
        var filtered = samples.ToArray();
        foreach (var stretch in Gaps.Between(filtered))
        {
            FilterStretch(sections, filtered.AsSpan(stretch));
        }
        return filtered;
    }

    // The ends are mirrored for as long as a transient lasts. A mirror keeps the mean, which a high-pass would otherwise ring on.
    private static void FilterStretch(Biquad[] sections, Span<double> stretch)
    {
        var radius = sections.Select(section => section.PoleRadius).Append(0.5).Max();
        var pad = (int)Math.Clamp(Math.Log(TransientLeft) / Math.Log(radius), 0, stretch.Length - 1);
        var padded = new double[stretch.Length + 2 * pad];
        stretch.CopyTo(padded.AsSpan(pad));
        for (var i = 1; i <= pad; i++)
        {
            padded[pad - i] = stretch[i];
            padded[pad + stretch.Length - 1 + i] = stretch[^(i + 1)];
        }
        for (var pass = 0; pass < 2; pass++)
        {
            new IirFilter(sections).Process(padded, padded);
            Array.Reverse(padded);
        }
        padded.AsSpan(pad, stretch.Length).CopyTo(stretch);
    }
}
