namespace BridgeMonitor.Acquisition.Formats.Files;

/// <summary>A file as a folder lists it.</summary>
internal sealed record FolderEntry(string Path, long Length, DateTime WrittenUtc);

/// <summary>Lists the files that paths name.</summary>
internal static class FileFinder
{
    private const int DeepestFolder = 32;

    /// <summary>Each file once, with folders searched to any depth.</summary>
    public static List<InputFile> Find(IEnumerable<string> paths) => [.. paths.SelectMany(Find).DistinctBy(file => Path.GetFullPath(file.Path))];

    /// <summary>
    /// The files below a folder, or the one file that the path names. It leaves out hidden files; links to folders, which can
    /// form a loop; and whatever has no length, which covers pipes and devices.
    /// </summary>
    /// <param name="onClosed">Takes a folder that cannot be listed.</param>
    public static List<FolderEntry> List(string path, Action<InputException> onClosed)
    {
        var entries = new List<FolderEntry>();
        Visit(Directory.Exists(path) ? new DirectoryInfo(path) : new FileInfo(path), path, depth: 0, entries, onClosed);
        return entries;
    }

    private static void Visit(FileSystemInfo item, string path, int depth, List<FolderEntry> entries, Action<InputException> onClosed)
    {
        try
        {
            var isLink = item.Exists && item.Attributes.HasFlag(FileAttributes.ReparsePoint);
            if (item is DirectoryInfo folder && (depth == 0 || !isLink) && depth < DeepestFolder)
            {
                foreach (var child in folder.EnumerateFileSystemInfos().Where(child => !Archives.IsLitter(child.Name)))
                {
                    Visit(child, Path.Join(path, child.Name), depth + 1, entries, onClosed);
                }
            }
            else if (item is FileInfo && (isLink ? item.ResolveLinkTarget(returnFinalTarget: true) : item) is FileInfo { Exists: true, Length: > 0 } file)
            {
                entries.Add(new(path, file.Length, file.LastWriteTimeUtc));
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            onClosed(new InputException(path, $"cannot be listed: {e.Message}"));
        }
    }

    private static IEnumerable<InputFile> Find(string path)
    {
        if (Directory.Exists(path))
        {
            var files = List(path, problem => throw problem).Select(entry => entry.Path).Order(NaturalOrder.Instance).ToList();
            return files.Count > 0
                ? files.Select(file => InputFile.OnDisk(file) with { IsIncidental = true })
                : throw new InputException(path, "the folder holds no files");
        }
        if (!File.Exists(path))
        {
            throw new InputException(path, "there is no such file or folder");
        }
        using var stream = InputFile.OpenShared(path);
        return stream.CanSeek ? [InputFile.OnDisk(path)] : throw new InputException(path, "is a pipe, which can be read only once; save the data as a file first");
    }
}
