namespace BridgeMonitor.Storage.Journaling;

internal sealed record JournalOptions
{
    /// <summary>Retention deletes whole segments, so a segment is closed at this size, or after an hour.</summary>
    public long SegmentBytes { get; init; } = 16 << 20;

    /// <summary>Opens a segment for writing. The tests put a disk that fills behind it.</summary>
    public Func<string, FileStream> OpenFile { get; init; } =
        path => new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
}
