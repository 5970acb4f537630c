using System.Net;
using System.Text.Json.Nodes;
using BridgeMonitor.Storage.Database;

namespace BridgeMonitor.Host.Tests.Web;

/// <summary>What the status, <c>/healthz</c> and <c>/metrics</c> say of the monitor itself.</summary>
public sealed class MonitorStateTests : IAsyncDisposable
{
    private const string Secret = "s3cret-never-shown";
    private readonly ServedGateway served = new();

    public ValueTask DisposeAsync() => served.DisposeAsync();

    [Theory]
    [InlineData(401, "token")]
    [InlineData(404, "bucket")]
    public async Task A_bad_token_a_missing_database_and_a_failing_subscriber_are_shown_without_their_secrets(int status, string words)
    {
        var url = $"http://127.0.0.1:{Loopback.FreePort()}";
        using var server = new HttpListener { Prefixes = { url + "/" } };
        server.Start();
        _ = Task.Run(async () =>
        {
            while (server.IsListening)
            {
                var call = await server.GetContextAsync();
                call.Response.StatusCode = call.Request.RawUrl!.Contains("hook") ? 503 : status;
                call.Response.Close();
            }
        });
        await served.StartAsync(served.Settings($$"""
            influxdb: { url: "{{url}}", bucket: bridge, org: county, token: {{Secret}} }
            alerts: { subscribers: [{ type: webhook, name: duty, url: "{{url}}/hook/{{Secret}}" }] }
            """));
        served.Raise("gateway/test", AlertKind.Gateway, "A test.");
        await Wait.UntilAsync(async () => (await ProblemsAsync()).Count == 2, "both deliveries to fail");

        var problems = await ProblemsAsync();
        Assert.Contains(problems, problem => problem.Contains("subscriber duty") && problem.EndsWith("Waiting to be sent: 1."));
        Assert.Contains(problems, problem => problem.Contains("influx", StringComparison.OrdinalIgnoreCase) && problem.Contains(words));
        var (gateway, metrics) = (await served.GetAsync("gateway"), await served.Http.GetStringAsync("/metrics"));
        Assert.All(gateway["deliveries"]!.AsArray(), delivery => Assert.NotNull(delivery!["waiting_since"]));
        Assert.Contains("""bridgemon_outbox_items{destination="subscriber duty",site="test"} 1""", metrics);
        Assert.DoesNotContain(Secret, $"{string.Concat(problems)}{gateway}{metrics}");
    }

    [Fact]
    public async Task Input_set_aside_refused_points_and_failed_windows_are_shown_with_their_reasons()
    {
        await served.StartAsync();
        Assert.Empty(await ProblemsAsync());
        var store = served.Gateway.Context.Store;
        served.Gateway.Intake.SetAside("sensors/deck", "{"u8, "the JSON is cut short");
        store.Outbox.Enqueue("influxdb", "a line");
        store.Outbox.SetAside(store.Outbox.Peek("influxdb", 1)[0].Id, "field type conflict");
        store.Windows.Record(new(0, 600, "", WindowOutcome.Failed, "the analysis failed: no convergence"));

        var (problems, gateway, metrics) = (await ProblemsAsync(), await served.GetAsync("gateway"), await served.Http.GetStringAsync("/metrics"));
        foreach (var (list, reason) in new[] { ("set_aside", "cut short"), ("refused", "type conflict"), ("unanalysed", "no convergence") })
        {
            Assert.Contains(problems, problem => problem.Contains(reason));
            Assert.Equal(1, (int)gateway[list]!["total"]!);
            Assert.Contains(reason, (string)gateway[list]!["latest"]![0]!["reason"]!);
        }
        Assert.Contains("""bridgemon_dropped_total{reason="set-aside",site="test"} 1""", metrics);
        Assert.Contains("""bridgemon_dropped_total{reason="refused",site="test"} 1""", metrics);
        Assert.Contains("""bridgemon_windows_total{outcome="failed",site="test"} 1""", metrics);
        Assert.Contains("""bridgemon_lag_seconds{site="test"} 0""", metrics);
    }

    [Fact]
    public async Task Healthz_fails_while_a_source_is_closed_and_names_nothing()
    {
        var source = new SilentSource();
        await served.StartAsync(simulated: source);
        Assert.Equal("ok\n", await served.Http.GetStringAsync("/healthz"));

        source.Problem = "the cable is out";
        using var reply = await served.Http.GetAsync("/healthz");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, reply.StatusCode);
        Assert.DoesNotContain("cable", await reply.Content.ReadAsStringAsync());
        Assert.Contains("the cable is out", Assert.Single(await ProblemsAsync()));
    }

    [Fact]
    public async Task Freshness_follows_the_data_and_not_one_stamp_from_the_future()
    {
        await served.StartAsync(served.Settings("http: { stale_after: 3600 }"));
        var nowS = Math.Floor(TimeProvider.System.NowS());
        Assert.Equal((true, false), Flags(await AfterWindowAsync(nowS - 7200, withMode: true)));
        Assert.Equal((false, false), Flags(await AfterWindowAsync(nowS - 900, withMode: true)));
        for (var missed = 1; missed <= 5; missed++)
        {
            Assert.Equal((false, missed == 5), Flags(await AfterWindowAsync(nowS - 900 + 60 * missed, withMode: false)));
        }
        await AfterWindowAsync(nowS + 4e8, withMode: true);
        var data = await AfterWindowAsync(nowS - 300, withMode: true);
        Assert.Equal((false, false), Flags(data));
        Assert.Equal(UtcTime.Format(nowS - 300), (string)data["newest"]!);

        static (bool Stale, bool Unanalysed) Flags(JsonNode data) => ((bool)data["stale"]!, (bool)data["unanalysed"]!);
    }

    private async Task<JsonNode> AfterWindowAsync(double endS, bool withMode)
    {
        var store = served.Gateway.Context.Store;
        store.Windows.Record(new(endS - 600, endS, "", WindowOutcome.Analysed));
        store.Trends.Write(withMode ? [TrendPoint.Of("mode", endS, ("frequency_hz", 2)).Tagged("mode", "m1")] : []);
        return (await served.GetAsync("status"))["data"]!;
    }

    private async Task<List<string>> ProblemsAsync() => [.. (await served.GetAsync("status"))["problems"]!.AsArray().Select(problem => (string)problem!)];
}
