using BridgeMonitor.Core.Settings;
using BridgeMonitor.Storage.Database;
using BridgeMonitor.Storage.Influx;
using CsCheck;
using static BridgeMonitor.Storage.Tests.Examples;

namespace BridgeMonitor.Storage.Tests.Influx;

public sealed class RealServerTests : IDisposable
{
    private readonly Store store = Store.Temporary("Main St, span=2", feedsInflux: true);
    private readonly List<string> warnings = [];

    public void Dispose() => store.Dispose();

    [Fact]
    public async Task Points_wait_for_an_absent_influxd_which_then_gets_its_database_and_each_point_once()
    {
        using var server = await Influxd.StartAsync();
        var settings = new InfluxSettings { Url = server.Url, Database = "my \"bridge\"" };
        server.Stop();
        var points = Enumerable.Range(0, 100).Select(n => Mode(T0 + n + 0.000001, 1e-7 * n)).ToArray();
        store.Trends.Write([.. points, .. points]);
        store.Alerts.Save(Alert("a"));
        store.Alerts.Save(Alert("a", AlertState.Cleared));

        Assert.Contains("cannot reach", await DrainAsync(settings));
        await server.RestartAsync();
        Assert.Null(await DrainAsync(settings));

        var rows = await server.QueryAsync(settings.Database, "SELECT * FROM mode");
        Assert.Equal(points.Select(point => point.Fields["frequency_hz"]), rows.Select(row => (double)row["frequency_hz"]!));
        Assert.Equal((1767225600000001, store.Site), ((long)rows[0]["time"]!, (string?)rows[0]["site"]));
        Assert.Equal("cleared", (string?)Assert.Single(await server.QueryAsync(settings.Database, "SELECT * FROM alert"))["state"]);
    }

    [Fact]
    public async Task A_line_that_influxd_rejects_does_not_block_the_rest()
    {
        using var server = await Influxd.StartAsync();
        var settings = new InfluxSettings { Url = server.Url, Database = "bridge" };
        store.Trends.Write([Mode(T0, 1)]);
        Assert.Null(await DrainAsync(settings));
        store.Outbox.Enqueue(InfluxCourier.Queue, "mode frequency_hz=\"a word\" 1767225601000000000");
        store.Trends.Write([Mode(1e11, 2), Mode(T0 + 2, 3)]);

        Assert.Null(await DrainAsync(settings));

        Assert.Equal(2, (await server.QueryAsync("bridge", "SELECT * FROM mode")).Count);
        Assert.Equal(2, store.Outbox.RefusedCount());
        Assert.Contains("conflict", store.Outbox.Refused(2)[1].Reason);
    }

    [Fact]
    public async Task A_wrong_password_and_a_database_that_the_user_may_not_create_are_shown_and_the_points_wait()
    {
        using var server = await Influxd.StartAsync(password: "admins");
        await server.QueryAsync("", "CREATE USER gateway WITH PASSWORD 'right'");
        var settings = new InfluxSettings { Url = server.Url, Database = "bridge", Username = "gateway", Password = new Secret("right") };
        store.Trends.Write([Mode(T0, 1)]);

        Assert.Contains("credentials", await DrainAsync(settings with { Password = new Secret("wrong") }));
        Assert.Contains("no database 'bridge'", await DrainAsync(settings));
        await server.QueryAsync("", "CREATE DATABASE bridge; GRANT WRITE ON bridge TO gateway");
        Assert.Null(await DrainAsync(settings));

        Assert.Single(await server.QueryAsync("bridge", "SELECT * FROM mode"));
    }

    [Fact]
    public async Task No_name_breaks_a_line()
    {
        using var server = await Influxd.StartAsync();
        var random = new PCG(1, 2026);
        var names = Gen.Char["a ,=\"\\\n\r\t#'é"].Array[1, 6].Select(chars => new string(chars)).List[300].Generate(random, null, out _);
        store.Trends.Write(names.Select((name, n) =>
            TrendPoint.Of("m", T0 + n, ("n", n)).Tagged("name", name) with { Text = new Dictionary<string, string> { ["text"] = name } }));
        store.Trends.Write(names.Select((name, n) => TrendPoint.Of(name, T0 + n, ("n", n), ($"{name}f", 1), ("time", 1)).Tagged(name, name)));

        Assert.Null(await DrainAsync(new InfluxSettings { Url = server.Url, Database = "bridge" }));

        Assert.Empty(store.Outbox.Refused(9));
        var rows = await server.QueryAsync("bridge", "SELECT * FROM m");
        Assert.Equal(names.Select(name => string.Concat(name.Select(c => char.IsControl(c) ? ' ' : c))), rows.Select(row => (string?)row["text"]));
        Assert.Equal(names.Select(name => string.Concat(name.Select(c => char.IsControl(c) ? '_' : c == '\\' ? '/' : c))),
            rows.Select(row => (string?)row["name"]));
        Assert.Equal(2 * names.Count, (await server.QueryAsync("bridge", "SELECT n FROM /.*/")).Count);
    }

    [Fact]
    public async Task The_version_2_path_reaches_victoria_metrics()
    {
        using var server = await VictoriaMetrics.StartAsync();
        store.Trends.Write(Enumerable.Range(0, 50).Select(n => Mode(1.6e9 + n, 2.5)));

        Assert.Null(await DrainAsync(new InfluxSettings { Url = server.Url, Bucket = "bridge", Org = "county", Token = new Secret("token") }));

        await Wait.UntilAsync(async () => (await server.ExportAsync("mode_frequency_hz")).Count == 50, "the points");
        var (labels, timeMs, value) = (await server.ExportAsync("mode_frequency_hz"))[0];
        Assert.Equal((store.Site, 1_600_000_000_000, 2.5), ((string?)labels["site"], timeMs, value));
    }

    private async Task<string?> DrainAsync(InfluxSettings settings)
    {
        using var courier = new InfluxCourier(settings, store.Outbox, warnings.Add, new SkippingClock());
        await courier.DrainAsync(CancellationToken.None);
        return courier.Problem;
    }
}
