using System.IO.Compression;

namespace BridgeMonitor.Acquisition.Formats.Files;

/// <summary>Looks through gzip and zip, nested or not, to the files inside. Nothing is unpacked to disk.</summary>
internal sealed class Archives
{
    private int members;
    private long unpackedBytes;

    private Archives()
    {
    }

    /// <summary>The file itself, unless it is an archive.</summary>
    public static List<InputFile> Unpack(InputFile file) => new Archives().Unpack(file, depth: 0);

    public static bool IsArchive(ReadOnlySpan<byte> head) => IsGzip(head) || IsZip(head);

    /// <summary>What operating systems and editors leave beside a user's files.</summary>
    public static bool IsLitter(string name) =>
        name.StartsWith('.') || name.StartsWith("~$")
            || name is "__MACOSX" or "lost+found" or "Thumbs.db" or "desktop.ini" or "System Volume Information" or "$RECYCLE.BIN";

    private static bool IsGzip(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, ..];

    private static bool IsZip(ReadOnlySpan<byte> head) => head is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    private List<InputFile> Unpack(InputFile file, int depth)
    {
        var head = file.Head(4);
        if (!IsArchive(head))
        {
            return [file];
        }
        if (depth == FileLimits.ArchiveDepth)
        {
            throw new InputException(file.Name, $"archives are nested more than the limit of {FileLimits.ArchiveDepth} deep; unpack the outer ones first");
        }
        if (IsZip(head))
        {
            return [.. Members(file, onDisk: depth == 0).SelectMany(member => Unpack(member, depth + 1))];
        }
        Stream Inflate() => new GZipStream(file.Open(), CompressionMode.Decompress);
        return Unpack(file with { Open = () => new CheckedStream(file.Name, Inflate) { Limit = FileLimits.UnpackedBytes } }, depth + 1);
    }

    private List<InputFile> Members(InputFile zip, bool onDisk)
    {
        // The collector may drop an archive that no member is being read from; it is then opened again.
        var cached = new WeakReference<ZipArchive?>(null);
        ZipArchive Archive()
        {
            var archive = cached.TryGetTarget(out var alive) ? alive : OpenZip(zip, onDisk);
            cached.SetTarget(archive);
            return archive;
        }

        var entries = Archive().Entries;
        if (entries.Any(entry => entry.FullName is "[Content_Types].xml" or "META-INF/manifest.xml"))
        {
            throw new UnknownFormatException(zip.Name, "is a workbook or an office document; save the sheet as CSV");
        }
        var files = new List<InputFile>();
        for (var index = 0; index < entries.Count; index++)
        {
            var (entry, place) = (entries[index], index);
            var name = $"{zip.Name}!{entry.FullName}";
            Count(zip, entry);
            if (entry.Length > 0 && !entry.FullName.Split('/', '\\').Any(part => part != "." && IsLitter(part)))
            {
                var crc = entry.Crc32;
                files.Add(new(name, () => new CheckedStream(name, () => Archive().Entries[place].Open()) { ExpectedCrc = crc })
                {
                    Path = zip.Path,
                    Container = $"{zip.Name}!{Path.GetDirectoryName(entry.FullName)}",
                    IsIncidental = true,
                    UndatedStartS = zip.UndatedStartS,
                });
            }
        }
        return [.. files.OrderBy(file => file.Name, NaturalOrder.Instance)];
    }

    private void Count(InputFile zip, ZipArchiveEntry entry)
    {
        if (entry.IsEncrypted)
        {
            throw new InputException(zip.Name, "is protected by a password; unpack it first");
        }
        unpackedBytes += Math.Clamp(entry.Length, 0, FileLimits.UnpackedBytes + 1);
        if (++members > FileLimits.ArchiveMembers || unpackedBytes > FileLimits.UnpackedBytes)
        {
            throw new InputException(zip.Path,
                $"holds more than the limit of {FileLimits.ArchiveMembers} files or {FileLimits.UnpackedBytes >> 30} GB; unpack it first");
        }
    }

    private static ZipArchive OpenZip(InputFile zip, bool onDisk)
    {
        try
        {
            var archive = new ZipArchive(onDisk ? new BufferedStream(new DetachedFileStream(zip.Path), 1 << 16) : InMemory(zip));
            // The directory is read on first use, and its faults belong here.
            _ = archive.Entries;
            return archive;
        }
        catch (Exception e) when (e is InvalidDataException or IOException or ArgumentException)
        {
            throw new InputException(zip.Name, $"is a damaged or incomplete zip ({e.Message}) Copy it again.");
        }
    }

    private static MemoryStream InMemory(InputFile zip)
    {
        using var source = new CheckedStream(zip.Name, zip.Open) { Limit = FileLimits.NestedZipBytes };
        var copy = new MemoryStream();
        source.CopyTo(copy);
        return copy;
    }
}
