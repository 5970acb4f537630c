using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Processing.Simulation;

namespace BridgeMonitor.Host.Tests.Web;

/// <summary>The page of a site with no model, as it goes from nothing to old files, and loses its gateway.</summary>
[Collection(nameof(DamagedBridge))]
public sealed class PageStateTests(DamagedBridge shared)
{
    [Fact]
    public async Task Empty_old_learning_and_disconnected_states_explain_themselves()
    {
        await using var served = new ServedGateway();
        await served.StartAsync();
        await using var phone = await Phone.OfAsync(shared.Browser, served);
        Assert.Contains("A trend starts once", await phone.OpenAsync("trends"));
        Assert.Contains("The modes appear once", await phone.OpenAsync("modes"));
        Assert.Contains("No samples have arrived", await phone.OpenAsync("live"));
        Assert.Contains("No earthquake has been recorded", await phone.OpenAsync("events"));
        Assert.Contains("No subscriber is set up", await phone.OpenAsync("health"));
        await phone.OpenAsync("status");
        await phone.SeesAsync("Waiting for data");
        Assert.False(await phone.Page.GetByText("Simulated bridge").IsVisibleAsync());

        var lastYearS = UtcTime.ToSeconds(DateTimeOffset.Parse("2024-03-03T04:00Z"));
        Drop(served, "old.csv", lastYearS, 780);
        await Wait.UntilAsync(() => served.Gateway.Context.Store.Windows.Counts().Analysed == 4, "the old file's windows");
        await phone.SeesAsync("No fresh data");
        await phone.SeesAsync("old: 3 Mar 2024 04:1");
        Assert.Contains("to 3 Mar 2024 04:13 UTC", await phone.OpenAsync("trends?span=day"));
        await phone.SeesChartAsync("m1");
        Assert.Contains("once the baseline has been learned", await phone.OpenAsync("trends?show=frequency-change"));
        Assert.Contains("Mode shapes", await phone.OpenAsync("modes"));
        Assert.Contains("Not live", await phone.OpenAsync("live"));
        Assert.Contains("With a structural model", await phone.OpenAsync("status"));

        Drop(served, "new.csv", Math.Floor(TimeProvider.System.NowS()) - 700, 600);
        await phone.SeesAsync("Still learning the healthy bridge");
        await phone.SeesAsync("more are needed");

        await served.StopAsync();
        await phone.SeesAsync("may no longer be true");
        await served.StartAsync();
        await phone.Page.Locator("#disconnected").WaitForAsync(new() { State = Microsoft.Playwright.WaitForSelectorState.Hidden });
    }

    [Fact]
    public async Task Names_and_messages_stay_text()
    {
        const string Markup = "<img src=x onerror=alert(1)><b>&amp;\"'";
        await using var served = new ServedGateway();
        await served.StartAsync(served.Settings() with { Site = Markup });
        var alert = served.Raise("sensor-fault/x", AlertKind.SensorFault, Markup, channel: Markup);
        var context = served.Gateway.Context;
        context.Alerts.Acknowledge(alert.Id, Markup);
        context.Commit([TrendPoint.Of("sensor", context.Clock.NowS(), ("rms", 1)).Tagged("channel", Markup)], []);
        served.Gateway.Intake.SetAside(Markup, "?"u8, Markup + new string('x', 200));

        await using var phone = await Phone.OfAsync(shared.Browser, served);
        foreach (var view in new[] { "status", "alerts", $"alerts/{alert.Id}", "health", "trends?show=level" })
        {
            Assert.Contains(Markup, await phone.OpenAsync(view));
            Assert.Equal(0, await phone.Page.Locator("main img, b").CountAsync());
        }
        await phone.Page.Locator("h1", new() { HasText = Markup }).WaitForAsync();
    }

    private static void Drop(ServedGateway served, string name, double startS, double lengthS)
    {
        var blocks = new Campaign(BuiltInBridge.Settings.Build(), new Scenario { RateHz = 10, StartS = startS }).Record(0, lengthS).ToList();
        var record = blocks[0] with { Samples = [.. blocks[0].Channels.Select((_, row) => blocks.SelectMany(block => block.Samples[row]).ToArray())] };
        CsvWriter.Write(served.Folder[name], record);
        File.Move(served.Folder[name], served.Folder[$"inbox/{name}"]);
    }
}
