using System.IO.Compression;
using System.Text.Json;
using BridgeMonitor.Storage.Journaling;

namespace BridgeMonitor.Storage.Upkeep;

/// <summary>Fills a new data folder from a backup. Nothing is put in place until all of it has been checked, and nothing is ever overwritten.</summary>
internal static class Restore
{
    /// <param name="site">The site that the backup must be of; null accepts any.</param>
    public static BackupManifest Into(string root, string backupPath, string? site)
    {
        if (!File.Exists(backupPath))
        {
            throw new InputException(backupPath, "there is no such backup file");
        }
        try
        {
            using var zip = ZipFile.OpenRead(backupPath);
            var manifest = ReadManifest(zip, backupPath, site);
            using var claim = DataFolder.Lock(root);
            if (File.Exists(Path.Combine(root, DataFolder.StoreName)) || Segment.List(Path.Combine(root, DataFolder.JournalName)).Count > 0)
            {
                throw new InputException(root, "already holds data, which `restore` never overwrites. Move the folder away, or name an empty one.");
            }
            Unpack(zip, manifest, root);
            return manifest;
        }
        catch (Exception e) when (e is InvalidDataException or JsonException)
        {
            throw new InputException(backupPath, $"is damaged, or was not made by `bridgemon backup`: {e.Message} Nothing was restored.");
        }
    }

    private static BackupManifest ReadManifest(ZipArchive zip, string backupPath, string? site)
    {
        using var text = new StreamReader(Open(zip, BackupManifest.Name));
        var manifest = Json.Read<BackupManifest>(text.ReadToEnd());
        if (manifest.Version > BackupManifest.CurrentVersion)
        {
            throw new InputException(backupPath, $"was made by a newer BridgeMonitor (backup version {manifest.Version}). Upgrade to restore it.");
        }
        if (manifest.Files?.ContainsKey(DataFolder.StoreName) != true)
        {
            throw new InvalidDataException("It lists no store.");
        }
        if (manifest.Files.Keys.FirstOrDefault(name => !BelongsInDataFolder(name)) is { } stray)
        {
            throw new InvalidDataException($"'{stray}' is no part of a data folder.");
        }
        return site is null || site == manifest.Site
            ? manifest
            : throw new InputException(backupPath, $"is a backup of the site '{manifest.Site}', not '{site}'. Use that site's settings.");
    }

    private static bool BelongsInDataFolder(string name) =>
        name == DataFolder.StoreName || (name.Split('/') is [DataFolder.JournalName, var file] && Segment.IsName(file));

    private static void Unpack(ZipArchive zip, BackupManifest manifest, string root)
    {
        var staging = Path.Combine(root, "restoring");
        var (store, journal) = (Path.Combine(root, DataFolder.StoreName), Path.Combine(root, DataFolder.JournalName));
        Directory.CreateDirectory(Path.Combine(staging, DataFolder.JournalName));
        try
        {
            foreach (var (name, hash) in manifest.Files)
            {
                Extract(zip, name, hash, Path.Combine(staging, name));
            }
            DataFolder.Inspect(staging, manifest.Site);
            // SQLite would apply the log of a store that was moved away to the new one.
            File.Delete(store + "-wal");
            File.Delete(store + "-shm");
            Directory.CreateDirectory(journal);
            foreach (var name in manifest.Files.Keys.OrderBy(name => name == DataFolder.StoreName))
            {
                File.Move(Path.Combine(staging, name), Path.Combine(root, name));
            }
            Disk.FlushFolder(journal);
            Disk.FlushFolder(root);
        }
        finally
        {
            Directory.Delete(staging, recursive: true);
        }
    }

    private static void Extract(ZipArchive zip, string name, string hash, string path)
    {
        using var entry = Open(zip, name);
        using var file = File.Create(path);
        if (Backup.CopyHashed(entry, file) != hash)
        {
            throw new InvalidDataException($"{name} does not match its checksum.");
        }
        file.Flush(flushToDisk: true);
    }

    private static Stream Open(ZipArchive zip, string name) => zip.GetEntry(name)?.Open() ?? throw new InvalidDataException($"It holds no {name}.");
}
