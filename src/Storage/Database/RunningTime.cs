namespace BridgeMonitor.Storage.Database;

/// <summary>
/// How long the monitor has run on this store, over all its starts. Ages are measured on it, because it only moves with the monotonic
/// clock: a step in the system clock, a sensor that stamps 2037 and a recording from 1992 all leave it alone.
/// </summary>
internal sealed class RunningTime(Sqlite db, TimeProvider clock)
{
    private readonly double earlierS = (double)db.Scalar("SELECT running_s FROM meta")!;
    private readonly long opened = clock.GetTimestamp();

    public double NowS => earlierS + clock.GetElapsedTime(opened).TotalSeconds;

    /// <summary>Time that is not saved before a kill is forgotten, so data is kept a little longer, never shorter.</summary>
    public void Save() => db.Execute("UPDATE meta SET running_s = max(running_s, $1)", NowS);
}
