using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.Tables;

namespace BridgeMonitor.Acquisition.Formats;

/// <summary>Reads files, zips and folders together.</summary>
internal static class RecordingSet
{
    public static IEnumerable<SampleBlock> ReadInTimeOrder(
        IEnumerable<string> paths, InputSettings settings, Action<string> warn, Action<string, InputException>? onUnreadable = null) =>
        Merge(FileFinder.Find(paths), settings, warn, onUnreadable).WithLast(block => block with { EndsBatch = true });

    public static IEnumerable<SampleBlock> Merge(IReadOnlyList<InputFile> files, InputSettings settings, Action<string> warn, Action<string, InputException>? onUnreadable) =>
        files.SelectMany(Archives.Unpack).SelectMany(file => TableReader.Read(file, settings, warn).WithLast(block => block with { EndsFile = true }));
}
