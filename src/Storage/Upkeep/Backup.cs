using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using BridgeMonitor.Storage.Journaling;

namespace BridgeMonitor.Storage.Upkeep;

/// <param name="Files">Each entry's name and its SHA-256.</param>
internal sealed record BackupManifest(int Version, string Site, DateTime Created, IReadOnlyDictionary<string, string> Files)
{
    public const int CurrentVersion = 1;
    public const string Name = "manifest.json";
}

/// <summary>Copies a data folder into one zip, whether or not a daemon is running on it.</summary>
internal static class Backup
{
    public static BackupManifest Write(DataFolder folder, string path, bool withSamples, TimeProvider clock)
    {
        folder.RefuseToOverwrite(path);
        var files = new Dictionary<string, string>();
        var manifest = new BackupManifest(BackupManifest.CurrentVersion, folder.Store.Site, clock.GetUtcNow().UtcDateTime, files);
        WholeFile.Write(path, output =>
        {
            using var zip = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true);
            // The store comes first, so that the journal reaches at least as far as the analysis that the store remembers.
            files[DataFolder.StoreName] = AddStore(zip, folder, $"{path}.{Environment.ProcessId}.db");
            foreach (var segment in withSamples ? Segment.List(folder.JournalPath) : [])
            {
                var name = $"{DataFolder.JournalName}/{Path.GetFileName(segment.Path)}";
                try
                {
                    files[name] = Add(zip, name, segment.Path);
                }
                catch (FileNotFoundException)
                {
                    // Retention has deleted it meanwhile.
                }
            }
            using var entry = zip.CreateEntry(BackupManifest.Name).Open();
            JsonSerializer.Serialize(entry, manifest, Json.Options);
        });
        return manifest;
    }

    /// <summary>Copies a stream, and gives the SHA-256 of what passed.</summary>
    public static string CopyHashed(Stream from, Stream to)
    {
        using var hash = SHA256.Create();
        using var hashed = new CryptoStream(from, hash, CryptoStreamMode.Read, leaveOpen: true);
        hashed.CopyTo(to);
        return Convert.ToHexStringLower(hash.Hash!);
    }

    private static string AddStore(ZipArchive zip, DataFolder folder, string scratchPath)
    {
        try
        {
            // One read transaction: a consistent picture that holds up no writer.
            folder.Store.Db.Execute("VACUUM INTO $1", Path.GetFullPath(scratchPath));
            return Add(zip, DataFolder.StoreName, scratchPath);
        }
        finally
        {
            File.Delete(scratchPath);
        }
    }

    private static string Add(ZipArchive zip, string name, string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
        return CopyHashed(file, entry);
    }
}
