namespace BridgeMonitor.Core;

/// <summary>A path that the user gave for a file to be written.</summary>
internal static class OutputPath
{
    /// <summary>Gives the file's folder, or throws <see cref="InputException"/> where the path is a folder or lies in none.</summary>
    public static string Check(string path)
    {
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"'{path}' is not the name of a file to write");
        }
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        return Directory.Exists(folder) ? folder : throw new InputException(path, $"cannot be written, as there is no folder {folder}");
    }
}
