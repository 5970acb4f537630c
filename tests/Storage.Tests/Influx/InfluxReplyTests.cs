using BridgeMonitor.Core.Settings;
using BridgeMonitor.Storage.Database;
using BridgeMonitor.Storage.Influx;
using static BridgeMonitor.Storage.Tests.Examples;

namespace BridgeMonitor.Storage.Tests.Influx;

public sealed class InfluxReplyTests : IDisposable
{
    private const string Token = "s3cr3t";
    private readonly Store store = Store.Temporary("demo", feedsInflux: true);
    private readonly SkippingClock clock = new();
    private readonly List<string> warnings = [];
    private readonly string[] lines;

    public InfluxReplyTests()
    {
        store.Trends.Write(Enumerable.Range(0, 40).Select(n => Mode(T0 + n, n)));
        lines = [.. store.Outbox.Peek(InfluxCourier.Queue, 99).Select(item => item.Payload)];
    }

    public void Dispose() => store.Dispose();

    [Fact]
    public async Task Versions_2_and_3_get_the_bucket_the_org_and_the_token()
    {
        using var server = new FakeInflux(_ => new(204));

        Assert.Null(await DrainAsync(server));

        var request = Assert.Single(server.Requests);
        Assert.Equal(("/api/v2/write?bucket=a%26b&org=my%20org&precision=ns", $"Token {Token}"), (request.PathAndQuery, request.Authorization));
        Assert.Equal(lines, request.Lines);
    }

    [Theory]
    [InlineData(429, "", null, "429")]
    [InlineData(500, "timeout", null, "500")]
    [InlineData(503, "", null, "503")]
    [InlineData(401, $"bad header Token {Token}", null, "credentials")]
    [InlineData(403, "", null, "credentials")]
    [InlineData(404, "bucket not found", null, "no bucket 'a&b'")]
    [InlineData(400, """{"code":"invalid","message":"Please provide either orgID or org"}""", null, "orgID")]
    [InlineData(400, "Client sent an HTTP request to an HTTPS server.", null, "HTTPS")]
    [InlineData(400, "unknown endpoint", null, "endpoint")]
    [InlineData(302, "", "Location: /login", "302")]
    [InlineData(200, "<html>Log in</html>", "Content-Type: text/html", "web page")]
    public async Task When_the_fault_is_not_in_the_lines_it_is_shown_and_they_wait(int status, string body, string? header, string shown)
    {
        using var server = new FakeInflux(_ => new(status, body, header));

        var problem = await DrainAsync(server);

        Assert.Contains(shown, problem);
        Assert.DoesNotContain(Token, problem + Assert.Single(warnings));
        Assert.Equal(40, store.Outbox.Backlog(InfluxCourier.Queue).Count);
    }

    [Fact]
    public async Task A_server_that_never_answers_is_a_time_out_and_the_lines_wait()
    {
        using var server = new FakeInflux(_ => new(0));

        Assert.Contains("did not answer", await DrainAsync(server, timeoutS: 0.1));
        Assert.Equal(40, store.Outbox.Backlog(InfluxCourier.Queue).Count);
    }

    [Fact]
    public async Task A_request_that_is_too_large_is_split_in_order()
    {
        using var server = new FakeInflux(request => new(request.Lines.Length > 7 ? 413 : 204));

        Assert.Null(await DrainAsync(server));
        Assert.Equal(lines, server.Accepted);
    }

    [Theory]
    [InlineData(400, """{"code":"invalid","message":"unable to parse 'x': missing fields"}""")]
    [InlineData(400, """{"error":"partial write of line protocol occurred"}""")]
    [InlineData(422, "")]
    [InlineData(413, "")]
    public async Task Only_the_rejected_lines_are_set_aside(int status, string body)
    {
        string[] bad = [lines[3], lines[39]];
        using var server = new FakeInflux(request => request.Lines.Intersect(bad).Any() ? new(status, body) : new(204));

        Assert.Null(await DrainAsync(server));
        Assert.Equal(lines.Except(bad), server.Accepted);
        Assert.Equal(bad.Reverse(), store.Outbox.Refused(9).Select(item => item.Payload));
    }

    [Fact]
    public async Task Retries_back_off_to_30_s_honour_retry_after_and_end_in_delivery()
    {
        var tries = 0;
        using var server = new FakeInflux(_ => ++tries switch { < 12 => new(503), 12 => new(429, "", "Retry-After: 90"), _ => new(204) });
        using var courier = Courier(server);
        using var stop = new CancellationTokenSource();

        var running = courier.RunAsync(stop.Token);
        await Wait.UntilAsync(() => store.Outbox.Backlog(InfluxCourier.Queue).Count == 0, "delivery");
        await stop.CancelAsync();
        await running;

        Assert.InRange(clock.PausesS[0], 0.3, 0.5);
        Assert.All(clock.PausesS[6..11], pauseS => Assert.InRange(pauseS, 22, 30));
        Assert.Equal(90, clock.PausesS[11]);
        Assert.Equal(lines, server.Accepted);
        Assert.Null(courier.Problem);
    }

    [Theory]
    [InlineData("127.0.0.1:8086", "db", null, "url")]
    [InlineData("http://user:password@127.0.0.1", "db", null, "url")]
    [InlineData("http://127.0.0.1", null, null, "")]
    [InlineData("http://127.0.0.1", "db", "bucket", "")]
    public void Settings_that_cannot_work_are_refused(string url, string? database, string? bucket, string key) =>
        Assert.Equal(key, Assert.Single(new InfluxSettings { Url = url, Database = database, Bucket = bucket }.Check()).Key);

    private InfluxCourier Courier(FakeInflux server, double timeoutS = 120) =>
        new(new() { Url = server.Url, Bucket = "a&b", Org = "my org", Token = new Secret(Token), Timeout = timeoutS }, store.Outbox, warnings.Add, clock);

    /// <summary>Gives the problem that is left, if any.</summary>
    private async Task<string?> DrainAsync(FakeInflux server, double timeoutS = 120)
    {
        using var courier = Courier(server, timeoutS);
        Assert.Equal(await courier.DrainAsync(CancellationToken.None), courier.Problem is null);
        return courier.Problem;
    }
}
