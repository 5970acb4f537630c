using BridgeMonitor.Storage.Journaling;
using Microsoft.Data.Sqlite;

namespace BridgeMonitor.Storage.Upkeep;

/// <summary>Keeps the data folder within its ages and sizes, and watches the disk. For one thread.</summary>
/// <param name="journal">Null where none is being written.</param>
/// <param name="space">Measures the disk. The tests put a small one behind it.</param>
internal sealed class Retention(
    DataFolder folder, Journal? journal, RetentionSettings settings, Action<string> warn, Func<(long FreeBytes, long TotalBytes)>? space = null)
{
    public const string DiskCause = "gateway/disk";
    public const string UnreadCause = "gateway/unread-samples-dropped";
    private const double DayS = 86400;
    private const double Mb = 1e6;

    // A store smaller than this share of the disk is not what filled it, and giving up years of trends would not help.
    private const double StoreShareOfDisk = 0.25;

    // The alert is raised at twice the reserve and cleared at two and a half times, so that it does not flicker.
    private const double WarnAtReserves = 2;
    private const double ClearAtReserves = 2.5;

    private readonly StorePruner pruner = new(folder.Store);
    private readonly Func<(long FreeBytes, long TotalBytes)> measure = space ?? (() => Disk.Space(folder.Root));

    /// <summary>On the disk, after the last sweep.</summary>
    public long FreeBytes { get; private set; }

    /// <summary>By the data folder, after the last sweep.</summary>
    public long UsedBytes { get; private set; }

    private double ReserveBytes => settings.MinFreeMb * Mb;

    private double MostBytes => settings.MaxSizeMb * Mb ?? double.PositiveInfinity;

    private bool DiskIsNearlyFull => measure().FreeBytes < ReserveBytes;

    /// <summary>To be called about once a minute.</summary>
    /// <param name="neededFromSequence">The first block that the analysis has yet to read, or would read again after a restart.</param>
    /// <param name="timeS">The time to give the findings.</param>
    public IReadOnlyList<Finding> Sweep(long neededFromSequence, double timeS)
    {
        long unreadDropped = 0;
        try
        {
            // Files go first: on a full disk the store cannot even delete until there is room for its log.
            var segments = Segment.List(folder.JournalPath);
            unreadDropped = MakeRoomFromFiles(segments, neededFromSequence);
            folder.Store.RunningTime.Save();
            DeleteByAge(segments, neededFromSequence);
            MakeRoomFromStore();
            UsedBytes = Used(segments);
        }
        catch (Exception e) when (e is SqliteException or IOException or UnauthorizedAccessException)
        {
            warn($"retention could not finish, and will try again: {e.Message}");
        }
        FreeBytes = measure().FreeBytes;
        return [.. Findings(unreadDropped, timeS)];
    }

    /// <summary>Gives the number of blocks deleted before the analysis had read them.</summary>
    private long MakeRoomFromFiles(List<Segment> segments, long neededFromSequence)
    {
        var excessBytes = Used(segments) - MostBytes;
        while (OldestIsRead(segments, neededFromSequence) && (excessBytes > 0 || DiskIsNearlyFull))
        {
            excessBytes -= DeleteOldest(segments);
        }
        Repeat(() => (folder.SetAside.Bytes + pruner.Bytes > MostBytes || DiskIsNearlyFull) && folder.SetAside.DeleteOldest());

        // The last segment always stays: it is being written, and it carries the sequence over a restart.
        long unread = 0;
        while (segments.Count > 1 && DiskIsNearlyFull)
        {
            unread += Math.Max(0, segments[1].FirstSequence - Math.Max(segments[0].FirstSequence, neededFromSequence));
            DeleteOldest(segments);
        }
        return unread;
    }

    private void DeleteByAge(List<Segment> segments, long neededFromSequence)
    {
        var closedS = new Queue<double>();
        folder.Store.Atomically(() => closedS = new(segments.SkipLast(1).Select(segment => pruner.SegmentClosedS(segment.FirstSequence))));
        while (OldestIsRead(segments, neededFromSequence) && closedS.Dequeue() <= Before(settings.RawDays))
        {
            DeleteOldest(segments);
        }
        pruner.ForgetSegmentsBefore(segments.FirstOrDefault()?.FirstSequence ?? long.MaxValue);
        Repeat(() => pruner.Trends(Before(settings.TrendDays)));
        Repeat(() => pruner.Event(Before(settings.EventDays)));
        Repeat(() => pruner.ClearedAlerts(Before(settings.AlertDays)));
    }

    private void MakeRoomFromStore()
    {
        var (freeBytes, totalBytes) = measure();
        var mostBytes = freeBytes < ReserveBytes
            ? Math.Min(MostBytes, Math.Max(pruner.Bytes - (ReserveBytes - freeBytes), StoreShareOfDisk * totalBytes))
            : MostBytes;
        (string What, Func<bool> DeleteSome)[] order =
        [
            ("trends", () => pruner.Trends(double.MaxValue)),
            ("points that InfluxDB has not received", pruner.UndeliveredPoints),
            ("event records", () => pruner.Event(double.MaxValue)),
            ("cleared alerts", () => pruner.ClearedAlerts(double.MaxValue)),
        ];
        foreach (var (what, deleteSome) in order)
        {
            if (Repeat(() => pruner.Bytes > mostBytes && deleteSome()))
            {
                warn($"retention deleted the oldest {what} to keep the store under {mostBytes / Mb:F0} MB");
            }
        }
        pruner.Shrink();
    }

    private IEnumerable<Finding> Findings(long unreadDropped, double timeS)
    {
        var free = $"{FreeBytes / Mb:F0} MB is free on the disk of {folder.Root}";
        if (unreadDropped > 0)
        {
            var message = $"The disk is nearly full, so {unreadDropped} blocks of samples were deleted before they were analysed. Free some space.";
            warn(message);
            yield return new Finding(UnreadCause, AlertKind.Gateway, AlertSeverity.Critical, timeS, message);
        }
        if (journal?.Problem is { } problem)
        {
            yield return new Finding(DiskCause, AlertKind.Gateway, AlertSeverity.Critical, timeS, $"{free}, and {problem}");
        }
        else if (FreeBytes < ReserveBytes)
        {
            yield return new Finding(DiskCause, AlertKind.Gateway, AlertSeverity.Critical, timeS,
                $"Only {free}, and retention can free no more. Free some space.");
        }
        else if (FreeBytes < WarnAtReserves * ReserveBytes)
        {
            yield return new Finding(DiskCause, AlertKind.Gateway, AlertSeverity.Warning, timeS,
                $"The disk is filling up: {free}. Below {settings.MinFreeMb:F0} MB the oldest data is deleted early. " +
                "Free some space, or set retention.max_size_mb.");
        }
        else if (FreeBytes >= ClearAtReserves * ReserveBytes)
        {
            yield return Finding.Over(DiskCause, AlertKind.Gateway, timeS);
            if (unreadDropped == 0)
            {
                yield return Finding.Over(UnreadCause, AlertKind.Gateway, timeS);
            }
        }
    }

    private long Used(List<Segment> segments) => segments.Sum(segment => segment.Bytes) + folder.SetAside.Bytes + pruner.Bytes;

    private double Before(double? days) => folder.Store.RunningTime.NowS - days * DayS ?? double.MinValue;

    private static bool OldestIsRead(List<Segment> segments, long neededFromSequence) => segments.Count > 1 && segments[1].FirstSequence <= neededFromSequence;

    private static long DeleteOldest(List<Segment> segments)
    {
        var bytes = segments[0].Bytes;
        File.Delete(segments[0].Path);
        segments.RemoveAt(0);
        return bytes;
    }

    /// <summary>Repeats a step while it finds work. True if it found any.</summary>
    private static bool Repeat(Func<bool> step)
    {
        var any = false;
        while (step())
        {
            any = true;
        }
        return any;
    }
}
