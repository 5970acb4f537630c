using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Sources.Folder;

/// <summary>Which files can be read while they grow, and how far.</summary>
internal static class GrowingText
{
    /// <summary>Plain tables and logs, which make sense line by line.</summary>
    public static bool CanFollow(string path)
    {
        var file = InputFile.OnDisk(path);
        var head = file.Head(8);
        try
        {
            return !Archives.IsArchive(head) && TextEncodings.Wide(head) is null && FileFormats.Detect(file) is FileFormat.Table or FileFormat.Gcdc;
        }
        catch (InputException)
        {
            // The full reading meets the same fault, and reports it.
            return false;
        }
    }

    /// <summary>The length up to the last line end. A writer's buffer can stop in the middle of a number.</summary>
    public static long WholeLines(string path, long length)
    {
        using var file = InputFile.OpenShared(path);
        var tail = new byte[Math.Min(length, 1 << 16)];
        var count = RandomAccess.Read(file.SafeFileHandle, tail, length - tail.Length);
        return tail.AsSpan(0, count).LastIndexOfAny("\r\n"u8) is >= 0 and var last ? length - tail.Length + last + 1 : length;
    }
}
