using System.ComponentModel;
using BridgeMonitor.Host.Daemon;
using BridgeMonitor.Storage.Database;

namespace BridgeMonitor.Host.Web.Api;

internal sealed record SeriesSummary(string Measurement, IReadOnlyDictionary<string, string> Tags, DateTime First, DateTime Last);

internal sealed record SeriesList(IReadOnlyList<SeriesSummary> Series);

internal sealed record FieldColumns(
    [property: Description("One entry for each of time_s; null where the field is absent.")] float?[] Mean,
    [property: Description("Left out where the series is not thinned.")] float?[]? Min,
    [property: Description("Left out where the series is not thinned.")] float?[]? Max);

internal sealed record SeriesColumns(
    IReadOnlyDictionary<string, string> Tags,
    [property: Description("True where an entry stands for several stored points.")] bool Thinned,
    double[] TimeS,
    IReadOnlyDictionary<string, FieldColumns> Fields);

internal sealed record TrendsReply(IReadOnlyList<SeriesColumns> Series);

internal static class TrendRoutes
{
    public static SeriesList List(Gateway gateway) => new([.. gateway.Context.Store.Trends.Series()
        .Select(series => new SeriesSummary(series.Measurement, series.Tags, UtcTime.ToDate(series.FirstS), UtcTime.ToDate(series.LastS)))]);

    public static TrendsReply Read(
        Gateway gateway,
        [Description("Such as mode, mode_change, parameter or environment.")] string measurement,
        [Description(QueryValues.TimeHelp)] string? from,
        [Description(QueryValues.TimeHelp)] string? to,
        [Description("Only the series with one of these as a tag's value, such as a mode's name; repeat it for each.")] string[]? tag,
        [Description("Only these fields; repeat it for each.")] string[]? field,
        [Description(QueryValues.PointsHelp)] int points = 1000)
    {
        var (fromS, toS) = QueryValues.Range(from, to);
        QueryValues.Count("points", points);
        var trends = gateway.Context.Store.Trends;
        return new([.. trends.Series()
            .Where(series => series.Measurement == measurement && (tag is null or [] || series.Tags.Values.Any(tag.Contains)))
            .Select(series => Columns(series, trends.Thinned(series.Id, fromS, toS, points), field))
            .Where(columns => columns.TimeS.Length > 0)]);
    }

    private static SeriesColumns Columns(TrendSeries series, IReadOnlyList<TrendBucket> buckets, string[]? wanted)
    {
        var thinned = buckets.Any(bucket => bucket.Count > 1);
        var names = buckets.SelectMany(bucket => bucket.Fields.Keys).Distinct().Where(name => wanted is null or [] || wanted.Contains(name));
        var fields = names.ToDictionary(name => name, name => new FieldColumns(
            Column(name, range => range.Mean), thinned ? Column(name, range => range.Min) : null, thinned ? Column(name, range => range.Max) : null));
        return new(series.Tags, thinned, [.. buckets.Select(bucket => Math.Round(bucket.TimeS, 3))], fields);

        float?[] Column(string name, Func<FieldRange, double> pick) =>
            Drawn.Values(buckets.Select(bucket => bucket.Fields.TryGetValue(name, out var range) ? pick(range) : double.NaN));
    }
}
