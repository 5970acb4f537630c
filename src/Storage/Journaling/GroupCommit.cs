namespace BridgeMonitor.Storage.Journaling;

/// <summary>
/// Decides how long a group of blocks waits for more before it is flushed. Waiting spares the flash card, but a broker stops sending
/// once a few messages are unacknowledged. Such a sender gives itself away by resuming right after a flush, whereas a steady trickle
/// takes about one of its own intervals. So a group ends at a silence of a few times the pause that came before it.
/// </summary>
internal static class GroupCommit
{
    public const double LongestHoldS = 1;
    public const long MostSamples = 1 << 17;
    private const double ShortestSilenceS = 0.001;
    private const double SilencePerPause = 3;

    /// <summary>When to flush if nothing more arrives. All times are on one monotonic clock.</summary>
    public static double DeadlineS(double lastFlushS, double firstArrivalS, double lastArrivalS) =>
        Math.Min(firstArrivalS + LongestHoldS, lastArrivalS + Math.Max(ShortestSilenceS, SilencePerPause * (firstArrivalS - lastFlushS)));
}
