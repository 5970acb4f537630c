using BridgeMonitor.Core.Persistence;
using Microsoft.Data.Sqlite;

namespace BridgeMonitor.Storage.Database;

/// <summary>Everything but the raw samples, in one SQLite file. Safe to use from several threads and several processes.</summary>
internal sealed class Store : IStateStore, IDisposable
{
    private Store(Sqlite db, TimeProvider clock)
    {
        Db = db;
        Site = (string)db.Scalar("SELECT site FROM meta")!;
        RunningTime = new RunningTime(db, clock);
        Outbox = new OutboxTable(db, clock);
        Trends = new TrendTable(db, RunningTime, Site, db.Integer("SELECT feeds_influx FROM meta") == 1 ? Outbox : null);
        Alerts = new AlertTable(db, RunningTime, Trends);
        Windows = new WindowTable(db, RunningTime);
        Events = new EventTable(db, RunningTime);
        SettingsLog = new SettingsLog(db);
    }

    public string Site { get; }

    public OutboxTable Outbox { get; }

    public TrendTable Trends { get; }

    public AlertTable Alerts { get; }

    public WindowTable Windows { get; }

    public EventTable Events { get; }

    public SettingsLog SettingsLog { get; }

    public RunningTime RunningTime { get; }

    /// <summary>For retention and backup, which span the tables.</summary>
    public Sqlite Db { get; }

    /// <summary>A store that leaves nothing behind. It spills to an unlinked file, so a long replay does not grow in memory.</summary>
    public static Store Temporary(string site, bool feedsInflux = false, TimeProvider? clock = null) => Own("", site, feedsInflux, clock);

    /// <summary>Creates or upgrades the store, for the one process that holds the folder's lock.</summary>
    public static Store Own(string path, string site, bool feedsInflux, TimeProvider? clock) => Connect(path, clock, db =>
    {
        // Incremental vacuum lets retention hand pages back to the disk. It can only be chosen before the first table.
        db.Script("PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL");
        db.Atomically(() =>
        {
            Schema.Upgrade(db, Schema.Steps);
            db.Execute("INSERT INTO meta SELECT $1, 0, 0 WHERE NOT EXISTS (SELECT 1 FROM meta)", site);
            db.Execute("UPDATE meta SET feeds_influx = $1 WHERE feeds_influx <> $1", feedsInflux);
        });
    });

    /// <summary>Opens a store of the current version beside its owner.</summary>
    public static Store Share(string path) => Connect(path, null, _ => { });

    public T? Load<T>(string key, int version)
        where T : class
    {
        var found = Db.Query("SELECT version, json FROM state WHERE key = $1", row => (Version: row.GetInt32(0), Text: row.GetString(1)), key);
        if (found is not [var stored])
        {
            return null;
        }
        return stored.Version <= version
            ? Json.Read<T>(stored.Text)
            : throw new InputException($"The stored '{key}' was written by a newer BridgeMonitor (version {stored.Version}; this one reads up to {version}). " +
                "Upgrade, or use another data folder.");
    }

    public void Save<T>(string key, int version, T state)
        where T : class =>
        Db.Execute("INSERT INTO state VALUES ($1, $2, $3) ON CONFLICT DO UPDATE SET version = $2, json = $3", key, version, Json.Write(state));

    public void Atomically(Action work) => Db.Atomically(work);

    public void Dispose() => Db.Dispose();

    private static Store Connect(string path, TimeProvider? clock, Action<Sqlite> prepare)
    {
        var db = new Sqlite(path, SqliteOpenMode.ReadWriteCreate);
        try
        {
            // FULL, because an alert that was sent and then forgotten in a power cut would be sent again under a new history.
            db.Script("PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 8388608");
            prepare(db);
            return new Store(db, clock ?? TimeProvider.System);
        }
        catch
        {
            db.Dispose();
            throw;
        }
    }
}
