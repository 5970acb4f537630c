using System.IO.Enumeration;

namespace BridgeMonitor.Acquisition.Formats.Files;

/// <summary>Lists the files that paths name.</summary>
internal static class FileFinder
{
    /// <summary>Each file once, with folders searched to any depth.</summary>
    public static List<InputFile> Find(IEnumerable<string> paths) => [.. paths.SelectMany(Find).DistinctBy(file => Path.GetFullPath(file.Path))];

    /// <summary>Leaves out hidden files, and links to folders, which can form a loop.</summary>
    public static IEnumerable<string> InFolder(string folder) =>
        new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToSpecifiedFullPath(), new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false })
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && !Archives.IsLitter(entry.FileName.ToString()),
            ShouldRecursePredicate = (ref entry) =>
                !entry.Attributes.HasFlag(FileAttributes.ReparsePoint) && entry.FileName is not "lost+found" && !Archives.IsLitter(entry.FileName.ToString()),
        };

    private static IEnumerable<InputFile> Find(string path)
    {
        if (Directory.Exists(path))
        {
            // An empty file holds no recording, and neither does a pipe or a device, whose length is also 0 and whose read could block.
            var files = InFolder(path).Where(file => new FileInfo(file) is { Exists: true, Length: > 0 }).Order(NaturalOrder.Instance).ToList();
            return files.Count > 0 ? files.Select(file => InputFile.OnDisk(file) with { IsIncidental = true }) : throw new InputException(path, "the folder holds no files");
        }
        if (!File.Exists(path))
        {
            throw new InputException(path, "there is no such file or folder");
        }
        using var stream = InputFile.OpenShared(path);
        return stream.CanSeek ? [InputFile.OnDisk(path)] : throw new InputException(path, "is a pipe, which can be read only once; save the data as a file first");
    }
}
