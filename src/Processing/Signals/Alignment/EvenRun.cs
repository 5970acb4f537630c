namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>Samples <c>First</c> to <c>First + Count</c> of a series, evenly spaced on their sensor's clock from <c>StartS</c>.</summary>
internal readonly record struct Stretch(int First, int Count, double StartS, double IntervalS)
{
    public double TimeAt(double sample) => StartS + (sample - First) * IntervalS;
}

/// <summary>Samples with none missing between them. It has several stretches where the sensor's rate wanders.</summary>
internal sealed record EvenRun(IReadOnlyList<Stretch> Stretches)
{
    public int First => Stretches[0].First;

    public int Count => Stretches[^1].First + Stretches[^1].Count - First;
}
