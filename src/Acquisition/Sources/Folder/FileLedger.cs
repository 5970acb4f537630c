using System.IO.Hashing;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Core.Persistence;

namespace BridgeMonitor.Acquisition.Sources.Folder;

/// <summary>The first <paramref name="Length"/> bytes of a file, known by their hash.</summary>
/// <param name="HeadHash">Of its first few rows, by which a longer copy under another name is recognised.</param>
internal sealed record FileContent(long Length, string Hash, string HeadHash, DateTime WrittenUtc)
{
    /// <summary>Where an undated table was placed in time.</summary>
    public double? UndatedStartS { get; init; }

    /// <summary>The input settings under which it could not be read. With others it is tried again.</summary>
    public string? RefusedUnder { get; init; }
}

/// <summary>Remembers, across restarts, what has been read: by content, as loggers give every download the same names.</summary>
internal sealed class FileLedger(IStateStore state, InputSettings input)
{
    private const int Version = 1;
    private const int HeadBytes = 16 << 10;
    private const string UndatedKey = "folder/undated";
    private readonly string settings = Json.Write(input);

    /// <summary>Spares a restart from reading the whole folder again.</summary>
    public bool IsUntouched(FolderEntry entry) =>
        Load("path", entry.Path) is { } known && (known.Length, known.WrittenUtc) == (entry.Length, entry.WrittenUtc) && Stands(known);

    public static FileContent Identify(FolderEntry entry, long length) =>
        new(length, Hash(entry.Path, length), Hash(entry.Path, Math.Min(length, HeadBytes)), entry.WrittenUtc);

    /// <summary>What was recorded of the same bytes, under any name.</summary>
    public FileContent? Same(FileContent content) => Load("content", content.Hash) is { } known && Stands(known) ? known : null;

    /// <summary>The longest earlier reading that this content begins with.</summary>
    public FileContent? Beginning(string path, FileContent content) =>
        new[] { Load("grown", path), Load("head", content.HeadHash) }.OfType<FileContent>().OrderByDescending(known => known.Length)
            .FirstOrDefault(known => known.Length < content.Length && Hash(path, known.Length) == known.Hash);

    /// <summary>Where the undated tables read so far end, by channel.</summary>
    public Dictionary<string, double> UndatedEnds() => state.Load<Dictionary<string, double>>(UndatedKey, Version) ?? [];

    public void RecordDelivered(IEnumerable<(string Path, FileContent Content)> files, Dictionary<string, double> undatedEnds) => state.Atomically(() =>
    {
        foreach (var (path, content) in files)
        {
            Record(path, content);
            state.Save($"folder/grown/{path}", Version, content);
            state.Save($"folder/head/{content.HeadHash}", Version, content);
        }
        state.Save(UndatedKey, Version, undatedEnds);
    });

    public void RecordRefused(string path, FileContent content) => Record(path, content with { RefusedUnder = settings });

    public void Record(string path, FileContent content) => state.Atomically(() =>
    {
        state.Save($"folder/content/{content.Hash}", Version, content);
        state.Save($"folder/path/{path}", Version, content);
    });

    private bool Stands(FileContent known) => known.RefusedUnder is null || known.RefusedUnder == settings;

    private FileContent? Load(string index, string key) => state.Load<FileContent>($"folder/{index}/{key}", Version);

    private static string Hash(string path, long length)
    {
        using var stream = InputFile.OnDisk(path, length).Open();
        var hash = new XxHash128();
        hash.Append(stream);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
