namespace BridgeMonitor.Storage;

/// <summary>Writes a file that appears whole or not at all, so that a failure never spoils an earlier one of its name.</summary>
internal static class WholeFile
{
    public static void Write(string path, Action<Stream> write)
    {
        var folder = OutputPath.Check(path);
        if (Path.GetFullPath(path).StartsWith("/dev/") && !Path.GetFullPath(path).StartsWith("/dev/shm/"))
        {
            // Renaming over /dev/stdout or /dev/null would replace the device.
            throw new InputException(path, "is a device. Name an ordinary file.");
        }
        var partial = $"{path}.{Environment.ProcessId}.partial";
        try
        {
            using (var file = File.Create(partial))
            {
                write(file);
                file.Flush(flushToDisk: true);
            }
            File.Move(partial, path, overwrite: true);
            Disk.FlushFolder(folder);
        }
        finally
        {
            File.Delete(partial);
        }
    }
}
