using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;

namespace BridgeMonitor.Host.Tests.Web;

[Collection(nameof(DamagedBridge))]
public sealed class ApiTests(DamagedBridge bridge)
{
    private ServedGateway Served => bridge.Served;

    [Fact]
    public async Task Every_described_route_answers_as_described_with_data_and_without()
    {
        await using var empty = new ServedGateway();
        await empty.StartAsync();
        var description = await Served.GetAsync("openapi.json");
        var alert = Served.Raise("gateway/test", AlertKind.Gateway, "A test.");
        foreach (var (path, method, operation) in Operations(description))
        {
            var id = path.Contains("events") ? bridge.Earthquake.Id : method == "GET" ? bridge.Alert.Id : alert.Id;
            var url = path.Replace("{id}", Uri.EscapeDataString(id)).Replace("{measurement}", "mode?points=5");
            foreach (var served in new[] { Served, empty })
            {
                using var request = new HttpRequestMessage(new(method), url) { Content = method == "GET" ? null : JsonContent.Create(new { by = "a script" }) };
                using var reply = await served.Http.SendAsync(request);
                Assert.Equal((url, served == empty && path.Contains("{id}") ? HttpStatusCode.NotFound : HttpStatusCode.OK), (url, reply.StatusCode));
                var mediaType = reply.Content.Headers.ContentType!.MediaType!;
                var schema = operation["responses"]![$"{(int)reply.StatusCode}"]!["content"]![mediaType]!["schema"]!;
                var body = await reply.Content.ReadAsStringAsync();
                Assert.Empty(Violations(description, schema, mediaType == "text/html" ? body : JsonNode.Parse(body)!));
            }
        }
        // The check itself can fail.
        var status = await Served.GetAsync("status");
        status["verdict"]!["undescribed"] = 1;
        Assert.NotEmpty(Violations(description, new JsonObject { ["$ref"] = "#/components/schemas/StatusReply" }, status));
    }

    [Fact]
    public async Task The_manual_lists_exactly_the_described_routes()
    {
        var manual = await File.ReadAllTextAsync(Path.Combine(Repository.Root, "docs", "page-and-api.md"));
        Assert.Equal(
            Operations(await Served.GetAsync("openapi.json")).Select(operation => $"{operation.Method} {operation.Path}").Order(),
            Regex.Matches(manual, @"^\| `((?:GET|POST) /api/[^`]+)`", RegexOptions.Multiline).Select(match => match.Groups[1].Value).Order());
    }

    [Fact]
    public async Task Trends_are_the_stored_points_and_thinning_keeps_their_extremes()
    {
        var trends = Served.Gateway.Context.Store.Trends;
        var stored = trends.Read(trends.Series().Single(series => series.Measurement == "environment").Id, double.MinValue, double.MaxValue).ToList();
        var values = stored.Select(point => (float)point.Fields["value"]).ToList();

        var part = (await Served.GetAsync($"trends/environment?tag=air&from={UtcTime.Format(stored[2].TimeS)}&to={UtcTime.Format(stored[4].TimeS)}"))["series"]![0]!;
        Assert.Equal(values[2..5], Floats(part["fields"]!["value"]!["mean"]));
        Assert.False((bool)part["thinned"]!);

        var thinned = (await Served.GetAsync("trends/environment?points=3"))["series"]![0]!["fields"]!["value"]!;
        Assert.InRange(Floats(thinned["mean"]).Count, 2, 5);
        Assert.Equal((values.Min(), values.Max()), (Floats(thinned["min"]).Min(), Floats(thinned["max"]).Max()));
    }

    [Fact]
    public async Task A_thinned_signal_keeps_its_peak_and_its_spectrum_holds_its_power()
    {
        var samples = Served.Gateway.Context.Signal.Snapshot()!.Select(["n4"]).Samples[0];
        var envelope = Assert.Single((await Served.GetAsync("signal?channel=n4&points=7"))["channels"]!.AsArray())!;
        Assert.Equal(((float)samples.Min(), (float)samples.Max(), 7), (Floats(envelope["min"]).Min(), Floats(envelope["max"]).Max(), Floats(envelope["max"]).Count));

        var spectra = await Served.GetAsync("spectra?channel=n4");
        var power = Floats(spectra["channels"]![0]!["density"]).Sum() * (double)spectra["step_hz"]!;
        Assert.InRange(power / samples.Average(sample => sample * sample), 0.7, 1.3);
    }

    [Theory]
    [InlineData("trends/mode?from=yesterday", 400, "from")]
    [InlineData("trends/mode?from=2026-03-02&to=2026-03-01", 400, "later")]
    [InlineData("trends/mode?points=0", 400, "points must be from 1")]
    [InlineData("signal?points=many", 400, "points")]
    [InlineData("alerts?limit=-1", 400, "limit")]
    [InlineData("alerts/x'%20OR%201=1", 404, "There is no alert")]
    [InlineData("statuses", 404, "openapi.json")]
    [InlineData("../assets/..%2f..%2fbridgemon.dll", 404, "no such route")]
    public async Task A_bad_request_says_why(string route, int status, string words)
    {
        using var reply = await Served.Http.GetAsync($"/api/{route}");
        Assert.Equal(status, (int)reply.StatusCode);
        Assert.Contains(words, (string)(await reply.Content.ReadFromJsonAsync<JsonNode>())!["error"]!);
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("null")]
    [InlineData("{\"by\":")]
    [InlineData("{\"by\":\" \"}")]
    [InlineData("{\"by\":\"a\\r\\nBcc: b\"}")]
    public async Task An_acknowledgement_needs_a_name_on_one_line(string body)
    {
        var alert = Served.Raise($"gateway/{body}", AlertKind.Gateway, "A test.");
        using var reply = await Served.Http.PostAsync($"/api/alerts/{alert.Id}/acknowledge", new StringContent(body, Encoding.UTF8, "application/json"));
        Assert.Equal(HttpStatusCode.BadRequest, reply.StatusCode);
        Assert.Equal("raised", (string)(await Served.GetAsync($"alerts/{alert.Id}"))["state"]!);
    }

    private static List<float> Floats(JsonNode? array) => [.. array!.AsArray().Select(value => (float)value!)];

    private static IEnumerable<(string Path, string Method, JsonNode Operation)> Operations(JsonNode description) =>
        description["paths"]!.AsObject().SelectMany(path => path.Value!.AsObject().Select(method => (path.Key, method.Key.ToUpperInvariant(), method.Value!)));

    /// <summary>Stricter than the description: a key that it does not name is a fault too.</summary>
    private static List<string> Violations(JsonNode description, JsonNode schema, JsonNode body)
    {
        var root = schema.DeepClone();
        root["$defs"] = description["components"]!["schemas"]!.DeepClone();
        foreach (var (_, definition) in root["$defs"]!.AsObject().Where(definition => definition.Value!["properties"] is not null))
        {
            definition!["additionalProperties"] = false;
        }
        var results = JsonSchema.FromText(root.ToJsonString().Replace("#/components/schemas/", "#/$defs/"))
            .Evaluate(body, new() { OutputFormat = OutputFormat.List, RequireFormatValidation = true });
        return results.IsValid
            ? []
            : [.. results.Details.Where(detail => detail.HasErrors).Select(detail => $"{detail.InstanceLocation}: {detail.Errors!.Values.First()}")];
    }
}
