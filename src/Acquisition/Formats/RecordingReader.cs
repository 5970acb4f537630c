using BridgeMonitor.Acquisition.Formats.Files;

namespace BridgeMonitor.Acquisition.Formats;

/// <summary>Reads one file or zip, whose format is told from its content.</summary>
internal static class RecordingReader
{
    /// <summary>The blocks in time order, read as they are asked for.</summary>
    public static IEnumerable<SampleBlock> Read(string path, InputSettings settings, Action<string> warn) =>
        RecordingSet.Merge(FileFinder.Find([path]), settings, warn, onUnreadable: null);
}
