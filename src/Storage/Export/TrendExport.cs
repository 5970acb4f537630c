using System.Globalization;
using BridgeMonitor.Storage.Database;

namespace BridgeMonitor.Storage.Export;

/// <summary>Trend points as one table in time order: a row for each point, and a column for each tag and each field that occurs.</summary>
internal sealed class TrendExport
{
    private readonly Store store;
    private readonly double fromS;
    private readonly double toS;
    private readonly TrendSeries[] series;
    private readonly string[] tags;
    private readonly string[] fields;

    /// <param name="measurements">Empty for all.</param>
    public TrendExport(Store store, IReadOnlyList<string> measurements, double fromS, double toS)
    {
        (this.store, this.fromS, this.toS) = (store, fromS, toS);
        var all = store.Trends.Series();
        var known = all.Select(one => one.Measurement).Distinct().ToList();
        if (measurements.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new InputException($"There is no measurement '{unknown}'. The store holds {(known.Count == 0 ? "no trends" : string.Join(", ", known))}.");
        }
        series = [.. all.Where(one => (measurements.Count == 0 || measurements.Contains(one.Measurement)) && one.LastS >= fromS && one.FirstS <= toS)];
        tags = [.. series.SelectMany(one => one.Tags.Keys).Distinct()];
        fields = [.. series.SelectMany(one => store.Trends.FieldNames(one.Id, fromS, toS)).Distinct()];
    }

    // `parameter` is a tag of one measurement and a field of another. They share a column.
    public IReadOnlyList<string> Headings => ["time", "site", "measurement", .. tags.Union(fields)];

    /// <param name="quote">Makes one safe cell of a text.</param>
    public IEnumerable<string[]> Rows(Func<string, string> quote)
    {
        var columns = tags.Union(fields).ToArray();
        return InTimeOrder().Select(point => (string[])
        [
            UtcTime.Format(point.TimeS), quote(store.Site), quote(point.Measurement),
            .. columns.Select(name => point.Fields.TryGetValue(name, out var value)
                ? value.ToString("R", CultureInfo.InvariantCulture)
                : quote(point.Tags.GetValueOrDefault(name) ?? point.Text?.GetValueOrDefault(name) ?? "")),
        ]);
    }

    private IEnumerable<TrendPoint> InTimeOrder()
    {
        var heads = new PriorityQueue<IEnumerator<TrendPoint>, (double TimeS, int Order)>();
        void Advance(IEnumerator<TrendPoint> points, int order)
        {
            if (points.MoveNext())
            {
                heads.Enqueue(points, (points.Current.TimeS, order));
            }
        }

        for (var order = 0; order < series.Length; order++)
        {
            Advance(store.Trends.Read(series[order].Id, fromS, toS).GetEnumerator(), order);
        }
        while (heads.TryDequeue(out var points, out var place))
        {
            yield return points.Current;
            Advance(points, place.Order);
        }
    }
}
