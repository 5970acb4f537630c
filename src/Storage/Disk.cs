using System.Runtime.InteropServices;

namespace BridgeMonitor.Storage;

internal static partial class Disk
{
    /// <summary>Makes a folder's new names survive a power cut, which flushing the files alone does not. .NET cannot open a folder.</summary>
    public static void FlushFolder(string path)
    {
        if (!OperatingSystem.IsWindows() && Open(path, flags: 0) is >= 0 and var descriptor)
        {
            // Some file systems cannot flush a folder, and nothing more can be done on those.
            _ = Fsync(descriptor);
            _ = Close(descriptor);
        }
    }

    /// <summary>What is left for an ordinary user, and the size of the file system that holds a path.</summary>
    public static (long FreeBytes, long TotalBytes) Space(string path)
    {
        var drive = new DriveInfo(path);
        return (drive.AvailableFreeSpace, drive.TotalSize);
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fsync")]
    private static partial int Fsync(int descriptor);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int Close(int descriptor);
}
