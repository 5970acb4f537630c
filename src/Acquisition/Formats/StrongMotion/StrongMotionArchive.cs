using BridgeMonitor.Acquisition.Formats.Files;

namespace BridgeMonitor.Acquisition.Formats.StrongMotion;

/// <summary>A collection of downloaded records, in which one damaged file must not hide the rest.</summary>
internal static class StrongMotionArchive
{
    /// <summary>Only headers are parsed. A file in a folder that cannot be read costs a warning; one that is named outright is an error.</summary>
    public static List<StrongMotionRecord> Records(IEnumerable<string> paths, Action<string> warn)
    {
        var headers = new List<StrongMotionHeader>();
        foreach (var file in FileFinder.Find(paths))
        {
            try
            {
                List<StrongMotionHeader> own = [.. StrongMotionFile.FilesIn([file.Path]).SelectMany(StrongMotionFile.Headers)];
                headers.AddRange(own.Count > 0 || file.IsIncidental ? own : throw new InputException(file.Path, "holds no CSMIP or COSMOS record"));
            }
            catch (InputException e) when (file.IsIncidental)
            {
                warn($"passed over {e.Message}");
            }
        }
        return StrongMotionRecord.From(headers, warn);
    }
}
