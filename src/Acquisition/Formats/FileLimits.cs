namespace BridgeMonitor.Acquisition.Formats;

/// <summary>The largest files that are read. Each limit is far above real use, and is listed in docs/inputs.md.</summary>
internal static class FileLimits
{
    public const int LineBytes = 1 << 20;
    public const int Channels = 4096;
    public const int HeaderLines = 1000;
    public const int StrongMotionSamples = 10_000_000;
    public const int ArchiveDepth = 4;
    public const int ArchiveMembers = 100_000;
    public const long UnpackedBytes = 64L << 30;

    /// <summary>A zip inside another archive is unpacked in memory.</summary>
    public const int NestedZipBytes = 128 << 20;
}
