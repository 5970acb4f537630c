using BridgeMonitor.Core.Persistence;
using BridgeMonitor.Storage.Influx;
using static BridgeMonitor.Storage.Database.Sqlite;

namespace BridgeMonitor.Storage.Database;

/// <summary>The points that share a measurement and tags, such as one mode's.</summary>
internal sealed record TrendSeries(long Id, string Measurement, IReadOnlyDictionary<string, string> Tags, double FirstS, double LastS);

/// <summary>Trend points, with InfluxDB's rules: measurement, tags and time identify one, and a second write adds its fields to the first.</summary>
/// <param name="influx">Where points are queued for InfluxDB; null where none is fed.</param>
internal sealed class TrendTable(Sqlite db, RunningTime running, string site, IOutbox? influx)
{
    private const int PageSize = 2000;
    private readonly Rollups rollups = new(db);

    public void Write(IEnumerable<TrendPoint> points) => db.Atomically(() =>
    {
        foreach (var series in points.Select(Finite).OfType<TrendPoint>().GroupBy(point => (point.Measurement, Tags: TagsKey(point))))
        {
            Write(SeriesId(series.Key.Measurement, series.Key.Tags), series);
        }
    });

    public IReadOnlyList<TrendSeries> Series() => db.Query(
        """
        SELECT id, measurement, tags, (SELECT min(time_us) FROM points WHERE series = id) AS first_us, (SELECT max(time_us) FROM points WHERE series = id)
        FROM series WHERE first_us IS NOT NULL ORDER BY measurement, id
        """,
        row => new TrendSeries(row.GetInt64(0), row.GetString(1), Json.Read<Dictionary<string, string>>(row.GetString(2)), row.Seconds(3), row.Seconds(4)));

    public TrendPoint? Latest(long seriesId) =>
        db.Scalar("SELECT max(time_us) FROM points WHERE series = $1", seriesId) is long lastUs ? Between(seriesId, lastUs, lastUs).FirstOrDefault() : null;

    /// <summary>Every point in a range, in time order. Read a page at a time, so that writers are never held up for long.</summary>
    public IEnumerable<TrendPoint> Read(long seriesId, double fromS, double toS) => Between(seriesId, Microseconds(fromS), Microseconds(toS));

    /// <summary>The names of the fields that occur in a range.</summary>
    public IReadOnlyList<string> FieldNames(long seriesId, double fromS, double toS) => db.Query(
        "SELECT DISTINCT field.key FROM points, json_each(fields) AS field WHERE series = $1 AND time_us BETWEEN $2 AND $3",
        row => row.GetString(0), seriesId, Microseconds(fromS), Microseconds(toS));

    /// <summary>The numeric fields over a range: point by point where there are few enough, else in about that many buckets.</summary>
    public IReadOnlyList<TrendBucket> Thinned(long seriesId, double fromS, double toS, int points)
    {
        const string InRange = "FROM points WHERE series = $1 AND time_us BETWEEN $2 AND $3";
        var (fromUs, toUs) = (Microseconds(fromS), Microseconds(toS));
        points = Math.Max(1, points);
        if (db.Scalar($"SELECT 1 {InRange} LIMIT 1 OFFSET $4", seriesId, fromUs, toUs, points) is null)
        {
            return rollups.Read(seriesId, fromUs, toUs, bucketUs: 1);
        }
        var spanUs = db.Integer($"SELECT (SELECT max(time_us) {InRange}) - (SELECT min(time_us) {InRange})", seriesId, fromUs, toUs);
        return rollups.Read(seriesId, fromUs, toUs, spanUs / points + 1);
    }

    /// <summary>Deletes up to <paramref name="most"/> four-hour spans of single series, the longest stored first, and gives their number.</summary>
    public int Prune(double storedBeforeS, int most)
    {
        var spans = db.Query("SELECT series, start_us FROM spans WHERE stored_s < $1 ORDER BY stored_s, start_us LIMIT $2",
            row => (Series: row.GetInt64(0), StartUs: row.GetInt64(1)), storedBeforeS, most);
        db.Atomically(() => spans.ForEach(span =>
        {
            db.Execute("DELETE FROM points WHERE series = $1 AND time_us BETWEEN $2 AND $3", span.Series, span.StartUs, span.StartUs + Rollups.WidestUs - 1);
            db.Execute("DELETE FROM spans WHERE series = $1 AND start_us = $2", span.Series, span.StartUs);
            rollups.Rebuild(span.Series, span.StartUs);
        }));
        return spans.Count;
    }

    private IEnumerable<TrendPoint> Between(long seriesId, long fromUs, long toUs)
    {
        var named = db.Query("SELECT measurement, tags FROM series WHERE id = $1",
            row => (Measurement: row.GetString(0), Tags: Json.Read<Dictionary<string, string>>(row.GetString(1))), seriesId);
        while (Page(seriesId, fromUs, toUs) is { Count: > 0 } page)
        {
            foreach (var (timeUs, fields) in page)
            {
                var (numbers, text) = PointFields.Read(fields);
                yield return new TrendPoint(named[0].Measurement, timeUs / 1e6, named[0].Tags, numbers) { Text = text };
            }
            fromUs = page[^1].TimeUs + 1;
        }
    }

    private List<(long TimeUs, string Fields)> Page(long seriesId, long fromUs, long toUs) => db.Query(
        "SELECT time_us, fields FROM points WHERE series = $1 AND time_us BETWEEN $2 AND $3 ORDER BY time_us LIMIT $4",
        row => (row.GetInt64(0), row.GetString(1)), seriesId, fromUs, toUs, PageSize);

    private void Write(long seriesId, IEnumerable<TrendPoint> points)
    {
        List<(long TimeUs, IReadOnlyDictionary<string, double> Fields)> added = [];
        HashSet<long> spans = [], rewrittenSpans = [];
        foreach (var point in points)
        {
            var (timeUs, fields) = (Microseconds(point.TimeS), PointFields.Write(point));
            var spanUs = Rollups.Floor(timeUs, Rollups.WidestUs);
            if (db.Execute("INSERT OR IGNORE INTO points VALUES ($1, $2, $3)", seriesId, timeUs, fields) == 1)
            {
                added.Add((timeUs, point.Fields));
            }
            else if (db.Execute("UPDATE points SET fields = json_patch(fields, $3) WHERE series = $1 AND time_us = $2 AND fields <> json_patch(fields, $3)",
                seriesId, timeUs, fields) == 1)
            {
                rewrittenSpans.Add(spanUs);
            }
            spans.Add(spanUs);
            influx?.Enqueue(InfluxCourier.Queue, LineProtocol.Format(point.Tagged("site", site)));
        }
        rollups.Add(seriesId, added);
        foreach (var spanUs in rewrittenSpans)
        {
            rollups.Rebuild(seriesId, spanUs);
        }
        foreach (var spanUs in spans)
        {
            db.Execute("REPLACE INTO spans VALUES ($1, $2, $3)", spanUs, seriesId, running.NowS);
        }
    }

    private long SeriesId(string measurement, string tags)
    {
        db.Execute("INSERT OR IGNORE INTO series (measurement, tags) VALUES ($1, $2)", measurement, tags);
        return db.Integer("SELECT id FROM series WHERE measurement = $1 AND tags = $2", measurement, tags);
    }

    private static string TagsKey(TrendPoint point) => Json.Write(new SortedDictionary<string, string>(point.Tags.ToDictionary(), StringComparer.Ordinal));

    /// <summary>The point without the fields that are not finite; null where nothing is left.</summary>
    private static TrendPoint? Finite(TrendPoint point)
    {
        if (!point.Fields.Values.All(double.IsFinite))
        {
            point = point with { Fields = point.Fields.Where(field => double.IsFinite(field.Value)).ToDictionary() };
        }
        return double.IsFinite(point.TimeS) && point.Fields.Count + (point.Text?.Count ?? 0) > 0 ? point : null;
    }
}
