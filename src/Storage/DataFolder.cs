using BridgeMonitor.Storage.Database;
using BridgeMonitor.Storage.Journaling;

namespace BridgeMonitor.Storage;

/// <summary>All that one bridge keeps on disk: the store, the journal and the input that was set aside.</summary>
internal sealed class DataFolder : IDisposable
{
    public const string StoreName = "store.db";
    public const string JournalName = "journal";
    public const string LockName = "lock";
    private readonly FileStream? claim;

    private DataFolder(string root, Store store, FileStream? claim, TimeProvider? clock)
    {
        Root = root;
        Store = store;
        SetAside = new SetAsideFolder(Path.Combine(root, "set-aside"), clock ?? TimeProvider.System);
        this.claim = claim;
    }

    public string Root { get; }

    public Store Store { get; }

    public SetAsideFolder SetAside { get; }

    public string JournalPath => Path.Combine(Root, JournalName);

    /// <summary>Takes the folder for a daemon or a replay, creating or upgrading it. Only one process at a time can.</summary>
    public static DataFolder Claim(string path, string site, bool feedsInflux = false, TimeProvider? clock = null)
    {
        var root = Path.GetFullPath(path);
        var claim = Lock(root);
        try
        {
            Inspect(root, site);
            return new DataFolder(root, Store.Own(Path.Combine(root, StoreName), site, feedsInflux, clock), claim, clock);
        }
        catch
        {
            claim.Dispose();
            throw;
        }
    }

    /// <summary>Opens an existing folder for a short command, whether or not a daemon is running on it.</summary>
    /// <param name="site">Null accepts any.</param>
    public static DataFolder Open(string path, string? site)
    {
        var root = Path.GetFullPath(path);
        var version = Inspect(root, site);
        if (version < Schema.Version)
        {
            // Upgrading is left to the owner, because an older daemon may be running on it.
            throw new InputException(root, version == 0
                ? "there is no store here. `bridgemon run` or `bridgemon replay --data` makes one; check the path of the data folder."
                : $"the store is of version {version}. Start `bridgemon run` once to upgrade it.");
        }
        return new DataFolder(root, Store.Share(Path.Combine(root, StoreName)), null, null);
    }

    /// <summary>The operating system holds the lock, and lets go of it however the process ends.</summary>
    public static FileStream Lock(string root)
    {
        var path = Path.Combine(root, LockName);
        try
        {
            Directory.CreateDirectory(root);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException e)
        {
            throw new InputException(root, IsHeldElsewhere(e)
                ? "this data folder is in use by another bridgemon process. Stop that one, or use another folder."
                : $"cannot be used as a data folder: {e.Message}");
        }
    }

    /// <summary>Refuses a folder of a newer version or another site, without writing to it. Gives the store's version, or 0.</summary>
    public static int Inspect(string root, string? site)
    {
        _ = Segment.List(Path.Combine(root, JournalName));
        return Schema.Inspect(Path.Combine(root, StoreName), site);
    }

    /// <summary>Guards against an output path that names the folder's own data.</summary>
    public void RefuseToOverwrite(string path)
    {
        var name = path.Length == 0 ? "" : Path.GetRelativePath(Root, path);
        if (name is LockName or StoreName or $"{StoreName}-wal" or $"{StoreName}-shm" || name.StartsWith(JournalName + Path.DirectorySeparatorChar))
        {
            throw new InputException(path, "is part of the data folder itself. Write somewhere else.");
        }
    }

    public void Dispose()
    {
        Store.Dispose();
        claim?.Dispose();
    }

    // EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.
    private static bool IsHeldElsewhere(IOException e) => e.HResult is 11 or 35 or unchecked((int)0x80070020);
}
