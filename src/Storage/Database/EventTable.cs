using BridgeMonitor.Storage.Journaling;
using Microsoft.Data.Sqlite;
using static BridgeMonitor.Storage.Database.Sqlite;

namespace BridgeMonitor.Storage.Database;

/// <param name="PeakMS2">The largest absolute acceleration, in m/s².</param>
internal sealed record StoredEvent(string Id, double StartS, string? Station, double PeakMS2, int ChannelCount, string ReportJson);

internal sealed record EventQuery
{
    public double? FromS { get; init; }

    public double? ToS { get; init; }

    public string? Station { get; init; }

    public double? MinPeakMS2 { get; init; }

    public int Most { get; init; } = int.MaxValue;
}

/// <summary>Earthquakes, each with its report and its own copy of the samples, which outlives the journal.</summary>
internal sealed class EventTable(Sqlite db, RunningTime running)
{
    private const string Select = "SELECT id, start_us, station, peak_m_s2, channel_count, report FROM events";

    /// <summary>Adds the event, or replaces the one with its id.</summary>
    /// <param name="record">Null keeps the samples already stored.</param>
    public void Save(StoredEvent quake, SampleBlock? record) => db.Execute(
        "REPLACE INTO events VALUES ($1, $2, $3, $4, $5, $6, $7, coalesce($8, (SELECT record FROM events WHERE id = $1)))",
        quake.Id, Microseconds(quake.StartS), quake.Station, quake.PeakMS2, quake.ChannelCount, running.NowS, quake.ReportJson,
        record is null ? null : BlockEncoder.EncodeAlone(record));

    public StoredEvent? Find(string id) => db.Query($"{Select} WHERE id = $1", Map, id).SingleOrDefault();

    public SampleBlock? Record(string id) =>
        db.Scalar("SELECT record FROM events WHERE id = $1", id) is byte[] bytes ? new BlockDecoder().Decode(bytes) : null;

    /// <summary>Newest first.</summary>
    public IReadOnlyList<StoredEvent> Search(EventQuery query) => db.Query(
        $"{Select} WHERE start_us BETWEEN $1 AND $2 AND ($3 IS NULL OR station = $3 COLLATE NOCASE) AND peak_m_s2 >= $4 ORDER BY start_us DESC, id LIMIT $5",
        Map, Microseconds(query.FromS ?? double.MinValue), Microseconds(query.ToS ?? double.MaxValue), query.Station, query.MinPeakMS2 ?? 0, query.Most);

    private static StoredEvent Map(SqliteDataReader row) =>
        new(row.GetString(0), row.Seconds(1), row.TextOrNull(2), row.GetDouble(3), row.GetInt32(4), row.GetString(5));
}
