using BridgeMonitor.Core.Persistence;

namespace BridgeMonitor.Storage.Database;

/// <summary>An item that its destination would not take.</summary>
internal sealed record RefusedItem(string Destination, string Payload, string Reason, double TimeS);

internal sealed class OutboxTable(Sqlite db, TimeProvider clock) : IOutbox
{
    private const int MostRefused = 10_000;

    public void Enqueue(string destination, string payload) =>
        db.Execute("INSERT INTO outbox (destination, payload, queued_s) VALUES ($1, $2, $3)", destination, payload, clock.NowS());

    public IReadOnlyList<OutboxItem> Peek(string destination, int most) => db.Query(
        "SELECT id, payload, queued_s FROM outbox WHERE destination = $1 ORDER BY id LIMIT $2",
        row => new OutboxItem(row.GetInt64(0), row.GetString(1), row.GetDouble(2)), destination, most);

    public void Remove(IEnumerable<long> ids) => db.Execute("DELETE FROM outbox WHERE id IN (SELECT value FROM json_each($1))", Json.Write(ids));

    public void SetAside(long id, string reason) => db.Atomically(() =>
    {
        db.Execute("INSERT INTO refused (destination, payload, reason, time_s) SELECT destination, payload, $2, $3 FROM outbox WHERE id = $1",
            id, reason, clock.NowS());
        db.Execute("DELETE FROM refused WHERE id <= (SELECT max(id) FROM refused) - $1", MostRefused);
        Remove([id]);
    });

    public OutboxBacklog Backlog(string destination) =>
        new(db.Integer("SELECT count(*) FROM outbox WHERE destination = $1", destination), Peek(destination, 1) is [var oldest] ? oldest.QueuedS : null);

    /// <summary>Newest first.</summary>
    public IReadOnlyList<RefusedItem> Refused(int most) => db.Query(
        "SELECT destination, payload, reason, time_s FROM refused ORDER BY id DESC LIMIT $1",
        row => new RefusedItem(row.GetString(0), row.GetString(1), row.GetString(2), row.GetDouble(3)), most);

    /// <summary>How many were ever refused, including those no longer kept.</summary>
    public long RefusedCount() => db.Integer("SELECT max(id) FROM refused");
}
