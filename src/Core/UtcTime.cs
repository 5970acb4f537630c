namespace BridgeMonitor.Core;

/// <summary>Converts between dates and Unix seconds, the form that time takes inside the pipeline.</summary>
internal static class UtcTime
{
    private const double EarliestS = -62135596800;
    private const double LatestS = 253402300799;

    public static double ToSeconds(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).TotalSeconds;

    /// <summary>Rounds to the microsecond, about all that a double holds of a date.</summary>
    public static DateTime ToDate(double unixS)
    {
        var clampedS = Math.Clamp(unixS, EarliestS, LatestS);
        var wholeS = Math.Floor(clampedS);
        var microseconds = (long)Math.Round((clampedS - wholeS) * 1e6);
        return DateTime.UnixEpoch.AddTicks((long)wholeS * TimeSpan.TicksPerSecond + microseconds * TimeSpan.TicksPerMicrosecond);
    }

    /// <summary>ISO 8601 with <c>Z</c>.</summary>
    public static string Format(double unixS) => ToDate(unixS).ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'");

    public static double NowS(this TimeProvider clock) => ToSeconds(clock.GetUtcNow());
}
