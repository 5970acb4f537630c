namespace BridgeMonitor.Acquisition.Formats.Files;

/// <summary>A file on disk or a member of an archive. It holds nothing open, and can be read any number of times.</summary>
/// <param name="Name">The path, with <c>!</c> before each archive member.</param>
/// <param name="Open">Gives the content from its start. Reading it throws only <see cref="InputException"/>.</param>
internal sealed record InputFile(string Name, Func<Stream> Open)
{
    /// <summary>The file on disk that holds it.</summary>
    public string Path { get; init; } = Name;

    /// <summary>The folder or the archive that it lies in.</summary>
    public string Container { get; init; } = System.IO.Path.GetDirectoryName(Name) ?? "";

    /// <summary>True where it was found in a folder or an archive, which may also hold notes and pictures.</summary>
    public bool IsIncidental { get; init; }

    /// <summary>For a file that has grown: the rows in this many bytes were read before, and are passed over.</summary>
    public long KnownBytes { get; init; }

    /// <summary>Where a table with no date starts, in place of the settings' start.</summary>
    public double? UndatedStartS { get; init; }

    /// <param name="length">How much of the file to read; by default, all.</param>
    public static InputFile OnDisk(string path, long length = long.MaxValue) => new(path, () => new CheckedStream(path, () => OpenShared(path)) { EndsAt = length });

    /// <summary>Opens for reading without locking out the program that writes the file.</summary>
    public static FileStream OpenShared(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    public byte[] Head(int count)
    {
        using var stream = Open();
        var head = new byte[count];
        return head[..stream.ReadAtLeast(head, count, throwOnEndOfStream: false)];
    }
}
