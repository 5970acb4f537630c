using BridgeMonitor.Alerts;
using BridgeMonitor.Processing.Baselines;
using BridgeMonitor.Storage;

namespace BridgeMonitor.Host.Tests.Commands;

/// <summary>The test holds the data folder as the daemon would, and the commands run beside it.</summary>
public sealed class AlertsCommandTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly DataFolder held;

    public AlertsCommandTests() => held = DataFolder.Claim(folder["data"], "river", feedsInflux: false);

    public void Dispose()
    {
        held.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task An_alert_is_acknowledged_and_a_silence_listed()
    {
        var config = Settings($"{{ type: webhook, name: duty, url: 'http://127.0.0.1:{Loopback.FreePort()}/' }}");
        var book = new AlertBook("river", new AlertSettings(), held.Store.Alerts, held.Store.Outbox, held.Store, TimeProvider.System);
        var id = book.Apply([new Finding("sensor-fault/z", AlertKind.SensorFault, AlertSeverity.Warning, 100, "Flat.")])[0].Id;

        await Bridgemon.JsonAsync("alerts", "ack", id, "--by", "night shift", "--config", config);
        await Bridgemon.JsonAsync("alerts", "silence", "--hours", "2", "--reason", "new cables", "--kind", "sensor-fault", "--config", config);
        var listed = await Bridgemon.JsonAsync("alerts", "--config", config);

        Assert.Equal("night shift", (string?)listed["alerts"]![0]!["acknowledged_by"]);
        Assert.Equal("sensor-fault", (string?)listed["silences"]![0]!["kinds"]![0]);
        Assert.Equal(1, (int)listed["queues"]![0]!["waiting"]!);
    }

    [Fact]
    public async Task A_test_alert_reaches_the_broker_and_fails_for_a_subscriber_that_is_down()
    {
        using var broker = await Mosquitto.StartAsync();
        using var listener = await broker.ConnectAsync("bridgemon/river/alerts");
        var config = Settings($"{{ type: mqtt, broker: {{ port: {broker.Port} }} }}, {{ type: webhook, url: 'http://127.0.0.1:{Loopback.FreePort()}/' }}");
        var result = await Bridgemon.RunAsync("alerts", "test", "--config", config);

        Assert.Equal(1, result.Status);
        Assert.Contains("1 of 2 subscribers", result.Errors);
        await listener.WaitForAsync(message => message.Text.Contains("This is a test"));
    }

    [Fact]
    public async Task Every_mistake_in_the_subscribers_is_named()
    {
        var config = Settings("{ type: webhook, url: 'hooks/abc' }, { type: email, host: 'smtp://127.0.0.1', from: nobody, to: [] }");
        var errors = await Bridgemon.RefusalAsync("alerts", "--config", config);

        Assert.All(["[0].url", "[1].host", "[1].from", "[1].to"], key => Assert.Contains($"alerts.subscribers{key}", errors));
    }

    [Fact]
    public async Task Baselines_are_listed_and_a_request_for_a_new_one_is_taken_once()
    {
        var detector = new ChangeDetector(new BaselineSettings { Windows = 48 });
        foreach (var row in new SimulatedHistory(1) { StartDay = 160 }.Rows(50))
        {
            detector.Observe(row);
        }
        detector.Save(held.Store);

        await Bridgemon.JsonAsync("baselines", "new", "--reason", "bearing replaced", "--by", "crew", "--data", folder["data"]);
        var listed = await Bridgemon.JsonAsync("baselines", "--data", folder["data"]);

        Assert.Equal(("ready", 48), ((string?)listed["status"]!["phase"], (int)listed["baselines"]![0]!["windows"]!));
        Assert.Equal(new BaselineRequest("bearing replaced", "crew"), BaselineRequests.Take(held.Store));
        Assert.Null(BaselineRequests.Take(held.Store));
    }

    private string Settings(string subscribers) => folder.Write("site.yaml", $"site: river\nalerts:\n  subscribers: [{subscribers}]\n");
}
