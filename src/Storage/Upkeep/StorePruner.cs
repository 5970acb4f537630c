using BridgeMonitor.Storage.Database;
using BridgeMonitor.Storage.Influx;

namespace BridgeMonitor.Storage.Upkeep;

/// <summary>Deletes from the store a little at a time, the longest stored first. Each method is false once it finds nothing to delete.</summary>
internal sealed class StorePruner(Store store)
{
    private const int Spans = 20;
    private const int Rows = 500;
    private readonly Sqlite db = store.Db;

    /// <summary>The size of the pages in use.</summary>
    public long Bytes => (db.Integer("PRAGMA page_count") - db.Integer("PRAGMA freelist_count")) * db.Integer("PRAGMA page_size");

    public bool Trends(double storedBeforeS) => store.Trends.Prune(storedBeforeS, Spans) + Windows(storedBeforeS) > 0;

    /// <summary>Gives up points that InfluxDB has not had. Undelivered alerts are never given up.</summary>
    public bool UndeliveredPoints() =>
        db.Execute("DELETE FROM outbox WHERE id IN (SELECT id FROM outbox WHERE destination = $1 ORDER BY id LIMIT $2)", InfluxCourier.Queue, Rows) > 0;

    public bool Event(double storedBeforeS) =>
        db.Execute("DELETE FROM events WHERE id IN (SELECT id FROM events WHERE stored_s < $1 ORDER BY stored_s, start_us LIMIT 1)", storedBeforeS) > 0;

    public bool ClearedAlerts(double storedBeforeS) =>
        db.Execute("DELETE FROM alerts WHERE number IN (SELECT number FROM alerts WHERE open = 0 AND stored_s < $1 ORDER BY number LIMIT 20)",
            storedBeforeS) > 0;

    /// <summary>Hands the freed pages back to the disk.</summary>
    public void Shrink() => db.Script("PRAGMA incremental_vacuum; PRAGMA wal_checkpoint(PASSIVE)");

    /// <summary>The running time at which a journal segment was first seen closed, which is now if it has not been seen before.</summary>
    public double SegmentClosedS(long firstSequence)
    {
        if (db.Scalar("SELECT stored_s FROM journal_ages WHERE first_sequence = $1", firstSequence) is double closedS)
        {
            return closedS;
        }
        var nowS = store.RunningTime.NowS;
        db.Execute("INSERT INTO journal_ages VALUES ($1, $2)", firstSequence, nowS);
        return nowS;
    }

    public void ForgetSegmentsBefore(long firstSequence) => db.Execute("DELETE FROM journal_ages WHERE first_sequence < $1", firstSequence);

    // Windows are numbered as they are stored, so only the first few need be looked at.
    private int Windows(double storedBeforeS) =>
        db.Execute("DELETE FROM windows WHERE number IN (SELECT number FROM windows ORDER BY number LIMIT $2) AND stored_s < $1", storedBeforeS, Rows);
}
