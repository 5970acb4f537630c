using Microsoft.Data.Sqlite;

namespace BridgeMonitor.Storage.Database;

/// <summary>The tables, as the steps that build them. A released step never changes: a new version appends one.</summary>
internal static class Schema
{
    private const int NotADatabase = 26;
    private const int Corrupt = 11;

    public static IReadOnlyList<string> Steps { get; } =
    [
        """
        CREATE TABLE meta (site TEXT NOT NULL, feeds_influx INTEGER NOT NULL, running_s REAL NOT NULL);
        CREATE TABLE state (key TEXT PRIMARY KEY, version INTEGER NOT NULL, json TEXT NOT NULL);
        CREATE TABLE alerts (number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, open INTEGER NOT NULL, json TEXT NOT NULL, stored_s REAL NOT NULL);
        CREATE INDEX alerts_open ON alerts (open);
        CREATE TABLE outbox (id INTEGER PRIMARY KEY AUTOINCREMENT, destination TEXT NOT NULL, payload TEXT NOT NULL, queued_s REAL NOT NULL);
        CREATE INDEX outbox_destination ON outbox (destination);
        CREATE TABLE refused (id INTEGER PRIMARY KEY, destination TEXT NOT NULL, payload TEXT NOT NULL, reason TEXT NOT NULL, time_s REAL NOT NULL);
        CREATE TABLE series (id INTEGER PRIMARY KEY, measurement TEXT NOT NULL, tags TEXT NOT NULL, UNIQUE (measurement, tags));
        CREATE TABLE points (series INTEGER, time_us INTEGER, fields TEXT NOT NULL, PRIMARY KEY (series, time_us)) WITHOUT ROWID;
        CREATE TABLE rollups (series INTEGER, width_us INTEGER, start_us INTEGER, field TEXT, count INTEGER NOT NULL, sum REAL, min REAL, max REAL,
            offset_sum_us REAL NOT NULL, PRIMARY KEY (series, width_us, start_us, field)) WITHOUT ROWID;
        CREATE TABLE spans (start_us INTEGER, series INTEGER, stored_s REAL NOT NULL, PRIMARY KEY (start_us, series)) WITHOUT ROWID;
        CREATE INDEX spans_age ON spans (stored_s);
        CREATE TABLE windows (number INTEGER PRIMARY KEY, start_us INTEGER NOT NULL, end_us INTEGER NOT NULL, channels TEXT NOT NULL,
            outcome TEXT NOT NULL, reason TEXT, stored_s REAL NOT NULL);
        CREATE INDEX windows_start ON windows (start_us);
        CREATE TABLE window_counts (outcome TEXT PRIMARY KEY, count INTEGER NOT NULL) WITHOUT ROWID;
        CREATE TABLE events (id TEXT PRIMARY KEY, start_us INTEGER NOT NULL, station TEXT, peak_m_s2 REAL NOT NULL, channel_count INTEGER NOT NULL,
            stored_s REAL NOT NULL, report TEXT NOT NULL, record BLOB);
        CREATE TABLE settings_log (number INTEGER PRIMARY KEY, section TEXT NOT NULL, time_us INTEGER NOT NULL, settings TEXT NOT NULL);
        CREATE TABLE journal_ages (first_sequence INTEGER PRIMARY KEY, stored_s REAL NOT NULL);
        """,
    ];

    public static int Version => Steps.Count;

    /// <summary>Reads a store's version and site without writing to it, and refuses one that this program must leave alone.</summary>
    /// <param name="site">Null accepts any.</param>
    /// <returns>The version; 0 where there is no store yet.</returns>
    public static int Inspect(string path, string? site)
    {
        if (!File.Exists(path))
        {
            return 0;
        }
        try
        {
            // A kill while the store was first being made leaves a rollback journal, which only a writer can undo.
            using var db = new Sqlite(path, File.Exists(path + "-journal") ? SqliteOpenMode.ReadWrite : SqliteOpenMode.ReadOnly);
            var version = VersionOf(db);
            if (version > Version)
            {
                throw new InputException(path, $"was written by a newer BridgeMonitor (store version {version}; this one reads up to {Version}). " +
                    "It is untouched. Upgrade, or use another data folder.");
            }
            if (version > 0 && site is not null && db.Scalar("SELECT site FROM meta") is string owner && owner != site)
            {
                throw new InputException(path, $"belongs to the site '{owner}', not '{site}'. Give each bridge its own data folder, or correct `site`.");
            }
            return version;
        }
        catch (SqliteException e) when (e.SqliteErrorCode is NotADatabase or Corrupt)
        {
            throw new InputException(path, "is damaged, or is not a BridgeMonitor store. Move it away, then start afresh or use `bridgemon restore`.");
        }
    }

    /// <summary>Runs the steps that the store lacks, all or none.</summary>
    public static void Upgrade(Sqlite db, IReadOnlyList<string> steps) => db.Atomically(() =>
    {
        for (var version = VersionOf(db); version < steps.Count; version++)
        {
            db.Script(steps[version]);
            db.Script($"PRAGMA user_version = {version + 1}");
        }
    });

    public static int VersionOf(Sqlite db) => (int)db.Integer("PRAGMA user_version");
}
