namespace BridgeMonitor.Processing.Signals.Alignment;

internal readonly record struct TimeRange(double FromS, double ToS);

/// <summary>Spans of time, sorted and apart.</summary>
internal sealed class SpanSet(IEnumerable<TimeRange>? spans = null)
{
    private readonly List<TimeRange> _spans = [.. spans ?? []];

    public IReadOnlyList<TimeRange> Spans => _spans;

    /// <summary>Adds a span, and joins it with those no more than <paramref name="gapS"/> away. Quickest in time order.</summary>
    public void Add(double fromS, double toS, double gapS)
    {
        var at = _spans.Count;
        for (; at > 0 && _spans[at - 1].ToS + gapS >= fromS; at--)
        {
            if (_spans[at - 1].FromS - gapS <= toS)
            {
                (fromS, toS) = (Math.Min(fromS, _spans[at - 1].FromS), Math.Max(toS, _spans[at - 1].ToS));
                _spans.RemoveAt(at - 1);
            }
        }
        _spans.Insert(at, new(fromS, toS));
    }
}
