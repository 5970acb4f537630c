namespace BridgeMonitor.Processing.Signals.Alignment;

internal readonly record struct TimeRange(double FromS, double ToS);

/// <summary>Spans of time, sorted and apart.</summary>
internal sealed class SpanSet(IEnumerable<TimeRange>? spans = null)
{
    private readonly List<TimeRange> merged = [.. spans ?? []];

    public IReadOnlyList<TimeRange> Spans => merged;

    /// <summary>Adds a span, and joins it with those no more than <paramref name="gapS"/> away. Quickest in time order.</summary>
    public void Add(double fromS, double toS, double gapS)
    {
        var at = merged.Count;
        for (; at > 0 && merged[at - 1].ToS + gapS >= fromS; at--)
        {
            if (merged[at - 1].FromS - gapS <= toS)
            {
                (fromS, toS) = (Math.Min(fromS, merged[at - 1].FromS), Math.Max(toS, merged[at - 1].ToS));
                merged.RemoveAt(at - 1);
            }
        }
        merged.Insert(at, new(fromS, toS));
    }
}
