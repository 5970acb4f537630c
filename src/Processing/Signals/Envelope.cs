namespace BridgeMonitor.Processing.Signals;

/// <summary>Thins a signal for drawing without losing a peak.</summary>
internal static class Envelope
{
    /// <summary>The extremes of each run of <paramref name="stride"/> samples. Both are NaN for a run that is all gap.</summary>
    public static (double[] Min, double[] Max) Of(ReadOnlySpan<double> samples, int stride)
    {
        var min = new double[(samples.Length + stride - 1) / stride];
        Array.Fill(min, double.NaN);
        double[] max = [.. min];
        for (var t = 0; t < samples.Length; t++)
        {
            min[t / stride] = double.MinNumber(min[t / stride], samples[t]);
            max[t / stride] = double.MaxNumber(max[t / stride], samples[t]);
        }
        return (min, max);
    }
}
