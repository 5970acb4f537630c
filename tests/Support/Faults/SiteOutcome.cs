using System.Text.Json.Nodes;
using BridgeMonitor.Storage;
using BridgeMonitor.Storage.Database;
using Xunit;

namespace BridgeMonitor.Support.Faults;

/// <summary>What a finished run has stored.</summary>
internal sealed record SiteOutcome(IReadOnlyList<WindowRecord> Windows, IReadOnlyList<TrendPoint> Points, IReadOnlyList<Alert> Alerts)
{
    /// <summary>The gateway's own gauges are left out: they describe the run, and not the bridge.</summary>
    public static SiteOutcome Read(string data)
    {
        using var folder = DataFolder.Open(data, site: null);
        var store = folder.Store;
        var points = store.Trends.Series().Where(series => series.Measurement != "gateway").SelectMany(series => store.Trends.Read(series.Id, 0, 1e11));
        return new(store.Windows.List(0, 1e11), [.. points], store.Alerts.List(openOnly: false));
    }

    /// <summary>Every number, under a key made of its measurement, tags, field and time.</summary>
    public Dictionary<string, double> Numbers() =>
        Points.SelectMany(point => point.Fields.Select(field => KeyValuePair.Create(Key(point.Measurement, point.Tags, field.Key, point.TimeS), field.Value))).ToDictionary();

    /// <summary>Requires that the database holds exactly the points of the store, and that the subscriber heard of exactly its alerts.</summary>
    public async Task AssertDeliveredAsync(StreamedSite site)
    {
        var numbers = Numbers();
        Dictionary<string, double> served = [];
        await Wait.UntilAsync(async () => (served = await ServedAsync(site.Database)).Count >= numbers.Count, "the database to show every point");
        Assert.Equal(numbers.Keys.Order(), served.Keys.Order());
        // VictoriaMetrics keeps about twelve digits.
        Assert.All(numbers, number => Assert.Equal(number.Value, served[number.Key], 1e-9 * Math.Abs(number.Value) + 1e-12));

        IEnumerable<string> Heard() => site.Client.Received.Select(message => (string)JsonNode.Parse(message.Text)!["id"]!).Distinct().Order();
        await Wait.UntilAsync(() => Heard().Count() >= Alerts.Count, "the subscriber to hear of every alert");
        Assert.Equal(Alerts.Select(alert => alert.Id).Order(), Heard());
    }

    private static string Key(string measurement, IEnumerable<KeyValuePair<string, string>> tags, string field, double timeS) =>
        $"{measurement} {string.Join(',', tags.Where(tag => tag.Key != "site").OrderBy(tag => tag.Key).Select(tag => tag.Value))} {field} {timeS:F2}";

    private async Task<Dictionary<string, double>> ServedAsync(DatabaseServer database)
    {
        Dictionary<string, double> served = [];
        foreach (var points in Points.GroupBy(point => point.Measurement))
        {
            var tags = points.SelectMany(point => point.Tags.Keys).Distinct().ToList();
            IEnumerable<KeyValuePair<string, string>> TagsOf(JsonObject row) => tags.Where(tag => row[tag] is not null).Select(tag => KeyValuePair.Create(tag, (string)row[tag]!));
            var rows = database is Influxd influx ? await influx.QueryAsync("bridge", $"SELECT * FROM \"{points.Key}\"") : null;
            foreach (var field in points.SelectMany(point => point.Fields.Keys).Distinct())
            {
                var samples = rows?.Where(row => row[field] is not null).Select(row => (row, (long)row["time"]! / 1000, (double)row[field]!))
                    ?? await ((VictoriaMetrics)database).ExportAsync($"{points.Key}_{field}");
                foreach (var (labels, timeMs, value) in samples)
                {
                    served[Key(points.Key, TagsOf(labels), field, timeMs / 1e3)] = value;
                }
            }
        }
        return served;
    }
}
