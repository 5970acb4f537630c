namespace BridgeMonitor.Processing.Loads.Walking;

/// <summary>The directions in which a walker loads a deck and feels it move.</summary>
internal enum Direction
{
    Vertical,

    /// <summary>Across the deck.</summary>
    Lateral,

    /// <summary>Along the deck.</summary>
    Longitudinal,
}
