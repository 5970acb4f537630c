namespace BridgeMonitor.Storage.Database;

internal readonly record struct FieldRange(double Mean, double Min, double Max);

/// <summary>Neighbouring points of a series, drawn as one. The extremes keep a spike visible however far the plot is zoomed out.</summary>
/// <param name="TimeS">The mean time of its points.</param>
internal sealed record TrendBucket(double TimeS, long Count, IReadOnlyDictionary<string, FieldRange> Fields);

/// <summary>Sums of each numeric field over quarter hours and over four hours, so that a long plot need not read every point.</summary>
internal sealed class Rollups(Sqlite db)
{
    public const long WidestUs = 4 * 3600 * 1_000_000L;
    private static readonly long[] WidthsUs = [900 * 1_000_000L, WidestUs];

    public static long Floor(long timeUs, long widthUs) => timeUs - (timeUs % widthUs + widthUs) % widthUs;

    /// <summary>Adds points that were not in the series before.</summary>
    public void Add(long series, IReadOnlyList<(long TimeUs, IReadOnlyDictionary<string, double> Fields)> points)
    {
        foreach (var widthUs in WidthsUs)
        {
            var buckets = new Buckets(widthUs);
            foreach (var (timeUs, fields) in points)
            {
                buckets.Add(timeUs, fields);
            }
            foreach (var ((startUs, field), sums) in buckets.Cells)
            {
                db.Execute(
                    """
                    INSERT INTO rollups VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) ON CONFLICT DO UPDATE SET
                        count = count + $5, sum = sum + $6, min = min(min, $7), max = max(max, $8), offset_sum_us = offset_sum_us + $9
                    """,
                    series, widthUs, startUs, field, sums.Count, sums.Sum, sums.Min, sums.Max, sums.OffsetSumUs);
            }
        }
    }

    /// <summary>Sums a widest span afresh from whatever points it now has, since an extreme cannot be subtracted.</summary>
    public void Rebuild(long series, long startUs)
    {
        foreach (var widthUs in WidthsUs)
        {
            db.Execute("DELETE FROM rollups WHERE series = $1 AND width_us = $2 AND start_us BETWEEN $3 AND $4",
                series, widthUs, startUs, startUs + WidestUs - 1);
        }
        Add(series, Points(series, startUs, startUs + WidestUs - 1));
    }

    /// <summary>Buckets of about the given width. Those at the ends may reach past the range by less than one bucket.</summary>
    public IReadOnlyList<TrendBucket> Read(long series, long fromUs, long toUs, long bucketUs)
    {
        var widthUs = WidthsUs.LastOrDefault(width => width <= 2 * bucketUs);
        if (widthUs == 0)
        {
            var fine = new Buckets(bucketUs);
            Points(series, fromUs, toUs).ForEach(point => fine.Add(point.TimeUs, point.Fields));
            return fine.ToList();
        }
        var buckets = new Buckets((bucketUs + widthUs / 2) / widthUs * widthUs);
        db.Each(
            "SELECT start_us, field, count, sum, min, max, offset_sum_us FROM rollups WHERE series = $1 AND width_us = $2 AND start_us BETWEEN $3 AND $4",
            row => buckets.Add(row.GetInt64(0), row.GetString(1),
                new Sums(row.GetInt64(2), row.GetDouble(3), row.GetDouble(4), row.GetDouble(5), row.GetDouble(6))),
            series, widthUs, Floor(fromUs, widthUs), toUs);
        return buckets.ToList();
    }

    private List<(long TimeUs, IReadOnlyDictionary<string, double> Fields)> Points(long series, long fromUs, long toUs) => db.Query(
        "SELECT time_us, fields FROM points WHERE series = $1 AND time_us BETWEEN $2 AND $3",
        row => (row.GetInt64(0), (IReadOnlyDictionary<string, double>)PointFields.Read(row.GetString(1)).Numbers), series, fromUs, toUs);

    /// <param name="OffsetSumUs">The sum of the points' times, each counted from the start of the bucket.</param>
    private readonly record struct Sums(long Count, double Sum, double Min, double Max, double OffsetSumUs);

    private sealed class Buckets(long widthUs)
    {
        public Dictionary<(long StartUs, string Field), Sums> Cells { get; } = [];

        public void Add(long timeUs, IReadOnlyDictionary<string, double> fields)
        {
            foreach (var (field, value) in fields)
            {
                Add(timeUs, field, new Sums(1, value, value, value, 0));
            }
        }

        public void Add(long timeUs, string field, Sums more)
        {
            var startUs = Floor(timeUs, widthUs);
            more = more with { OffsetSumUs = more.OffsetSumUs + (double)more.Count * (timeUs - startUs) };
            Cells[(startUs, field)] = Cells.TryGetValue((startUs, field), out var sums)
                ? new(sums.Count + more.Count, sums.Sum + more.Sum,
                    Math.Min(sums.Min, more.Min), Math.Max(sums.Max, more.Max), sums.OffsetSumUs + more.OffsetSumUs)
                : more;
        }

        public List<TrendBucket> ToList() => [.. Cells.GroupBy(cell => cell.Key.StartUs).OrderBy(cells => cells.Key).Select(cells =>
        {
            var fullest = cells.MaxBy(cell => cell.Value.Count).Value;
            var fields = cells.ToDictionary(cell => cell.Key.Field, cell => new FieldRange(cell.Value.Sum / cell.Value.Count, cell.Value.Min, cell.Value.Max));
            return new TrendBucket((cells.Key + fullest.OffsetSumUs / fullest.Count) / 1e6, fullest.Count, fields);
        })];
    }
}
