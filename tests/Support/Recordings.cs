using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Processing.Signals.Alignment;

namespace BridgeMonitor.Support;

/// <summary>Reads the reference recordings. Skips the test where they are absent.</summary>
internal static class Recordings
{
    /// <summary>A file, zip or folder as one block on one grid.</summary>
    /// <param name="rateHz">For a table with no time column.</param>
    public static SampleBlock Load(string relativePath, double? rateHz = null) => Recording.Combine(Blocks(relativePath, rateHz), new AlignmentOptions(), _ => { });

    public static List<SampleBlock> Blocks(string relativePath, double? rateHz = null) =>
        [.. RecordingSet.ReadInTimeOrder([Repository.Recording(relativePath)], new InputSettings { Rate = rateHz }, _ => { })];
}
